using MipKit.Cf;
using MipKit.Operations;

namespace MipKit.Planning.Computing;

/// <summary>Units that do not allow an operation. The message is a clause.</summary>
internal sealed class TermUnitsException(string problem) : Exception(problem);

/// <summary>Converts the terms of an operation to units in which it means something, and gives the result's.</summary>
internal static class TermUnits
{
    public static bool HasOffset(string? units) =>
        units is not null && UnitSpelling.Conversion(units, "K") is { Offset: not 0 };

    /// <summary>Two terms in the same units, to be compared or chosen between.</summary>
    public static (Term Left, Term Right) Alike(Term left, Term right) =>
        left.IsPlain ? (right with { Values = left.Values }, right)
        : right.IsPlain ? (left, left with { Values = right.Values })
        : (left, In(right, left.Units));

    public static Term Sum(string sign, Term left, Term right)
    {
        // 273.15 added to degC would leave them labelled degC, and 100 - x means one thing for % and another for 1.
        (Term number, Term other) = left.IsPlain ? (left, right) : (right, left);
        if (number is { IsPlain: true, Number: not 0 } && other.Units is { } units && !IsOne(units))
        {
            throw new TermUnitsException($"a plain number is added to or taken from values in '{units}'");
        }

        double temperatures = number.IsPlain
            ? other.Temperatures
            : left.Temperatures + (sign == "-" ? -right.Temperatures : right.Temperatures);
        (left, right) = Alike(InKelvin(left), InKelvin(right));
        return left with { Values = Arithmetic.Operator(sign, left.Values, right.Values), Temperatures = temperatures };
    }

    public static Term Product(string sign, Term left, Term right)
    {
        bool IsFactor(Term term) => term.IsPlain || IsOne(term.Units);
        if (right is { IsPlain: true, Number: { } factor } && (factor != 0 || sign == "*"))
        {
            return Scaled(left, sign == "*" ? factor : 1 / factor) with
            {
                Values = Arithmetic.Operator(sign, InKelvin(left).Values, right.Values),
            };
        }

        if (sign == "*" && left is { IsPlain: true, Number: { } first })
        {
            return Scaled(right, first);
        }

        RefuseTemperatures(left, right);
        ComputedValues values = Arithmetic.Operator(sign, left.Values, right.Values);
        if (IsFactor(right) || (sign == "*" && IsFactor(left)))
        {
            return (IsFactor(right) && !(left.IsPlain && !right.IsPlain) ? left : right) with { Values = values };
        }

        return (left.IsPlain ? "1" : left.Units, right.Units) is ({ } one, { } other)
            ? Reduced(values, $"({Known(one)}){(sign == "*" ? "." : "/")}({Known(other)})")
            : new(values, null);
    }

    public static Term Scaled(Term term, double factor) =>
        InKelvin(term) with
        {
            Values = Arithmetic.Map(InKelvin(term).Values, new(factor)),
            Temperatures = term.Temperatures * factor,
        };

    public static Term Power(Term term, Term exponent)
    {
        RefuseTemperatures(term);
        exponent = Pure(exponent);
        ComputedValues Raised(ComputedValues values) =>
            exponent.Number switch
            {
                2 => Arithmetic.Square(values),
                0.5 => Arithmetic.Root(values),
                _ => Arithmetic.Function("^", values, exponent.Values, Math.Pow),
            };
        if (term.Units is not { } units || UnitSpelling.Conversion(units, "1") is not null)
        {
            return Pure(term) with { Values = Raised(Pure(term).Values) };
        }

        const int HighestRoot = 6,
            HighestPower = 60;
        double power = exponent.Number ?? double.NaN;
        int root = Enumerable
            .Range(1, HighestRoot)
            .FirstOrDefault(each =>
                Math.Abs((power * each) - Math.Round(power * each)) < 1e-9 && Math.Abs(power * each) <= HighestPower
            );
        return root > 0
            ? Reduced(Raised(term.Values), $"({Known(units)})^{(int)Math.Round(power * root)}", root)
            : throw new TermUnitsException($"values in '{units}' are raised to a power that no units have");
    }

    /// <summary>A term as a pure number, or an angle in radians.</summary>
    public static Term Pure(Term term) => term.Units is null ? term : In(term, "1");

    /// <summary>A scale's zero has no meaning in a product: twice 10 degC is neither 20 degC nor 566 K.</summary>
    public static void RefuseTemperatures(params Term[] terms)
    {
        if (Array.Exists(terms, term => term.Temperatures is not (0 or double.NaN)))
        {
            throw new TermUnitsException("the result depends on whether a temperature counts from 0 degC or from 0 K");
        }
    }

    private static bool IsOne(string? units) =>
        units is not null
        && Ratios.KindOf(units, null) is null
        && UnitSpelling.Conversion(units, "1") is { IsIdentity: true };

    private static Term InKelvin(Term term) => HasOffset(term.Units) ? In(term, "K") : term;

    private static Term In(Term term, string? units)
    {
        if (term.Units == units)
        {
            return term;
        }

        if (term.Units is null || units is null)
        {
            throw new TermUnitsException($"values without units meet values in '{term.Units ?? units}'");
        }

        bool areOtherRatios =
            (Ratios.KindOf(term.Units, null), Ratios.KindOf(units, null)) is ({ } one, { } other) && one != other;
        return
            !areOtherRatios
            && UnitSpelling.Conversion(Known(term.Units, units), Known(units, term.Units)) is { } conversion
            ? term with
            {
                Values = Arithmetic.Map(term.Values, conversion),
                Units = units,
            }
            : throw new TermUnitsException($"'{term.Units}' cannot be converted to '{units}'");
    }

    /// <summary>The units as UDUNITS spells them, if it has their true meaning.</summary>
    private static string Known(string units, string? beside = null)
    {
        string spelt = UnitSpelling.Mend(units, beside ?? units);
        return UnitSpelling.PerCalendarPeriod(spelt) is not null
                ? throw new TermUnitsException($"'{units}' depend on the length of each month or year")
            : Units.AreValid(spelt) && !UnitSpelling.HasDoubtfulFactor(units) ? spelt
            : throw new TermUnitsException($"UDUNITS does not know the units '{units}'");
    }

    // The factor goes into the values, so that the units stay short and plain.
    private static Term Reduced(ComputedValues values, string units, int root = 1) =>
        Units.InBaseUnits(units, root) is var (factor, basic)
            ? new(Arithmetic.Map(values, new(factor)), basic)
            : throw new TermUnitsException($"there are no such units as {(root > 1 ? "the root of " : "")}'{units}'");
}

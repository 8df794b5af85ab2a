using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Units as UDUNITS can read them, and what turns their substance into the table's.</summary>
/// <param name="Factor">Units to multiply by, such as ".(12.011 g/mol)"; empty where none are needed.</param>
/// <param name="Reason">For the history, as a clause that follows a comma.</param>
internal sealed record SubstanceBridge(string Units, string Factor = "", string Reason = "");

/// <summary>Compares what the input's mass or moles are of with what the table's are of.</summary>
internal sealed class SubstancePlanner(PlanContext context, Field source, string units, string target)
{
    private readonly VariableEntry entry = context.Entry;
    private readonly Substance? wanted = Substance.OfStandardName(context.Entry.StandardName);

    /// <summary>Null after an error.</summary>
    public SubstanceBridge? Plan()
    {
        if (!entry.IsInTables && Substance.InUnits(target) is not null)
        {
            return Refuse(
                $"The definition's units '{target}' name a substance, which CF's units cannot: to UDUNITS, "
                    + "C is a coulomb.",
                $"Write \"units\": \"{Substance.Without(target)}\" in the definition, "
                    + "and name the substance in its long_name."
            );
        }

        if (Substance.InUnits(units) is not { } given || units == target)
        {
            return WithoutSubstance();
        }

        string plain = Substance.Without(units);
        if (wanted is null)
        {
            return entry.IsInTables
                ? Refuse(
                    $"'{source.Name}' is in {units}, "
                        + $"but the standard name of {entry} does not say that it counts {given}.",
                    Remedy.Set("units", $"\"{plain}\"", "If it does")
                )
                : new(plain);
        }

        if (given.MolesOf(wanted) is not { } moles)
        {
            return Refuse(
                $"'{source.Name}' counts {given} ({units}), but {entry} counts {wanted}.",
                $"Choose the entry for {given}."
            );
        }

        return Bridge(plain, given, moles);
    }

    private SubstanceBridge Bridge(string plain, Substance given, double moles)
    {
        (bool fromMoles, bool toMoles) = (Substance.CountsMoles(units) == true, Substance.CountsMoles(target) == true);

        // A mole fraction, or a depth of water, has no amount of its own to convert.
        if ((given == wanted && fromMoles == toMoles) || Substance.CountsMoles(target) is null)
        {
            return new(plain);
        }

        string factor = $".({moles.Exact()})";
        List<string> masses = [];
        if (!fromMoles)
        {
            factor += $"/({given.MolarMass.Exact()} g/mol)";
            masses.Add($"{given.MolarMass.Exact()} g for a mole of {given}");
        }

        if (!toMoles)
        {
            factor += $".({wanted!.MolarMass.Exact()} g/mol)";
            masses.Add($"{wanted.MolarMass.Exact()} g for a mole of {wanted}");
        }

        return new(plain, factor, $" of {wanted}" + (masses.Count > 0 ? $", with {string.Join(" and ", masses)}" : ""));
    }

    private SubstanceBridge? WithoutSubstance()
    {
        if (
            wanted is null
            || Substance.CountsMoles(units) is not { } fromMoles
            || Substance.CountsMoles(target) is not { } toMoles
        )
        {
            return new(units);
        }

        Substance? named = Substance.OfStandardName(source.StandardName);
        if (named is not null && named != wanted && named.MolesOf(wanted) is { } moles && (!fromMoles || moles != 1))
        {
            double ratio = fromMoles ? moles : moles * wanted.MolarMass / named.MolarMass;
            return Refuse(
                $"By its standard name '{source.Name}' counts {named}, but {entry} counts {wanted}.",
                Remedy.Set(
                    "units",
                    $"\"{named.Into(units)}\"",
                    $"If it counts {named}, so that its numbers are multiplied by {ratio.Show()}"
                )
                    + ". "
                    + Remedy.Set("units", $"\"{wanted.Into(units)}\"", $"If it counts {wanted}")
            );
        }

        return fromMoles == toMoles || Ratios.KindOf(units, null) is not null
            ? new(units)
            : Refuse(
                $"'{source.Name}' is in {units}, and {entry} in {target} of {wanted}, "
                    + $"whose molar mass is {wanted.MolarMass.Show()} g. "
                    + "The input's units do not name their substance.",
                Remedy.Set("units", $"\"{wanted.Into(units)}\"", $"If it counts {wanted}")
            );
    }

    private SubstanceBridge? Refuse(string message, Remedy remedy)
    {
        context.Report.Error(Codes.Units, source.Path, message, remedy);
        return null;
    }
}

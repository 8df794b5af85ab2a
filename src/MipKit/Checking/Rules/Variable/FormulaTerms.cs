using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FormulaTerms()
    : FileRule(
        "VAR010",
        "A model level has its formula terms",
        "Without them the levels cannot be turned into pressures, heights or depths. "
            + "The coordinate and its bounds name every term of the table's formula, "
            + "and each is in the file, in the table's units.",
        "Add the terms to the file and to formula_terms."
    )
{
    public override RuleScope Scope => RuleScope.Entry;

    protected override string CommonClause => "CF 4.3.3 and Appendix D";

    public override bool AppliesTo(Standard standard) => standard.Tables.Prefix is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach (
            (FieldAxis axis, NcVariable level) in file.Layout.Numeric.Where(each =>
                each.Axis.Entry?.FormulaTerms.Count > 0
            )
        )
        {
            if (Fault(file, level, axis.Entry!.FormulaTerms) is { } fault)
            {
                yield return Breach(level.Name + ":formula_terms", fault);
            }
            else if (InOtherUnits(file, level) is var (term, units))
            {
                yield return Breach(
                    term.Name + ":units",
                    $"The units of the formula term '{term.Name}' are {Quote(term.Attributes.Text("units"))}, "
                        + $"but the table has '{units}'."
                ) with
                {
                    Remedy = "Convert its values.",
                };
            }
            else if (
                file.BoundsOf(level) is { } bounds
                && Fault(file, bounds, axis.Entry.BoundsFormulaTerms) is { } lesser
            )
            {
                yield return Doubt(bounds.Name + ":formula_terms", lesser);
            }
        }
    }

    private static (NcVariable Term, string Units)? InOtherUnits(CheckedFile file, NcVariable level)
    {
        IEnumerable<NcVariable> terms = CoordinateKinds
            .Pairs(level.Attributes.Text("formula_terms"))
            .Select(pair => file.Header.Resolve(pair.Variable, level))
            .OfType<NcVariable>()
            .Where(term => term != level);
        foreach (NcVariable term in terms)
        {
            // Several formulas share a name such as "a", each with units of its own.
            string?[] allowed =
            [
                .. file
                    .Identity.Tables.FormulaTerms(file.Entry.Table)
                    .Where(entry => entry.OutName == term.Name)
                    .Select(entry => entry.Units),
            ];
            if (
                term.Attributes.Text("units") is { } own
                && allowed is [{ } first, ..]
                && allowed.All(units => units is not null && !Units.AreEqual(own, units))
            )
            {
                return (term, first);
            }
        }

        return null;
    }

    private static string? Fault(
        CheckedFile file,
        NcVariable variable,
        IReadOnlyList<(string Term, string Variable)> wanted
    )
    {
        IReadOnlyList<(string Term, string Variable)> found = CoordinateKinds.Pairs(
            variable.Attributes.Text("formula_terms")
        );
        string[] unnamed = [.. wanted.Select(pair => pair.Term).Except(found.Select(pair => pair.Term))];
        string[] absent =
        [
            .. found.Select(pair => pair.Variable).Where(name => file.Header.Resolve(name, variable) is null),
        ];
        return unnamed.Length > 0 ? $"The formula_terms of '{variable.Name}' lack {unnamed.Listed()}."
            : absent.Length > 0
                ? $"The formula_terms of '{variable.Name}' name {absent.Listed()}, which the file does not hold."
            : null;
    }
}

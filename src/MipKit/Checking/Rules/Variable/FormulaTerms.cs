using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FormulaTerms() : FileRule(
    "VAR010",
    "A model level has its formula terms",
    "Without them the levels cannot be turned into pressures, heights or depths. The coordinate and its bounds name every term of the table's formula, and each is in the file.",
    "Add the terms to the file and to formula_terms.")
{
    public override RuleScope Scope => RuleScope.Entry;

    protected override string CommonClause => "CF 4.3.3 and Appendix D";

    public override bool AppliesTo(Standard standard) => standard.Tables.Prefix is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((FieldAxis axis, NcVariable level) in file.Layout.Numeric.Where(each => each.Axis.Entry?.FormulaTerms.Count > 0))
        {
            if (Fault(file, level, axis.Entry!.FormulaTerms) is { } fault)
            {
                yield return Breach(level.Name + ":formula_terms", fault);
            }
            else if (file.BoundsOf(level) is { } bounds && Fault(file, bounds, axis.Entry.BoundsFormulaTerms) is { } lesser)
            {
                yield return Doubt(bounds.Name + ":formula_terms", lesser);
            }
        }
    }

    private static string? Fault(CheckedFile file, NcVariable variable, IReadOnlyList<(string Term, string Variable)> wanted)
    {
        IReadOnlyList<(string Term, string Variable)> found = CoordinateKinds.Pairs(variable.Attributes.Text("formula_terms"));
        string[] unnamed = [.. wanted.Select(pair => pair.Term).Except(found.Select(pair => pair.Term))];
        string[] absent = [.. found.Select(pair => pair.Variable).Where(name => file.Header.Resolve(name, variable) is null)];
        return unnamed.Length > 0 ? $"The formula_terms of '{variable.Name}' lack {unnamed.Listed()}."
            : absent.Length > 0 ? $"The formula_terms of '{variable.Name}' name {absent.Listed()}, which the file does not hold." : null;
    }
}

using MipKit.Checking.Rules;

namespace MipKit.Checking;

/// <summary>Runs the rules on a planned file, so that the writer and the checker cannot disagree.</summary>
internal static class PlanCheck
{
    /// <param name="plan">A header with its coordinates, but without the field's values or a file on disk.</param>
    /// <param name="carriesRegistration">The recipe states the facts of a source that is not registered yet.</param>
    /// <param name="awaitsSteps">Its time axis is still empty, which is no fault.</param>
    public static IReadOnlyList<Finding> Run(FileIdentity plan, bool carriesRegistration, bool awaitsSteps)
    {
        IEnumerable<FileRule> rules = RuleCatalog
            .FileRules.Where(rule => rule.Scope is RuleScope.Header or RuleScope.Entry)
            .Where(rule => !(awaitsSteps && rule is FieldDimensions));
        return new CheckedFile(plan) { CarriesRegistration = carriesRegistration }.Run(rules);
    }
}

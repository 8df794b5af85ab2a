using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class GatekeeperDemands()
    : FileRule(
        "ATT015",
        "The file has what its project's own checker requires",
        "The obs4MIPs checker asks more than the tables do: dataset_contributor, one realm, one of two licences, "
            + "a source_id made of the label and the version, units_metadata on an anomaly, "
            + "and at a site its id, its location and the grid label site-<site_id>.",
        "Give the attribute what the message asks for."
    )
{
    public override IReadOnlyList<Type> After => [typeof(RecommendedForms), typeof(NominalResolutionFits)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Checks.Gatekeeper is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((string name, FactSpec spec) in file.Standard.Attributes)
        {
            if (
                spec.Demanded is { } demand
                && Judge(file, "", name, file.Identity.Facts.Stated(name), demand) is { } finding
            )
            {
                yield return finding;
            }
        }

        foreach ((string name, Demand demand) in file.Standard.Checks.FieldDemands)
        {
            if (
                file.Identity.Variable is { } field
                && Judge(file, field.Name, name, field.Attributes.Text(name), demand) is { } finding
            )
            {
                yield return finding;
            }
        }
    }

    private Finding? Judge(CheckedFile file, string owner, string name, string? value, Demand demand)
    {
        string? Render(Template? template) =>
            template is null ? null : file.FromSoundFacts(facts => facts.Render(template));

        string? wanted = Render(demand.Value);
        bool isMet =
            value is not null
            && (demand.Pattern is { } form ? Patterns.MatchesWhole(form, value) : value == (wanted ?? value));
        if (isMet || (demand.When is not null && Render(demand.When) is null))
        {
            return null;
        }

        string message =
            $"'{name}' is {Quote(value)}, but {file.Standard.Checks.Gatekeeper} requires {demand.About}"
            + (wanted is null ? "." : $": {Quote(wanted)}.");
        if (file.Standard.Fact(name)?.IsRegistered == true && file.Identity.Facts.Registered(name) is not null)
        {
            return Breach(null, message) with { Remedy = "It is registered so: ask the project how to submit it." };
        }

        // A label or an id that changes would move the dataset, which is for a person to decide.
        return Breach(
            $"{owner}:{name}",
            message,
            value is null ? Mend.Set(wanted ?? file.FromSoundFacts(facts => facts.Derived(name))) : null
        );
    }
}

using MipKit.Checking;
using MipKit.Findings;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Fixing;

/// <summary>A draft with what the rules find in it.</summary>
internal sealed record Judged(Draft Draft, CheckedFile File, List<Finding> Findings);

/// <summary>Applies the rules' mends to a draft one by one, and keeps those that bring no new finding.</summary>
/// <param name="options">Which rules count.</param>
/// <param name="given">The places that a person has stated, which no mend overrides.</param>
internal sealed class Mender(
    Standard standard,
    TableSet tables,
    CheckOptions options,
    IReadOnlyCollection<string> given
)
{
    private const int MostFollowUps = 8;

    public static string NewId(FactSpec spec) => spec.Imposed[0].Render(_ => Guid.NewGuid().ToString())!;

    public Judged Judge(Draft draft)
    {
        // A person who names a source may be about to register it, so the file can be named after it.
        CheckedFile file = new(new(draft, standard, tables))
        {
            Given = [.. given.Select(place => place.TrimStart(':'))],
            CarriesRegistration = given.Count > 0,
        };
        IEnumerable<FileRule> rules = RuleCatalog.FileRules.Where(rule =>
            rule.Scope is RuleScope.Header or RuleScope.Entry or RuleScope.Disk
        );
        return new(draft, file, file.Run(rules).FindAll(finding => options.Reports(finding.Rule)));
    }

    public Judged MendAll(Draft draft)
    {
        Judged state = Judge(draft);
        HashSet<(string, string?, Mend?)> tried = [];
        while (
            state.Findings.Find(finding =>
                CanMend(state, finding) && tried.Add((finding.Rule, finding.Place, finding.Mend))
            )
                is { } next
        )
        {
            state = Attempt(state, next) ?? state;
        }

        return state;
    }

    // The folder is chosen when the copy is placed. Nothing is derived from attributes that name and folder dispute.
    private bool CanMend(Judged state, Finding finding) =>
        finding.Mend is { Kind: not MendKind.Move }
        && !given.Contains(finding.Place)
        && !(state.File.Name.IsDisputed && finding.Rule == RuleCatalog.Derived.Code);

    /// <summary>Null where the mend, with those that it calls for in turn, leaves a new finding.</summary>
    private Judged? Attempt(Judged before, Finding finding)
    {
        Judged state = before;
        Finding? next = finding;
        for (int count = 0; next is not null; count++)
        {
            if (count > MostFollowUps || !CanMend(state, next) || Apply(state, next) is not { } draft)
            {
                return null;
            }

            state = Judge(draft);
            next = state.Findings.Find(after =>
                after.Severity != Severity.Skipped && after.Mend?.Kind != MendKind.Move && IsNew(after, before)
            );
        }

        return state;
    }

    // One finding may stand for several places, and then moves on to the next as each is mended.
    private static bool IsNew(Finding finding, Judged before) =>
        !before.Findings.Exists(old =>
            old.Rule == finding.Rule
            && old.Severity >= finding.Severity
            && (old.Place == finding.Place || (old.Mend?.Kind is { } kind && kind == finding.Mend?.Kind))
        );

    private Draft? Apply(Judged state, Finding finding)
    {
        Draft draft = new(state.Draft);
        (Mend mend, string place) = (finding.Mend!, finding.Place ?? "");
        switch (mend.Kind)
        {
            case MendKind.Rename:
                draft.Path = Path.Join(Path.GetDirectoryName(draft.Path), mend.Value);
                return draft;
            case MendKind.AddBounds
                when state.File.Header.Variable(place[..place.LastIndexOf(':')]) is { } coordinate
                    && ImpliedBounds.Of(state.File, coordinate) is { } bounds:
                draft.AddBounds(coordinate, mend.Value, bounds, standard);
                return draft;
            case MendKind.AddScalar:
                draft.AddScalar(state.File.Layout.Axes.First(axis => axis.Name == place).Entry!, standard);
                return draft;
            case MendKind.SetAttribute or MendKind.RemoveAttribute or MendKind.NewId:
                string? value = mend.Kind switch
                {
                    MendKind.SetAttribute => mend.Value,
                    MendKind.NewId => NewId(standard.Attributes[place[1..]]),
                    _ => null,
                };
                return draft.Set(place, value, standard) ? draft : null;
            default:
                return null;
        }
    }
}

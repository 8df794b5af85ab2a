using MipKit.Cf;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;

namespace MipKit.Rewriting.Continuing;

/// <summary>A job's plan, less what its datasets already hold.</summary>
/// <param name="Version">That of the datasets; null if there are none yet.</param>
internal sealed record Sequel(JobPlan Plan, string? Version)
{
    /// <summary>The last file of each dataset that gains nothing.</summary>
    public IReadOnlyList<(FieldPlan Plan, PlannedFile Like, string Path)> Complete { get; init; } = [];

    public CfDate? End { get; init; }
}

/// <summary>Plans a job that adds to what earlier runs have written.</summary>
/// <param name="plan">Plans an entry as if there had been no earlier run.</param>
internal sealed class SequelPlanner(
    RewriteJob job,
    Standard standard,
    Func<VariableRecipe, JobPlan> plan,
    DateTimeOffset now,
    Action<string> reading
)
{
    public Sequel Plan(VariableRecipe settings, CarriedSteps carried)
    {
        // A forecast's files are each of one start, and never grow.
        if (standard.Encoding.Time.Forecast is not null)
        {
            return new(plan(settings), null);
        }

        // The epoch will be the dataset's, so that of the input must not be judged.
        bool keepsEpoch = settings.OutputTimeUnits is null;
        VariableRecipe trial = settings with
        {
            IsSequel = true,
            OutputTimeUnits = settings.OutputTimeUnits ?? $"{standard.Encoding.Time.Unit} since 1850-01-01",
        };
        Sequel alone = Fit(plan(trial), keepsEpoch);
        if (alone.Plan.ErrorCount == 0)
        {
            return alone.Version is null ? new(plan(settings), null) : alone;
        }

        Sequel refusal = alone;
        foreach (string set in carried.Sets())
        {
            Sequel sequel = Fit(plan(carried.AddTo(trial, set)), keepsEpoch);
            if (
                sequel is { Plan.ErrorCount: 0, Version: { } version, End: { } end }
                && set == CarriedSteps.NameOf(version, end)
            )
            {
                return sequel;
            }

            // Only with the carried steps can it be told which ones are lacking.
            bool lacksSteps = sequel
                .Plan.Reports.SelectMany(report => report.Findings)
                .Any(finding => finding is { Rule: Codes.Steps, Severity: Severity.Error });
            refusal = lacksSteps ? sequel : refusal;
        }

        return refusal;
    }

    private Sequel Fit(JobPlan whole, bool keepsEpoch)
    {
        if (whole.ErrorCount > 0 || VersionOf(whole) is not { } version)
        {
            return new(whole, null);
        }

        Sequel sequel = new(whole, version);
        List<SeriesPlan> rest = [];
        foreach (SeriesPlan series in whole.Series)
        {
            List<PlannedFile> files = [];
            foreach (
                (Member member, PlannedFile[] own) in series.Plan.Members.Zip(
                    series.Files.Chunk(series.Files.Count / series.Plan.Members.Count)
                )
            )
            {
                List<string> existing = Existing(own[0], version);
                if (existing.Count == 0)
                {
                    files.AddRange(own);
                    continue;
                }

                Joint joint = new(series.Plan with { Members = [member] }, existing, job, now, reading);
                int before = files.Count;
                if (DatedPath.Parse(existing[0]) is null)
                {
                    joint.VerifySameAs(own[0]);
                }
                else
                {
                    files.AddRange(joint.FilesAfter(version, keepsEpoch));
                }

                sequel = sequel with
                {
                    End = joint.End,
                    Complete =
                        files.Count > before
                            ? sequel.Complete
                            : [.. sequel.Complete, (series.Plan, own[0], existing[^1])],
                };
            }

            rest.Add(series with { Files = files });
        }

        return sequel with
        {
            Plan = whole with { Series = rest },
        };
    }

    private List<string> Existing(PlannedFile file, string version)
    {
        string path = file.Name.PathIn(job.OutputFolder, version);
        return DatedPath.Parse(path) is { } dated ? dated.OnDisk().ConvertAll(each => each.Path)
            : File.Exists(path) ? [path]
            : [];
    }

    /// <summary>The newest version that holds any of the job's datasets, or the one that the user named.</summary>
    private string? VersionOf(JobPlan whole)
    {
        List<string> versions =
        [
            .. whole
                .Series.SelectMany(series => series.Files)
                .SelectMany(file =>
                    EarlierRuns
                        .VersionsBeside(job, file)
                        .Append(job.Version)
                        .Where(version => Existing(file, version).Count > 0)
                )
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        if (!job.NamesVersion || versions.Count == 0)
        {
            return versions.LastOrDefault();
        }

        if (!versions.Contains(job.Version))
        {
            whole
                .Reports[0]
                .Error(
                    Codes.Output,
                    job.OutputFolder,
                    $"The dataset has no version {job.Version} to continue, but it has {versions[^1]}.",
                    "Name that version, or none. To start a new version, leave out --continue and give all the inputs."
                );
            return null;
        }

        return job.Version;
    }
}

using MipKit.Cf;
using MipKit.Drs;

namespace MipKit.Checking.Rules;

internal sealed class VersionsAreWhole()
    : DatasetRule(
        "SET031",
        "A dataset's newest version holds the whole run",
        "A version replaces those before it, so users and mapfiles take only the newest. One that starts later than "
            + "an earlier version, or ends before that starts, holds only a part of the run. "
            + "Only the versions that are checked together are compared.",
        "Put every file of the run in the newest version. 'mipkit organize' links the unchanged ones into it."
    )
{
    // A version may have corrected its stamps, by a share of a step, or its calendar, by a share of a year.
    private const double StampSlack = 0.75,
        CalendarSlack = 0.5;

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override string CommonClause => "the versioning of ESGF's datasets";

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets)
    {
        IEnumerable<Version> all = datasets.Select(Version.Of).OfType<Version>();
        foreach (var versions in all.GroupBy(version => (version.Dataset.Name, version.Above)))
        {
            List<Version> ordered = [.. versions.OrderByDescending(version => DatasetVersion.Rank(version.Name))];
            Version newest = ordered[0];
            if (ordered.Skip(1).FirstOrDefault(newest.Lacks) is { } earlier)
            {
                yield return (
                    newest.Dataset.Files[0],
                    Breach(
                        null,
                        $"The newest version, {newest.Name}, holds only {newest.Extent}, "
                            + $"but {earlier.Name} holds {earlier.Extent}."
                    )
                );
            }
        }
    }

    /// <param name="Above">The path down to the version's folder.</param>
    /// <param name="First">The time of its first file.</param>
    /// <param name="Last">The time of its last file.</param>
    private sealed record Version(Dataset Dataset, string Name, string Above, Coverage First, Coverage Last)
    {
        public string Extent => $"{First.Date(First.Start)} to {Last.Date(Last.End)}";

        // A folder of esgdrs's store holds only the files that its version changed.
        public static Version? Of(Dataset dataset) =>
            DatasetVersion.OfFolder(dataset.Folder) is { } name and not DatasetVersion.Latest
            && !DatasetVersion.IsInStore(dataset.Folder)
            && dataset.Files[0].Traits!.Time is { IsClimatology: false } first
            && dataset.Files[^1].Traits!.Time is { } last
                ? new(
                    dataset,
                    name,
                    dataset.Folder[..dataset.Folder.LastIndexOf(name, StringComparison.Ordinal)],
                    first,
                    last
                )
                : null;

        public bool Lacks(Version earlier)
        {
            double step = (First.Step?.MeanMilliseconds ?? CfDate.Day) / Period.OfMonths(12).MeanMilliseconds;
            double slack = First.Calendar == earlier.First.Calendar ? StampSlack * step : CalendarSlack;
            double start = Coverage.Year(earlier.First.Date(earlier.First.First));
            return Coverage.Year(First.Date(First.First)) > start + slack
                || Coverage.Year(Last.Date(Last.Last)) < start - slack;
        }
    }
}

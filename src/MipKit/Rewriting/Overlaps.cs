using MipKit.Findings;

namespace MipKit.Rewriting;

/// <summary>Files of the same dataset and version that a job does not write, but whose times it writes again.</summary>
internal static class Overlaps
{
    /// <summary>Each such file, with whether the planned files together cover all its times.</summary>
    public static List<(string Path, bool IsCovered)> With(IReadOnlyList<string> planned)
    {
        List<(string, bool)> found = [];
        foreach (var series in planned.Select(DatedPath.Parse).OfType<DatedPath>().GroupBy(each => each.Stem))
        {
            (long first, long last) = (series.Min(each => each.First), series.Max(each => each.Last));
            HashSet<string> own = [.. series.Select(each => each.Path)];
            found.AddRange(
                series
                    .First()
                    .OnDisk()
                    .Where(other => !own.Contains(other.Path) && other.First <= last && other.Last >= first)
                    .Select(other => (other.Path, other.First >= first && other.Last <= last))
            );
        }

        return found;
    }

    public static void Refuse(string path, bool isCovered, Report report) =>
        report.Error(
            Codes.Output,
            path,
            "The file is of the same dataset and version, and holds times that would now be written again.",
            isCovered
                ? "Add only the new times with --continue, replace it with --overwrite, "
                    + "or keep it by choosing another --dataset-version or --out."
                : "It holds other times too. Write only the new ones, with --continue or \"period\"; "
                    + "or remove it; or choose another --dataset-version or --out."
        );
}

using System.Text.RegularExpressions;
using MipKit.Drs;
using MipKit.Findings;

namespace MipKit.Rewriting;

/// <summary>Files of the same dataset and version that a job does not write, but whose times it writes again.</summary>
internal static partial class Overlaps
{
    /// <summary>Each such file, with whether the planned files together cover all its times.</summary>
    public static List<(string Path, bool IsCovered)> With(IReadOnlyList<string> planned)
    {
        List<(string, bool)> found = [];
        foreach (var series in planned.Select(Dated).OfType<DatedPath>().GroupBy(each => each.Stem))
        {
            string folder = Path.GetDirectoryName(series.Key)!;
            (long first, long last) = (series.Min(each => each.First), series.Max(each => each.Last));
            HashSet<string> own = [.. series.Select(each => each.Path)];
            IEnumerable<string> beside = Directory.Exists(folder)
                ? Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal)
                : [];
            found.AddRange(
                beside
                    .Where(path => !own.Contains(path))
                    .Select(Dated)
                    .OfType<DatedPath>()
                    .Where(other => other.Stem == series.Key && other.First <= last && other.Last >= first)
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
                ? "Replace it with --overwrite, or keep it by choosing another --dataset-version or --out."
                : "It holds other times too. Write only the new ones, with \"period\"; or remove it; or choose another --dataset-version or --out."
        );

    private static DatedPath? Dated(string path)
    {
        if (Range().Match(path) is not { Success: true } match)
        {
            return null;
        }

        try
        {
            TimeRange range = TimeRange.Parse(match.Value);
            return new(
                path,
                $"{path[..match.Index]}{range.Digits}",
                long.Parse(range.Start, CultureInfo.InvariantCulture),
                long.Parse(range.End, CultureInfo.InvariantCulture)
            );
        }
        catch (FormatException)
        {
            return null;
        }
    }

    // Climatologies of different years may overlap, and their names go on after the range.
    [GeneratedRegex(@"(?<=_)[0-9]+-[0-9]+(?=\.nc\z)")]
    private static partial Regex Range();

    /// <param name="Stem">What the files of one series have in common.</param>
    private sealed record DatedPath(string Path, string Stem, long First, long Last);
}

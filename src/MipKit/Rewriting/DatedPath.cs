using System.Text.RegularExpressions;
using MipKit.Drs;

namespace MipKit.Rewriting;

/// <summary>The path of one file of a series in time, with the two ends of the range in its name.</summary>
/// <param name="Stem">What the files of one series have in common.</param>
internal sealed partial record DatedPath(string Path, string Stem, long First, long Last)
{
    /// <summary>Null for a name without a range, and for a climatology's.</summary>
    public static DatedPath? Parse(string path)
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

    /// <summary>The files of its series that exist, in time order.</summary>
    public List<DatedPath> OnDisk()
    {
        string folder = System.IO.Path.GetDirectoryName(Path)!;
        IEnumerable<string> beside = Directory.Exists(folder) ? Directory.EnumerateFiles(folder) : [];
        return
        [
            .. beside
                .Select(Parse)
                .OfType<DatedPath>()
                .Where(other => other.Stem == Stem)
                .OrderBy(other => (other.Last, other.First)),
        ];
    }

    // Climatologies of different years may overlap, and their names go on after the range.
    [GeneratedRegex(@"(?<=_)[0-9]+-[0-9]+(?=\.nc\z)")]
    private static partial Regex Range();
}

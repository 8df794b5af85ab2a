using System.Text.RegularExpressions;
using MipKit.Findings;

namespace MipKit.Inputs.Stations;

/// <summary>A column of latitudes or longitudes, whose heading may say that it counts southward or westward.</summary>
/// <param name="heading">Its name, and what the row of units says of it.</param>
internal sealed class PositionColumn(NumberColumn numbers, string heading, bool isLatitude)
{
    private const double HalfCircle = 180;
    private readonly bool isBackward = CountsBackward(
        heading,
        isLatitude ? "s(outh(ward)?)?" : "w(est(ward)?)?",
        isLatitude ? "n(orth(ward)?)?" : "e(ast(ward)?)?"
    );
    private readonly double degreesPerUnit = Regex.IsMatch(heading, "(?i)(?<![a-z])rad(ians?)?(?![a-z])")
        ? HalfCircle / Math.PI
        : 1;
    private (double Least, double Most) seen = (double.PositiveInfinity, double.NegativeInfinity);

    public void Observe(TableRow row) => numbers.Observe(row);

    /// <summary>The row's number, as it is written.</summary>
    public double Read(TableRow row)
    {
        double number = numbers.Read(row);
        seen = double.IsNaN(number) ? seen : (Math.Min(seen.Least, number), Math.Max(seen.Most, number));
        return number;
    }

    /// <summary>What makes degrees north or east of the numbers, once all have been read.</summary>
    public double Factor(string path, Report report)
    {
        string direction = isLatitude ? "south" : "west";
        if (!isBackward)
        {
            return degreesPerUnit;
        }

        // People write both "-105.2 west" and "254.8 west" for a place at 105.2 west.
        if (seen.Least < 0 && seen.Most <= 0 || seen.Most * degreesPerUnit > HalfCircle)
        {
            report.Warn(
                Codes.StationTable,
                path,
                $"The column '{heading}' is said to count {direction}ward, but its numbers already have the sign or "
                    + $"the size of degrees {(isLatitude ? "north" : "east")}, and are read as those.",
                Remedy.Set("site", StationSites.Position, "If the position comes out wrong")
            );
            return degreesPerUnit;
        }

        report.Changed($"reversed the sign of the column '{heading}', which counts {direction}ward");
        return -degreesPerUnit;
    }

    private static bool CountsBackward(string heading, string backward, string forward)
    {
        // "degS" counts southward, but "degrees" does not.
        string words = Regex.Replace(heading, "(?<=[a-z])(?=[NSEW])", " ").ToLowerInvariant();
        bool Says(string pattern) => Regex.IsMatch(words, $"(?<![a-z])({pattern})(?![a-z])");
        return Says($@"(\+|pos(itive)? ){backward}|{backward}(\+| pos(itive)?)")
            || (Says(backward) && !Says($"{forward}|neg(ative)?|minus|-{backward}"));
    }
}

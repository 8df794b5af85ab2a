using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>Masks and unpacks a column before its rows are averaged, since a marker that has been averaged can no longer be found.</summary>
internal static class StationValues
{
    /// <summary>Numbers that look like missing markers: they are of the usual kinds, and stand apart from the rest.</summary>
    public static IReadOnlyList<double> LikelyMarkers(double[] values)
    {
        ValueWatch watch = new(Linear.Identity);
        watch.Observe(values);
        double[] others = [.. values.Where(value => !double.IsNaN(value) && !watch.Suspects.ContainsKey(value) && value is not (-9.99 or -9.9))];
        (double least, double most) = ValueWatch.Extremes(others);
        bool StandsApart(double value) =>
            others.Length > 0 && (value < 0
                ? (least >= 0 || least - value > (most - least) / 2) && value < least
                : value - most > Math.Max(most - least, most / 4));
        return [.. watch.UndeclaredFills(null).Union(watch.Suspects.Keys.Where(StandsApart))
            .Union(values.Where(value => value is -9.99 or -9.9 && least >= 0 && others.Length > 0)).Order()];
    }

    public static List<Reading> Decode(IReadOnlyList<Reading> rows, string column, VariableRecipe settings, Report report)
    {
        ValueEncoding encoding = new ValueEncoding(NcType.Double, Linear.Identity, []).WithMissing(settings.MissingValues);
        double[] stored = encoding.Unpack(rows.Select(row => row.Value));
        encoding = encoding with { Packing = new(settings.ScaleFactor ?? 1, settings.AddOffset ?? 0) };
        if (settings.ValidRange is var (least, most) && double.IsFinite(Math.Min(Math.Abs(least), Math.Abs(most))))
        {
            encoding = encoding.WithUnpackedRange(least, most);
            report.Changed($"masked values outside {least.Show()} to {most.Show()}");
        }

        double[] values = encoding.Unpack(stored);
        if (LikelyMarkers([.. stored.Where((_, index) => !double.IsNaN(values[index]))]).Except(settings.NotMissing).ToList() is [var marker, ..] markers)
        {
            string list = string.Join(", ", markers.Select(each => each.Exact()));
            throw new RefusalException(
                Codes.StationTable,
                rows[Array.IndexOf(stored, marker)].Place,
                $"The column '{column}' holds {list}, which looks like a missing marker but is not declared as one.",
                Remedy.Set("missing_values", $"[{list}]") + " (or, if it is data, \"not_missing\")");
        }

        if (!encoding.Packing.IsIdentity)
        {
            report.Changed($"multiplied the column by {encoding.Packing.Scale.Show()} and added {encoding.Packing.Offset.Show()}");
        }

        return [.. rows.Select((row, index) => row with { Value = values[index] })];
    }
}

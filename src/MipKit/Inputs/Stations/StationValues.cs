using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>Masks and unpacks a column before it is averaged, since an averaged marker cannot be found.</summary>
internal static class StationValues
{
    /// <summary>Numbers that look like missing markers: of the usual kinds, and apart from the rest.</summary>
    public static IReadOnlyList<double> LikelyMarkers(double[] values)
    {
        ValueWatch watch = new(Linear.Identity);
        watch.Observe(values);
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            if (!double.IsNaN(value) && !watch.Suspects.ContainsKey(value) && !IsSmallMarker(value))
            {
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
            }
        }

        bool StandsApart(double value) =>
            value < 0
                ? (least >= 0 || least - value > (most - least) / 2) && value < least
                : value - most > Math.Max(most - least, most / 4);
        SortedSet<double> markers = [.. watch.UndeclaredFills(null)];
        if (least <= most)
        {
            markers.UnionWith(watch.Suspects.Keys.Where(StandsApart));
            if (least >= 0)
            {
                markers.UnionWith(values.Where(IsSmallMarker));
            }
        }

        return [.. markers];
    }

    public static double[] Of(IReadOnlyList<Reading> rows)
    {
        double[] values = new double[rows.Count];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = rows[index].Value;
        }

        return values;
    }

    public static double[] Decode(IReadOnlyList<Reading> rows, string column, VariableRecipe settings, Report report)
    {
        Linear packing = new(settings.ScaleFactor ?? 1, settings.AddOffset ?? 0);
        ValueEncoding encoding = new ValueEncoding(NcType.Double, packing, []).WithMissing(settings.MissingValues);
        double[] stored = Of(rows);
        if (settings.ValidRange is var (least, most) && double.IsFinite(Math.Min(Math.Abs(least), Math.Abs(most))))
        {
            encoding = encoding.WithUnpackedRange(least, most);
            report.Changed($"masked values outside {least.Show()} to {most.Show()}");
        }

        double[] values = encoding.Unpacked(stored);
        for (int index = 0; index < values.Length; index++)
        {
            stored[index] = double.IsNaN(values[index]) ? values[index] : stored[index];
        }

        if (LikelyMarkers(stored).Except(settings.NotMissing).ToList() is [var marker, ..] markers)
        {
            string list = string.Join(", ", markers.Select(each => each.Exact()));
            throw StationTable.Refusal(
                rows[Array.IndexOf(stored, marker)].Place,
                $"The column '{column}' holds {list}, which looks like a missing marker but is not declared as one.",
                Remedy.Set("missing_values", $"[{list}]")
                    + Remedy.Offer("not_missing", $"[{list}]", " (or, if it is data, \"not_missing\")")
            );
        }

        if (!packing.IsIdentity)
        {
            report.Changed($"multiplied the column by {packing.Scale.Show()} and added {packing.Offset.Show()}");
        }

        return values;
    }

    // These are markers only among values that are never negative.
    private static bool IsSmallMarker(double value) => value is -9.99 or -9.9;
}

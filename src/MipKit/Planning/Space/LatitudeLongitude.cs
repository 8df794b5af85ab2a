using MipKit.Cf;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning.Space;

/// <summary>Makes latitude run northward, and longitude eastward from 0, with bounds (ODS Appendix 1).</summary>
internal sealed class LatitudeLongitude(SourceSpace space)
{
    /// <summary>Ten metres: more than single precision rounds an angle by.</summary>
    private const double Slack = 1e-4;
    private readonly Report report = space.Report;

    public AxisValues? Latitudes(AxisValues given, bool needsBounds)
    {
        AxisValues axis = given.Sorted(1);
        if (Math.Max(-axis.Values[0], axis.Values[^1]) > 90 + Slack || axis.Direction != 1)
        {
            string fault =
                axis.Direction != 1
                    ? "repeats a value"
                    : $"runs from {axis.Values[0].Show()} to {axis.Values[^1].Show()}, beyond the poles";
            return Refuse("latitude", $"The latitude '{given.Name}' {fault}.", "\"<the true latitude>\"");
        }

        if (!axis.IsInInputOrder)
        {
            report.Changed(
                given.Direction == 0 ? "sorted the latitudes" : "flipped the latitudes to run from south to north"
            );
        }

        double[] Clamped(double[] degrees) => [.. degrees.Select(value => Math.Clamp(value, -90, 90))];
        axis = axis with
        {
            Values = Clamped(axis.Values),
            Bounds = needsBounds && axis.Bounds is { } own ? Clamped(own) : null,
        };
        return needsBounds && axis.Bounds is null
            ? WithBounds(axis, "latitude", () => CellBounds.Halfway(axis.Values, -90, 90))
            : axis;
    }

    public AxisValues? Longitudes(AxisValues given, bool needsBounds)
    {
        if (given.Values.Any(value => Math.Abs(value) > 720))
        {
            return Refuse(
                "longitude",
                $"The longitude '{given.Name}' runs from {given.Values.Min().Show()} to {given.Values.Max().Show()}, "
                    + "which are not degrees.",
                "\"<the true longitude>\""
            );
        }

        // A centre that rounding has put just west of the prime meridian belongs at 0, not at 360.
        static double Wrap(double value)
        {
            double east = CellBounds.WrapLongitude(value);
            return east < 360 - (Slack / 10) ? east : 0;
        }

        bool isRegional = space.Context.Encoding.Regional is not null;
        double west = isRegional ? RegionalLongitudes.West(given.Values) : 0;
        double[] wrapped =
        [
            .. given.Values.Select(value => isRegional ? RegionalLongitudes.From(west, value) : Wrap(value)),
        ];
        double Edge(double edge, int index) =>
            given.Values.Length == 1
                ? edge + (360 * Math.Round((wrapped[0] - given.Values[0]) / 360))
                : CellBounds.LongitudeNear(edge, wrapped[index / 2]);
        double[]? bounds = needsBounds ? given.Bounds?.Select(Edge).ToArray() : null;
        AxisValues axis = (given with { Values = wrapped, Bounds = bounds }).Sorted(1);
        List<int> repeats = Indices.Where(
            axis.Values.Length,
            index => axis.Values[index] - axis.Values[index - 1] < Slack,
            first: 1
        );
        bool IsNoWrapAround(int index) =>
            Math.Abs(given.Values[axis.Order[index]] - given.Values[axis.Order[index - 1]]) < 180
            && Math.Abs(axis.Order[index] - axis.Order[index - 1]) + repeats.Count != axis.Values.Length;
        if (repeats.Exists(IsNoWrapAround))
        {
            return Refuse("longitude", $"The longitude '{given.Name}' repeats a value.", "\"<the true longitude>\"");
        }

        if (repeats.Count > 0)
        {
            report.Changed(
                $"dropped {repeats.Count} repeated wrap-around {(repeats.Count == 1 ? "column" : "columns")}"
            );
            IEnumerable<int> dropped = repeats.Select(index =>
                axis.Order[index] > axis.Order[index - 1] ? index : index - 1
            );
            axis = axis.Take([.. Enumerable.Range(0, axis.Values.Length).Except(dropped)]);
        }

        if (!axis.IsInInputOrder || !wrapped.SequenceEqual(given.Values))
        {
            report.Changed(
                axis.IsInInputOrder
                    ? $"shifted the longitudes to lie from {west.Show()} to {(west + 360).Show()}"
                    : $"rolled the longitudes to run eastward from {west.Show()}"
            );
        }

        return needsBounds && axis.Bounds is null
            ? WithBounds(axis, "longitude", () => CellBounds.AroundTheCircle(axis.Values))
            : axis;
    }

    private AxisValues? WithBounds(AxisValues axis, string name, Func<double[]> make)
    {
        if (axis.Values.Length == 1)
        {
            return Refuse(
                name,
                $"The {name} needs bounds, and none can be made for the single value of '{axis.Name}'.",
                "{\"bounds\": [<one edge>, <the other>]}"
            );
        }

        report.Changed($"put the {name} bounds halfway between the centres");
        return axis with { Bounds = make() };
    }

    private AxisValues? Refuse(string axis, string message, string value)
    {
        space.AxisError(axis, message, value);
        return null;
    }
}

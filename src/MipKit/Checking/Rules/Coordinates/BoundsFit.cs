using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class BoundsFit()
    : FileRule(
        "COO007",
        "Cells hold their coordinates and meet their neighbours",
        "Each value lies within its bounds, and latitude bounds end at the poles. "
            + "Gaps and overlaps between horizontal cells are a warning, as are reversed edges and stray vertices. "
            + "Longitudes are judged modulo 360, so a regional grid may cross the prime meridian.",
        "Correct the bounds, or leave them out of the input so that 'mipkit rewrite' builds them."
    )
{
    // Edges may miss by this share of the cell's width, and by what a float rounds off.
    private const double WidthSlack = 1e-3;
    private const double FloatSlack = 2e-7;
    private const double PoleWithSlack = 90.0001;

    public override IReadOnlyList<Type> After => [typeof(RequestedLevels)];

    protected override string CommonClause => "CF 7.1";

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((FieldAxis axis, NcVariable variable) in file.Layout.Numeric)
        {
            if (
                !file.IsFaulty(variable.Name)
                && file.BoundsOf(variable) is { } bounds
                && Judge(axis, bounds.Name, file.Values(variable), file.Values(bounds)) is { } finding
            )
            {
                yield return finding;
            }
        }

        if (
            file.Layout is { IsIrregular: true, Latitude: { Length: > 0 } latitude }
            && file.BoundsOf(latitude) is { } vertices
            && file.StrayCells(vertices) is [var first, ..] strays
        )
        {
            yield return Doubt(
                vertices.Name,
                $"The cell {first} of '{vertices.Name}' has a vertex far from its others."
                    + $"{AndMore(strays.Count, "cells")}"
            ) with
            {
                Remedy = "Correct the vertices.",
            };
        }
    }

    private Finding? Judge(FieldAxis axis, string name, double[] values, double[] bounds)
    {
        bool wraps = axis.Kind == CoordinateKind.Longitude && values.Length > 1;
        double Near(double value, double other) => wraps ? CellBounds.LongitudeNear(value, other) : value;
        (double Low, double High)[] cells =
        [
            .. values
                .Select((value, index) => (Near(bounds[2 * index], value), Near(bounds[(2 * index) + 1], value)))
                .Select(pair => (Math.Min(pair.Item1, pair.Item2), Math.Max(pair.Item1, pair.Item2))),
        ];
        double Slack(int index) =>
            (WidthSlack * (cells[index].High - cells[index].Low)) + (FloatSlack * Math.Abs(values[index]));
        string Cell(int index) => $"[{bounds[2 * index].Show()}, {bounds[(2 * index) + 1].Show()}]";
        bool Holds(int index) =>
            values[index] >= cells[index].Low - Slack(index) && values[index] <= cells[index].High + Slack(index);
        List<int> outside = Indices.Where(values.Length, index => !Holds(index));
        if (outside is [var first, ..] && !(axis.Entry?.RequestedBounds.Count > 0))
        {
            return Breach(
                name,
                $"The value {values[first].Show()} at index {first} lies outside its bounds {Cell(first)} in '{name}'."
                    + $"{AndMore(outside.Count, "cells")}"
            );
        }

        if (
            axis.Kind == CoordinateKind.Latitude
            && Array.FindIndex(bounds, edge => Math.Abs(edge) > PoleWithSlack) is >= 0 and int polar
        )
        {
            return Breach(name, $"The cell {Cell(polar / 2)} in '{name}' reaches beyond the pole.");
        }

        bool IsReversed(int index) =>
            Near(bounds[2 * index], values[index]) > Near(bounds[(2 * index) + 1], values[index]);
        if (
            axis.Kind is CoordinateKind.Latitude or CoordinateKind.Longitude
            && values is [var start, _, .., var end]
            && start < end
            && Enumerable.Range(0, values.Length).All(IsReversed)
        )
        {
            return Doubt(
                name,
                $"The edges in '{name}' run against their coordinate, as in {Cell(0)}, "
                    + "so cell widths come out negative."
            );
        }

        bool Meet(int a, int b) =>
            Math.Abs(Near(cells[b].Low, cells[a].High) - cells[a].High) <= Slack(a)
            || Math.Abs(Near(cells[a].Low, cells[b].High) - cells[b].High) <= Slack(a);
        List<int> breaks = axis.Kind is CoordinateKind.Latitude or CoordinateKind.Longitude
            ? Indices.Where(values.Length, index => !Meet(index - 1, index), first: 1)
            : [];
        bool crossesMeridian =
            wraps
            && values.Length > 2
            && breaks.Count == 1
            && Math.Abs(Near(cells[0].Low, cells[^1].High) - cells[^1].High) <= Slack(0)
            && cells[breaks[0]].Low - cells[breaks[0] - 1].High > 0;
        return breaks is [var at, ..] && !crossesMeridian && !(wraps && values.Length == 2 && Meet(1, 0))
            ? Doubt(
                name,
                $"The cells {Cell(at - 1)} and {Cell(at)} in '{name}' do not meet.{AndMore(breaks.Count, "pairs")}"
            )
            : null;
    }
}

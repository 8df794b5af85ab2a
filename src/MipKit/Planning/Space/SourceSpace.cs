using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>The input's dimensions and coordinates while they are handed out to the table's axes.</summary>
internal sealed class SourceSpace(Domain source, PlanContext context)
{
    private readonly HashSet<string> claimed = [];
    private readonly HashSet<NcVariable> used = [];

    public Domain Source { get; private set; } = source;

    /// <summary>The variables that the plan depends on, which must be the same in every input.</summary>
    public HashSet<NcVariable> Consulted { get; } = [];

    public PlanContext Context { get; } = context;

    public Report Report => Context.Report;

    public SpacePlan Plan { get; } = new(context.Encoding);

    public IEnumerable<NcDimension> FreeDimensions =>
        Source.Variable.Dimensions.Where(dimension =>
            dimension.Name != Source.TimeDimension
            && !claimed.Contains(dimension.Name)
            && !Source.Selected.ContainsKey(dimension.Name)
        );

    /// <summary>The coordinates that no axis has taken, of one value or along one free dimension.</summary>
    public IEnumerable<NcVariable> FreeCoordinates =>
        Source.Coordinates.Where(coordinate => !used.Contains(coordinate) && IsFree(Source.Along(coordinate)));

    /// <summary>An angle in degrees, in the order of the output's axes. Null for other units.</summary>
    /// <param name="owner">The coordinate whose bounds the variable holds, or else the variable itself.</param>
    public double[]? Degrees(NcVariable variable, NcVariable owner, OutputAxis[] axes)
    {
        string? stated = Context
            .AxisSettings(owner.BaseName, CoordinateKinds.Of(owner).ToString().ToLowerInvariant())
            .Units;
        string? units = variable.Attributes.Text("units") ?? owner.Attributes.Text("units");
        if (Angles.ToDegrees(stated, units) is not { } conversion)
        {
            return null;
        }

        double[] values = Arranged(variable, axes);
        return conversion.IsIdentity ? values : [.. values.Select(conversion.Apply)];
    }

    public void Error(string code, string message, Remedy remedy) => Report.Error(code, Source.Path, message, remedy);

    public void Warn(string code, string message, Remedy remedy) => Report.Warn(code, Source.Path, message, remedy);

    public void Select(string dimension, long index) => Source = Source.At(dimension, index);

    public void AxisError(string axis, string message, string value, string condition = "") =>
        Context.AxisError(Source, axis, message, value, condition);

    public double[] Values(NcVariable coordinate)
    {
        Consulted.Add(coordinate);
        return Source.Values(coordinate);
    }

    public string[] Labels(NcVariable coordinate)
    {
        Consulted.Add(coordinate);
        return Source.Dataset.ReadText(coordinate);
    }

    public string[] TrimmedLabels(NcVariable coordinate) => [.. Labels(coordinate).Select(label => label.Trim())];

    public void Claim(NcVariable? coordinate, params IEnumerable<NcDimension?> dimensions)
    {
        if (coordinate is not null)
        {
            used.Add(coordinate);
        }

        claimed.UnionWith(dimensions.OfType<NcDimension>().Select(dimension => dimension.Name));
    }

    /// <summary>A variable's values along these dimensions. Along any other, the chosen index is taken.</summary>
    public double[] Arranged(NcVariable variable, IReadOnlyList<NcDimension> dimensions) =>
        Arranged(variable, [.. dimensions.Select(dimension => OutputAxis.Unchanged(dimension.Name, dimension))]);

    public double[] Arranged(NcVariable variable, OutputAxis[] axes)
    {
        double[] values = Values(variable);
        long[] strides = Boxes.Strides(variable.Shape);
        long[] shape = [.. axes.Select(axis => axis.Dimension.Length)];
        long[] index = new long[axes.Length];
        long[] steps =
        [
            .. axes.Select(axis =>
                variable.Dimensions.Select((dimension, at) => dimension.Name == axis.Source ? strides[at] : 0).Sum()
            ),
        ];
        long first = variable
            .Dimensions.Select((dimension, at) => Source.Selected.GetValueOrDefault(dimension.Name) * strides[at])
            .Sum();
        if (
            first == 0
            && values.Length == Boxes.Length(shape)
            && steps.AsSpan().SequenceEqual(Boxes.Strides(shape))
            && axes.All(axis => axis.Order.Index().All(at => at.Item == at.Index))
        )
        {
            return values;
        }

        double[] arranged = new double[Boxes.Length(shape)];
        for (int target = 0; target < arranged.Length; target++, Boxes.Advance(index, shape))
        {
            long offset = first;
            for (int axis = 0; axis < axes.Length; axis++)
            {
                offset += axes[axis].Order[index[axis]] * steps[axis];
            }

            arranged[target] = values[offset];
        }

        return arranged;
    }

    /// <summary>The coordinate or dimension that the recipe's "from" names; null after an error.</summary>
    public (NcVariable? Coordinate, NcDimension? Dimension)? Named(string axis, string name)
    {
        if (Source.Resolve(name) is { } coordinate && Source.Spans(coordinate) && coordinate != Source.Variable)
        {
            return (coordinate, DimensionOf(coordinate));
        }

        if (FreeDimensions.FirstOrDefault(dimension => dimension.Name == name) is { } bare)
        {
            return (null, bare);
        }

        AxisError(axis, $"'{name}' is neither a coordinate nor a free dimension of {Source.Variable}.", "\"<name>\"");
        return null;
    }

    /// <summary>A coordinate with its dimension; failing one, a free dimension that is named for its kind.</summary>
    public (NcVariable?, NcDimension?) WithDimension(NcVariable? coordinate, CoordinateKind kind) =>
        coordinate is null
            ? (null, FreeDimensions.FirstOrDefault(dimension => CoordinateKinds.ByName(dimension.Name) == kind))
            : (coordinate, DimensionOf(coordinate));

    public NcDimension? DimensionOf(NcVariable coordinate) =>
        Source
            .Along(coordinate)
            .Where(dimension => dimension.Length > 1 || FreeDimensions.Contains(dimension))
            .OrderBy(dimension => dimension.Length == 1)
            .FirstOrDefault();

    /// <summary>Claims a coordinate for an axis, with the recipe's or its own values and bounds, unconverted.</summary>
    public AxisValues? Read(AxisEntry axis, AxisRecipe settings, NcVariable? coordinate, NcDimension? dimension)
    {
        string name = coordinate?.Name ?? dimension?.Name ?? axis.OutName;
        if (
            dimension is not null
            && (!FreeDimensions.Contains(dimension) || (coordinate is not null && Source.Extent(coordinate).Count > 1))
        )
        {
            AxisError(
                axis.OutName,
                $"'{name}' cannot be the axis {axis.OutName}: it does not lie along one dimension of its own.",
                "\"<name>\""
            );
            return null;
        }

        Claim(coordinate, dimension);
        NcDimension[] along = dimension is null ? [] : [dimension];
        double[]? values = settings.Values?.ToArray()
            ?? (coordinate?.Type.IsNumeric() == true ? Arranged(coordinate, along) : null);
        long length = dimension?.Length ?? 1;
        if (values is null || values.Length != length || !values.All(double.IsFinite))
        {
            string fault =
                values is null ? "has no numbers"
                : values.All(double.IsFinite) ? $"has the length {length}, but the recipe gives {values.Length} values"
                : "has missing values";
            AxisError(
                axis.OutName,
                $"The axis '{name}' {fault}.",
                $"{{\"from\": \"{name}\", \"values\": [<{length} numbers>], \"units\": \"{axis.Units}\"}}"
            );
            return null;
        }

        return new(
            name,
            dimension?.Name,
            values,
            settings.RebuildBounds ? null : Bounds(axis, settings, coordinate, values)
        );
    }

    /// <summary>The way from a coordinate's units and direction to an axis's; null after an error.</summary>
    public Linear? Conversion(AxisEntry axis, AxisRecipe settings, NcVariable? coordinate, AxisValues values)
    {
        string? units = UnitsOf(axis, settings, coordinate);
        string? positive = settings.Positive ?? (settings.Values is null ? DirectionOf(coordinate) : null);
        Linear? conversion =
            axis.Units is null || (units is null && axis.Units == "1") ? Linear.Identity
            : units is null ? null
            : UnitSpelling.Conversion(units, axis.Units);
        if (conversion is not { } map)
        {
            string fault = units is null ? "has no units" : $"is in '{units}', which cannot be converted";
            Error(
                Codes.Axis,
                $"The coordinate '{values.Name}' {fault}; the axis {axis} is in {axis.Units}.",
                (
                    coordinate is not null
                    && (coordinate.Attributes.Has("formula_terms") || coordinate.Attributes.Has("A_var"))
                        ? TableAxisPlanner.Interpolating(axis, Context)
                        : ""
                ) + Remedy.Set("axes", $"{{\"{axis.OutName}\": {{\"units\": \"<its true units>\"}}}}")
            );
            return null;
        }

        if (!map.IsIdentity)
        {
            Report.Changed($"converted {axis.OutName} from '{units}' to '{axis.Units}'");
        }

        // Only a length changes its sign with its direction: a pressure or a density is what it is.
        if (axis.Positive is null || axis.Units is null || Units.Conversion(axis.Units, "m") is null)
        {
            return map;
        }

        bool isNegative = values.Values.All(value => value <= 0) && values.Values.Any(value => value < 0);
        bool isReversed = positive is not null && positive != axis.Positive;
        bool wouldBeNegative = isReversed ? !isNegative && values.Values.Any(value => value != 0) : isNegative;
        if (settings.Positive is null && wouldBeNegative)
        {
            AxisError(
                axis.OutName,
                $"The axis {axis} is positive {axis.Positive}, "
                    + $"but '{values.Name}' runs from {values.Values[0].Show()} to {values.Values[^1].Show()} "
                    + $"and is {(positive is null ? "of no stated direction" : $"positive {positive}")}.",
                "{\"positive\": \"<up or down, as the input's numbers grow>\"}"
            );
            return null;
        }

        if (isReversed)
        {
            Report.Changed($"reversed the sign of {axis.OutName}");
        }

        return isReversed ? map.Then(new(-1)) : map;
    }

    /// <summary>
    /// CF has bounds share their coordinate's units, but some state others. That label is believed unless the values
    /// lie within the bounds only without it.
    /// </summary>
    public double[] InUnitsOf(NcVariable? coordinate, double[] values, NcVariable variable, double[] bounds)
    {
        (string? units, string? own) = (coordinate?.Attributes.Text("units"), variable.Attributes.Text("units"));
        if (units is null || own is null || own == units)
        {
            return bounds;
        }

        Linear? conversion = (Angles.ToDegrees(null, own), Angles.ToDegrees(null, units)) is ({ } from, { } to)
            ? new(from.Scale / to.Scale)
            : UnitSpelling.Conversion(own, units);
        if (conversion is not { IsIdentity: false } map)
        {
            return bounds;
        }

        int Held(double[] edges) =>
            values.Index().Count(at => (at.Item - edges[2 * at.Index]) * (at.Item - edges[(2 * at.Index) + 1]) <= 0);
        double[] converted = [.. bounds.Select(map.Apply)];
        if (Held(converted) < Held(bounds))
        {
            Report.Assumed($"that '{variable.Name}' is in '{units}', as its values are, and not in '{own}'");
            return bounds;
        }

        Report.Changed($"converted '{variable.Name}' from '{own}' to '{units}'");
        return converted;
    }

    /// <summary>Values that the recipe gives are in the table's units, unless it says otherwise.</summary>
    public static string? UnitsOf(AxisEntry axis, AxisRecipe settings, NcVariable? coordinate) =>
        settings.Units ?? (settings.Values is null ? coordinate?.Attributes.Text("units") : axis.Units);

    private static string? DirectionOf(NcVariable? coordinate)
    {
        string? stated = coordinate?.Attributes.Text("positive")?.ToLowerInvariant();
        return coordinate?.Attributes.Text("standard_name") switch
        {
            _ when stated is "up" or "down" => stated,
            "depth" => "down",
            "height" or "altitude" => "up",
            _ => null,
        };
    }

    private bool IsFree(List<NcDimension> dimensions) =>
        dimensions.Count(dimension => dimension.Length > 1) <= 1
        && dimensions.All(dimension => dimension.Length == 1 || FreeDimensions.Contains(dimension));

    private double[]? Bounds(AxisEntry axis, AxisRecipe settings, NcVariable? coordinate, double[] values)
    {
        int count = values.Length;
        string? own = coordinate?.Attributes.Text("bounds") ?? coordinate?.Attributes.Text("edges");
        NcVariable? variable = Source.Resolve(
            settings.BoundsFrom ?? (settings.Values is null ? own : null),
            coordinate
        );
        IReadOnlyList<double>? numbers = settings.Bounds;
        if (numbers is null && variable?.Type.IsNumeric() == true)
        {
            numbers = Arranged(
                variable,
                [.. variable.Dimensions.Where(each => !Source.Selected.ContainsKey(each.Name))]
            );
        }

        bool isTransposed =
            settings.Bounds is null
            && variable is not null
            && coordinate is not null
            && Domain.IsTransposed(variable, coordinate);
        double[]? bounds =
            numbers is null || !numbers.All(double.IsFinite) ? null : CellBounds.AsPairs(numbers, count, isTransposed);
        if (bounds is null && (settings.Bounds is not null || settings.BoundsFrom is not null))
        {
            AxisError(
                axis.OutName,
                $"The bounds that the recipe gives for {axis.OutName} are not {count * 2} or {count + 1} numbers.",
                "{\"bounds\": [<edges>]}"
            );
        }

        return settings.Bounds is null && bounds is not null
            ? InUnitsOf(coordinate, values, variable!, bounds)
            : bounds;
    }
}

using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Checking;

/// <summary>An axis of the field: what the table asks for, and what the file has for it.</summary>
/// <param name="Name">The name that its dimension, or its scalar coordinate, should have.</param>
/// <param name="Entry">Null without a table entry, and for a model level of no known kind.</param>
/// <param name="Dimension">Null for a scalar coordinate, and where the field lacks the axis.</param>
/// <param name="Variable">The coordinate or the labels, where the file has them.</param>
internal sealed record FieldAxis(string Name, AxisEntry? Entry, NcDimension? Dimension, NcVariable? Variable)
{
    /// <summary>For a generic level, the axes that may stand for it.</summary>
    public IReadOnlyList<AxisEntry> Choices { get; init; } = [];

    public bool IsScalar => Entry?.IsScalar == true;

    public CoordinateKind Kind =>
        Entry?.Kind ?? (Variable is null ? CoordinateKind.None : CoordinateKinds.Of(Variable));
}

/// <summary>Pairs a table entry's axes with a field's dimensions and coordinates, even misnamed ones.</summary>
internal sealed class FieldLayout
{
    private readonly FileIdentity file;
    private readonly Grid? grid;
    private readonly IReadOnlyList<NcVariable> coordinates;
    private readonly List<FieldAxis> axes = [];
    private readonly List<FieldAxis> unasked = [];

    public FieldLayout(FileIdentity file)
    {
        this.file = file;
        coordinates = file.Field?.Domain.Coordinates ?? [];
        grid = file.Field?.Domain.Grid;
        if (file is { Field: not null, Entry: { } entry })
        {
            Bind(entry);
            foreach (NcVariable coordinate in coordinates.Where(each => each.IsCoordinateVariable))
            {
                NcDimension dimension = coordinate.Dimensions[0];
                if (!axes.Exists(axis => axis.Dimension == dimension || axis.Variable == coordinate))
                {
                    unasked.Add(new(coordinate.Name, null, dimension, coordinate));
                }
            }
        }
        else
        {
            axes.AddRange(
                coordinates
                    .Where(each => each.IsCoordinateVariable || each == file.TimeVariable)
                    .Select(each => new FieldAxis(each.Name, null, each.Dimensions is [var only] ? only : null, each))
            );
        }
    }

    public IReadOnlyList<FieldAxis> Axes => axes;

    /// <summary>
    /// The numeric axes other than time that have a dimension, whether or not the table asks for them.
    /// </summary>
    public IEnumerable<(FieldAxis Axis, NcVariable Variable)> Numeric =>
        from axis in axes.Concat(unasked)
        where
            axis is { Dimension: not null, Variable.Dimensions.Count: 1, Kind: not CoordinateKind.Time }
            && axis.Variable.Type.IsNumeric()
            && axis.Entry?.IsIndex != true
        select (axis, axis.Variable!);

    public FieldAxis? Time => axes.Find(axis => axis.Kind == CoordinateKind.Time && !axis.IsScalar);

    public NcVariable? Latitude => grid?.Latitude;

    public NcVariable? Longitude => grid?.Longitude;

    /// <summary>Latitude and longitude are not axes, as on curvilinear, projected and unstructured grids.</summary>
    public bool IsIrregular => grid?.HasAuxiliaryPositions == true;

    /// <summary>The table asks for both latitude and longitude, or, without an entry, the file has both.</summary>
    public bool IsMap => file.Entry is null ? Latitude is not null && Longitude is not null : HasHorizontalAxes;

    /// <summary>A single site, which has no cell.</summary>
    public bool IsPoint => grid?.IsPoint == true;

    /// <summary>The keys among the entry's dimensions that no table defines.</summary>
    public List<string> UnknownAxes { get; } = [];

    private bool HasHorizontalAxes { get; set; }

    public bool IsAuxiliary(NcVariable variable) => IsIrregular && (variable == Latitude || variable == Longitude);

    private void Bind(VariableEntry entry)
    {
        List<(string Key, AxisEntry? Axis)> wanted =
        [
            .. entry.Dimensions.Select(key => (key, file.Tables.Axis(entry.Table, key))),
        ];

        // Time comes first in a file, though a few entries list a level after it.
        int time = wanted.FindIndex(each => each.Axis?.Kind == CoordinateKind.Time);
        if (time > 0 && wanted.Take(time).Any(each => each.Axis?.IsScalar != true))
        {
            wanted = [wanted[time], .. wanted.Where((_, index) => index != time)];
        }

        HasHorizontalAxes =
            wanted.Exists(each => each.Axis?.Kind == CoordinateKind.Latitude)
            && wanted.Exists(each => each.Axis?.Kind == CoordinateKind.Longitude);
        foreach ((string key, AxisEntry? axis) in wanted)
        {
            if (axis is null)
            {
                BindLevel(key, file.Tables.LevelsFor(entry.Table, key));
            }
            else if (axis.IsScalar)
            {
                axes.Add(new(axis.OutName, axis, null, AxisMatcher.Scalar(file.Field!.Domain, axis)));
            }
            else if (
                IsIrregular
                && HasHorizontalAxes
                && axis.Kind is CoordinateKind.Latitude or CoordinateKind.Longitude
            )
            {
                BindGrid(axis);
            }
            else
            {
                BindDimension(axis);
            }
        }
    }

    // The grid's dimensions stand for both horizontal axes, so they are added once.
    private void BindGrid(AxisEntry axis)
    {
        if (axis.Kind == CoordinateKind.Latitude)
        {
            IEnumerable<NcDimension> dimensions = Latitude!.Dimensions.Union(Longitude!.Dimensions);
            axes.AddRange(dimensions.Select(each => new FieldAxis(each.Name, null, each, null)));
        }
    }

    private void BindDimension(AxisEntry axis)
    {
        bool isTime = axis.Kind == CoordinateKind.Time;
        string name = (isTime ? file.Standard.Encoding.Time.Dimension : null) ?? axis.OutName;
        string? standardName = axis.Kind == CoordinateKind.Vertical ? axis.StandardName : null;
        NcDimension? dimension = DimensionFor(name, axis.Kind, standardName);
        NcVariable? variable =
            dimension is null ? null
            : isTime ? file.TimeVariable
            : axis.Type == NcType.Char ? LabelsOf(dimension)
            : CoordinateOf(dimension);
        axes.Add(new(name, axis, dimension, variable));
    }

    private NcVariable? CoordinateOf(NcDimension? dimension) =>
        coordinates.FirstOrDefault(each => each.IsCoordinateVariable && each.Dimensions[0] == dimension);

    private NcVariable? LabelsOf(NcDimension dimension) =>
        coordinates.FirstOrDefault(each =>
            each.Type.IsText() && each.Dimensions is [var first, ..] && first == dimension
        );

    private void BindLevel(string key, IReadOnlyList<AxisEntry> choices)
    {
        if (choices.Count == 0)
        {
            UnknownAxes.Add(key);
            return;
        }

        string name = choices
            .Select(choice => choice.OutName)
            .FirstOrDefault(each => file.Variable!.Dimensions.Any(dimension => dimension.Name == each))
            ?? choices[0].OutName;
        NcDimension? dimension = DimensionFor(name, CoordinateKind.Vertical, null);
        NcVariable? variable = CoordinateOf(dimension);
        AxisEntry? meant = variable is null ? null : BestFit(choices, variable.Attributes);
        axes.Add(new(name, meant, dimension, variable) { Choices = choices });
    }

    private static AxisEntry? BestFit(IReadOnlyList<AxisEntry> choices, NcAttributes level)
    {
        HashSet<string> terms = [.. CoordinateKinds.Pairs(level.Text("formula_terms")).Select(pair => pair.Term)];
        return choices
            .Where(choice => choice.StandardName == level.Text("standard_name"))
            .OrderBy(choice => !terms.SetEquals(choice.FormulaTerms.Select(pair => pair.Term)))
            .ThenBy(choice => choice.Units != level.Text("units"))
            .ThenBy(choice => choice.Positive != level.Text("positive"))
            .ThenBy(choice => choice.MustHaveBounds != level.Has("bounds"))
            .FirstOrDefault();
    }

    private NcDimension? DimensionFor(string name, CoordinateKind kind, string? standardName) =>
        AxisMatcher.Dimension(file.Field!.Domain, name, kind, standardName, isFree: dimension =>
            !axes.Exists(axis => axis.Dimension == dimension)
        );
}

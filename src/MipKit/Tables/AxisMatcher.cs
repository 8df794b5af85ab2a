using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Tables;

/// <summary>Tells which of a field's coordinates is an axis of a table, for planner and checker alike.</summary>
internal static class AxisMatcher
{
    /// <summary>What a coordinate has in common with an axis. Each sign outweighs all those before it.</summary>
    [Flags]
    private enum Likeness
    {
        None = 0,
        ListOfLabels = 1,
        Kind = 2,
        Name = 4,
        StandardName = 8,
    }

    /// <summary>For raw input: the candidate that is most clearly the axis; null if none is, or two tie.</summary>
    public static NcVariable? Clearest(
        AxisEntry axis,
        IEnumerable<NcVariable> candidates,
        Func<NcVariable, NcDimension?> dimensionOf
    )
    {
        IGrouping<Likeness, NcVariable>? likest = candidates
            .GroupBy(each => LikenessOf(axis, each))
            .MaxBy(alike => alike.Key);
        if (likest is null || likest.Key == Likeness.None || likest.DistinctBy(dimensionOf).Count() > 1)
        {
            return null;
        }

        return likest.MaxBy(each => each.IsCoordinateVariable);
    }

    /// <summary>
    /// For a file that should comply: the dimension of the prescribed name, else that of a coordinate of the axis's
    /// kind, so that a wrong name is one fault and not a missing axis too.
    /// </summary>
    public static NcDimension? Dimension(
        Domain domain,
        string name,
        CoordinateKind kind,
        string? standardName,
        Func<NcDimension, bool> isFree
    ) =>
        domain.Variable.Dimensions.FirstOrDefault(dimension => dimension.Name == name)
        ?? domain
            .Coordinates.Where(each => each.Dimensions.Count == 1 && IsOfKind(each, kind))
            .Where(each =>
                standardName is null || (each.Attributes.Text("standard_name") ?? standardName) == standardName
            )
            .Select(each => each.Dimensions[0])
            .FirstOrDefault(isFree);

    /// <summary>For such a file: the scalar coordinate of the prescribed name, else of the standard name.</summary>
    public static NcVariable? Scalar(Domain domain, AxisEntry axis) =>
        domain.Dataset.Header.Variable(axis.OutName)
        ?? domain.Coordinates.FirstOrDefault(each =>
            !each.Dimensions.Intersect(domain.Variable.Dimensions).Any() && HasStandardName(each, axis)
        );

    /// <summary>For such a file: by how many axes its field differs from an entry.</summary>
    /// <param name="axes">The entry's, with null for a generic level.</param>
    public static int Misfits(Domain domain, IReadOnlyList<AxisEntry?> axes)
    {
        NcHeader header = domain.Dataset.Header;
        bool Fits(AxisEntry? axis) =>
            axis switch
            {
                null => domain.Variable.Dimensions.Any(dimension => dimension.Name == "lev"),
                { Kind: CoordinateKind.Time } => domain.Time?.Attributes.Has("climatology")
                    == axis.HasClimatologyBounds,
                { Kind: CoordinateKind.Latitude or CoordinateKind.Longitude } => true,
                { Requested.Count: > 0 } => header.Dimension(axis.OutName)?.Length == axis.Requested.Count,
                _ => header.Variable(axis.OutName) is not null || header.Dimension(axis.OutName) is not null,
            };

        return axes.Count(axis => !Fits(axis))
            + Math.Abs(axes.Count(axis => axis?.IsScalar != true) - domain.Variable.Dimensions.Count);
    }

    private static bool IsOfKind(NcVariable coordinate, CoordinateKind kind) =>
        kind != CoordinateKind.None && CoordinateKinds.Of(coordinate) == kind;

    private static bool HasStandardName(NcVariable coordinate, AxisEntry axis) =>
        axis.StandardName is not null && coordinate.Attributes.Text("standard_name") == axis.StandardName;

    private static Likeness LikenessOf(AxisEntry axis, NcVariable coordinate)
    {
        if (coordinate.Type.IsText() != (axis.Type == NcType.Char))
        {
            return Likeness.None;
        }

        bool hasName =
            coordinate.BaseName == axis.OutName
            || coordinate.BaseName == axis.Key
            || (coordinate.Dimensions is [var first, ..] && first.Name == axis.OutName);
        bool isList = coordinate.Type.IsText() && !axis.IsScalar && coordinate.ValueDimensions.Count == 1;
        return (HasStandardName(coordinate, axis) ? Likeness.StandardName : Likeness.None)
            | (hasName ? Likeness.Name : Likeness.None)
            | (IsOfKind(coordinate, axis.Kind) && !UnitsExclude(coordinate, axis) ? Likeness.Kind : Likeness.None)
            | (isList ? Likeness.ListOfLabels : Likeness.None);
    }

    private static bool UnitsExclude(NcVariable coordinate, AxisEntry axis) =>
        coordinate.Attributes.Text("units") is { } units
        && axis.Units is not null
        && Units.AreValid(units)
        && UnitSpelling.Conversion(units, axis.Units) is null;
}

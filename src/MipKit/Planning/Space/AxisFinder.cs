using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Tells which of the input's coordinates is a given axis of the table.</summary>
internal sealed class AxisFinder(SourceSpace space)
{
    /// <summary>The free coordinate that is most clearly this axis; null if there is none, or two are equally so.</summary>
    public NcVariable? Recognise(AxisEntry axis)
    {
        var ranked = space.FreeCoordinates.Select(coordinate => (Coordinate: coordinate, Score: Score(axis, coordinate))).Where(each => each.Score > 0)
            .OrderByDescending(each => each.Score).ThenByDescending(each => each.Coordinate.IsCoordinateVariable).ToList();
        return ranked is [var best, .. var rest]
            && !rest.Exists(other => other.Score == best.Score && space.DimensionOf(other.Coordinate) != space.DimensionOf(best.Coordinate))
                ? best.Coordinate
                : null;
    }

    /// <summary>What the recipe names, else what is recognised, else for the last axis the one dimension that remains. Null after an error.</summary>
    public (NcVariable? Coordinate, NcDimension? Dimension)? Find(string name, AxisRecipe settings, NcVariable? recognised, bool isLast)
    {
        if (settings.From is { } from)
        {
            return space.Named(name, from);
        }

        if (recognised is not null)
        {
            return (recognised, space.DimensionOf(recognised));
        }

        List<NcDimension> remaining = [.. space.FreeDimensions.Where(dimension => dimension.Length > 1)];
        if ((space.FreeDimensions.FirstOrDefault(dimension => dimension.Name == name) ?? (isLast && remaining is [var only] ? only : null)) is { } found
            && space.FreeCoordinates.Where(each => space.DimensionOf(each) == found)
                .OrderByDescending(each => each.IsCoordinateVariable)
                .FirstOrDefault() is var own
            && (own?.IsCoordinateVariable != true || CoordinateKinds.Of(own) is not (CoordinateKind.Time or CoordinateKind.Member or CoordinateKind.Longitude)))
        {
            return (own, found);
        }

        if (settings.Values?.Count == 1 || settings.Labels?.Count == 1)
        {
            return (null, null);
        }

        space.Context.AxisError(
            space.Source,
            name,
            $"{space.Context.Entry} has the axis {name}, and none of the dimensions of {space.Source.Variable} is known to be it.",
            "\"<the input's coordinate or dimension>\"");
        return null;
    }

    private static int Score(AxisEntry axis, NcVariable coordinate)
    {
        if (coordinate.Type.IsText() != (axis.Type == NcType.Char))
        {
            return 0;
        }

        string? units = coordinate.Attributes.Text("units");
        bool hasName = coordinate.BaseName == axis.OutName
            || coordinate.BaseName == axis.Key
            || (coordinate.Dimensions is [var first, ..] && first.Name == axis.OutName);
        bool hasKind = axis.Kind != CoordinateKind.None && CoordinateKinds.Of(coordinate) == axis.Kind;
        return (axis.StandardName is not null && coordinate.Attributes.Text("standard_name") == axis.StandardName ? 8 : 0) + (hasName ? 4 : 0)
            + (hasKind && (units is null || axis.Units is null || !Units.AreValid(units) || UnitSpelling.Conversion(units, axis.Units) is not null) ? 2 : 0)
            + (coordinate.Type.IsText() && !axis.IsScalar && coordinate.Dimensions.Count == (coordinate.Type == NcType.Char ? 2 : 1) ? 1 : 0);
    }
}

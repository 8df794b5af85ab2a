using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Chooses the input's coordinate for a table's axis: by the recipe, by metadata, or by elimination.</summary>
internal sealed class AxisFinder(SourceSpace space)
{
    /// <summary>The free coordinate that is most clearly this axis; null for none, or for a tie.</summary>
    public NcVariable? Recognise(AxisEntry axis) =>
        AxisMatcher.Clearest(axis, space.FreeCoordinates, space.DimensionOf);

    /// <summary>
    /// What the recipe names, else what is recognised, else for the last axis the one dimension that remains. Null
    /// after an error.
    /// </summary>
    public (NcVariable? Coordinate, NcDimension? Dimension)? Find(
        string name,
        AxisRecipe settings,
        NcVariable? recognised,
        bool isLast
    )
    {
        if (settings.From is { } from)
        {
            return space.Named(name, from);
        }

        if (recognised is not null)
        {
            return (recognised, space.DimensionOf(recognised));
        }

        NcDimension? found = space.FreeDimensions.FirstOrDefault(dimension => dimension.Name == name);
        if (isLast && space.FreeDimensions.Where(dimension => dimension.Length > 1).ToList() is [var only])
        {
            found ??= only;
        }

        if (found is not null)
        {
            NcVariable? own = space
                .FreeCoordinates.Where(each => space.DimensionOf(each) == found)
                .MaxBy(each => each.IsCoordinateVariable);
            bool isAnotherAxis =
                own is { IsCoordinateVariable: true }
                && CoordinateKinds.Of(own) is CoordinateKind.Time or CoordinateKind.Member or CoordinateKind.Longitude;
            if (!isAnotherAxis)
            {
                if (found.Name != name)
                {
                    space.Report.Assumed($"that '{found.Name}', the one dimension left, is the axis {name}");
                }
                return (own, found);
            }
        }

        if (settings.Values?.Count == 1 || settings.Labels?.Count == 1)
        {
            return (null, null);
        }

        space.AxisError(
            name,
            $"{space.Context.Entry} has the axis {name}, "
                + $"and none of the dimensions of {space.Source.Variable} is known to be it.",
            "\"<the input's coordinate or dimension>\""
        );
        return null;
    }
}

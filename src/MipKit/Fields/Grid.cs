using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Fields;

internal enum GridKind
{
    /// <summary>Latitude and longitude each have a dimension of their own, or a single value, or are absent.</summary>
    Rectilinear,

    /// <summary>Latitude and longitude vary along two dimensions.</summary>
    Curvilinear,

    /// <summary>Latitude and longitude share one dimension, of cells or of sites.</summary>
    Unstructured,

    /// <summary>There are only a projection's axes, from which the true positions follow by the grid mapping.</summary>
    Mapped,
}

/// <summary>A field's horizontal grid.</summary>
internal sealed record Grid(Domain Domain, NcVariable? Latitude, NcVariable? Longitude)
{
    /// <summary>The grid mapping, unless it says only that the grid is one of latitudes and longitudes.</summary>
    public NcVariable? Mapping
    {
        get
        {
            string? name = CoordinateKinds.MappingVariableName(Domain.Variable);
            NcVariable? mapping = Domain.Resolve(name);
            return mapping?.Attributes.Text("grid_mapping_name") is null or "latitude_longitude" ? null : mapping;
        }
    }

    public string? MappingName => Mapping?.Attributes.Text("grid_mapping_name");

    public bool IsRotated => MappingName == "rotated_latitude_longitude";

    /// <summary>As CF has latitude and longitude on any grid but a rectilinear one.</summary>
    public bool HasAuxiliaryPositions =>
        Latitude is { IsCoordinateVariable: false, Dimensions.Count: > 0 }
        && Longitude is { IsCoordinateVariable: false, Dimensions.Count: > 0 };

    public bool IsPoint => Latitude?.Length == 1 && Longitude?.Length == 1;

    public Extent Extent =>
        Latitude is null
            ? Extent.Small
            : ValueJudge.ExtentOf(Domain.Values(Latitude), Longitude is null ? null : Domain.Values(Longitude));

    public GridKind Kind
    {
        get
        {
            // Axes named lat and lon are not the true ones where a grid mapping says that the pole has moved.
            bool hasRotatedAxes =
                IsRotated && Latitude is { IsCoordinateVariable: true } && Domain.Extent(Latitude).Count == 1;
            if (hasRotatedAxes || (Latitude is null && Mapping is not null))
            {
                return GridKind.Mapped;
            }

            if (Latitude is null || Longitude is null)
            {
                return GridKind.Rectilinear;
            }

            (List<NcDimension> north, List<NcDimension> east) = (Domain.Extent(Latitude), Domain.Extent(Longitude));
            if (north.Count > 1 || east.Count > 1)
            {
                return GridKind.Curvilinear;
            }

            return north.Intersect(east).Any() ? GridKind.Unstructured : GridKind.Rectilinear;
        }
    }
}

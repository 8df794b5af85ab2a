using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;

namespace MipKit.Standards;

/// <summary>How a standard lays a field out in netCDF. The defaults are CMOR 3's.</summary>
internal sealed class EncodingSpec
{
    public string BoundsDimension { get; set; } = "bnds";

    public string BoundsSuffix { get; set; } = "_bnds";

    /// <summary>The names of latitude and longitude on a grid where they are not axes.</summary>
    public string AuxiliaryLatitude { get; set; } = "latitude";

    public string AuxiliaryLongitude { get; set; } = "longitude";

    public string LatitudeVertices { get; set; } = "vertices_latitude";

    public string LongitudeVertices { get; set; } = "vertices_longitude";

    /// <summary>The variable that holds a text axis's labels, unless the table names one.</summary>
    public string LabelVariable { get; set; } = "sector";

    /// <summary>Templates for further attributes of the field.</summary>
    public Dictionary<string, string> FieldAttributes { get; set; } = [];

    /// <summary>The fill attributes appear only when the data has missing points.</summary>
    public bool FillOnlyWhenMissing { get; set; }

    /// <summary>Coordinates carry the table's valid_min and valid_max.</summary>
    public bool CoordinateRanges { get; set; }

    /// <summary>The field's <c>coordinates</c> attribute names its latitude, longitude and level axes too.</summary>
    public bool ListsAxesAsCoordinates { get; set; }

    /// <summary>The grid mapping variable that every file has.</summary>
    public string? GridMapping { get; set; }

    /// <summary>The global attribute that records each change to the data.</summary>
    public string ChangesAttribute { get; set; } = "history";

    public int DeflateLevel { get; set; } = 1;

    public bool Fletcher32 { get; set; }

    /// <summary>
    /// Set where files have CMIP7's layout: indexes before data, time in one chunk, and large chunks.
    /// </summary>
    public PackingSpec? Packing { get; set; }

    /// <summary>Temperatures and times get the <c>units_metadata</c> that CF recommends from 1.11 on.</summary>
    public bool WritesUnitsMetadata { get; set; }

    /// <summary>The extension of the checksum file with the SHA-256, which replaces <c>.nc</c>.</summary>
    public string? ChecksumExtension { get; set; }

    /// <summary>The one horizontal grid that is allowed.</summary>
    public CommonGrid? Grid { get; set; }

    /// <summary>Set where grids are those of regional models.</summary>
    public RegionalSpec? Regional { get; set; }

    public TimeSpec Time { get; set; } = new();

    public MemberSpec Member { get; set; } = new();

    /// <summary>Where a file's checksum lies; null where the standard has none.</summary>
    public string? ChecksumPath(string path) =>
        ChecksumExtension is null ? null : Path.ChangeExtension(path, ChecksumExtension);
}

internal sealed class PackingSpec
{
    /// <summary>By frequency, how many steps make a chunk large enough whatever its size.</summary>
    public Dictionary<string, int> EnoughSteps { get; set; } = [];

    public bool Allows(NcVariable field, Frequency? frequency) =>
        PackedStorage.HasLargeChunks(field)
        || (
            frequency is not null
            && EnoughSteps.TryGetValue(frequency.Base, out int steps)
            && field.Storage.Chunks![0] >= steps
        );
}

/// <summary>A global grid of square cells, whose edges include the South Pole and the prime meridian.</summary>
internal sealed class CommonGrid
{
    public double Step { get; set; }

    /// <summary>A recipe may keep another grid, which is then a warning.</summary>
    public bool Waivable { get; set; }
}

/// <summary>
/// A regional model's grid. Its longitudes are not wrapped, its projection is described in full, and it has the bounds
/// that the model gives and no others.
/// </summary>
internal sealed class RegionalSpec
{
    /// <summary>The name of the grid mapping variable.</summary>
    public string Mapping { get; set; } = "crs";

    /// <summary>The file among the tables that gives each domain's grid.</summary>
    public string? Domains { get; set; }
}

internal sealed class TimeSpec
{
    /// <summary>The dimension along which the steps run, where that is not the table's time axis.</summary>
    public string? Dimension { get; set; }

    /// <summary>The unit in which times are written.</summary>
    public string Unit { get; set; } = "days";

    /// <summary>The dates from which time may count, where that is prescribed. The first is the default.</summary>
    public List<string> Epochs { get; set; } = [];

    /// <summary>The names of calendars that are written under another, each with that one.</summary>
    public Dictionary<string, string> CalendarNames { get; set; } = [];

    /// <summary>How many years a file holds, by frequency. Files of ten years start in 1951, 1961 and so on.</summary>
    public Dictionary<string, int> YearsPerFile { get; set; } = [];

    /// <summary>Set where time is a start date and lead times. The time coordinate is then no axis.</summary>
    public ForecastSpec? Forecast { get; set; }

    /// <summary>A template for the name of a scalar coordinate that holds a prediction's start, if it is one.</summary>
    public Template? StartCoordinate { get; set; }

    public int? YearsInFile(Frequency? frequency) =>
        frequency is not null && YearsPerFile.TryGetValue(frequency.Base, out int years) ? years : null;
}

internal sealed class ForecastSpec
{
    /// <summary>The global attribute that holds the start date.</summary>
    public string StartAttribute { get; set; } = "";

    public string StartVariable { get; set; } = "";

    public string LeadVariable { get; set; } = "";
}

internal sealed class MemberSpec
{
    /// <summary>The attribute or facet that holds the label.</summary>
    public string Fact { get; set; } = "variant_label";

    /// <summary>Set where the label is a text variable of so many characters, named as the fact is.</summary>
    public int? VariableLength { get; set; }

    /// <summary>Set where an input's own numbers name its members: the label that member 0 gets by default.</summary>
    public string? NumberedLike { get; set; }
}

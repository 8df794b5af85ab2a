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

    /// <summary>The extension of a companion file with the SHA-256, which replaces <c>.nc</c>.</summary>
    public string? ChecksumExtension { get; set; }

    /// <summary>The one horizontal grid that is allowed.</summary>
    public CommonGrid? Grid { get; set; }

    /// <summary>Set where time is a start date and lead times, and a file holds one ensemble member.</summary>
    public ForecastSpec? Forecast { get; set; }
}

/// <summary>A global grid of square cells, whose edges include the South Pole and the prime meridian.</summary>
internal sealed class CommonGrid
{
    public double Step { get; set; }

    /// <summary>A recipe may keep another grid, which is then a warning.</summary>
    public bool Waivable { get; set; }
}

internal sealed class ForecastSpec
{
    /// <summary>The dimension along which the steps run.</summary>
    public string Dimension { get; set; } = "";

    /// <summary>The global attribute that holds the start date.</summary>
    public string StartAttribute { get; set; } = "";

    /// <summary>The facet, and the text variable, that names the ensemble member.</summary>
    public string Member { get; set; } = "";

    public int MemberLength { get; set; }

    /// <summary>A cell method over an interval must state the model's sampling step.</summary>
    public bool NeedsInterval { get; set; }
}

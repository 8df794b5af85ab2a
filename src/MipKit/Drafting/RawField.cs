using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

internal enum Footprint
{
    Map,
    Site,
    Zonal,
    GlobalMean,
}

/// <summary>A variable or a column of the raw files, with what they show beyond its metadata.</summary>
/// <param name="Field">As the first file has it.</param>
/// <param name="Paths">All the files that have it.</param>
internal sealed record RawField(Field Field, IReadOnlyList<string> Paths)
{
    /// <summary>A single cell that is so many degrees high stands for the globe.</summary>
    private const double PoleToPole = 170;

    public Domain Source => Field.Domain;

    public string Name => Field.Name;

    /// <summary>What a recipe's "from" calls it.</summary>
    public string From
    {
        get => field ?? Name;
        init;
    }

    /// <summary>Reports what its format refuses, and adds what the format says in the recipe's stead.</summary>
    public Func<PlanContext, PlanContext> Reviewed { get; init; } = context => context;

    public string? StandardName => Field.StandardName is "unknown" ? null : Field.StandardName;

    public string? LongName => Field.Variable.Attributes.Text("long_name");

    public string? Units => Field.Variable.Attributes.Text("units");

    public NcVariable? Time => Source.Time;

    public NcVariable? Levels => Source.Levels;

    public NcDimension? Members => Source.Members;

    public NcVariable? Latitude => Source.Grid.Latitude;

    public NcVariable? Longitude => Source.Grid.Longitude;

    /// <summary>Null for a fixed field, and where the files do not show it.</summary>
    public Period? Step { get; init; }

    /// <summary>For a station table, the lines of "station" that its rows call for.</summary>
    public JsonObject? Station { get; init; }

    public bool HasSeveralSites { get; init; }

    /// <summary>A station table has a stamp for each row, with a time of day, and no start or end.</summary>
    public bool HasBareStamps { get; init; }

    public IReadOnlyList<double> LikelyMarkers { get; init; } = [];

    /// <summary>A column holds nothing but missing values.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>For a field without a time coordinate: the same, with the dates that its file has elsewhere.</summary>
    public RawField? Dated { get; init; }

    /// <summary>Set in such a field.</summary>
    public DateSearch? Dates { get; init; }

    /// <summary>Its times are only the months 1 to 12, as those of a climatology may be.</summary>
    public bool HasBareMonths => Field.Time?.Sources[0] is { IsClimatology: true, NamedPeriod: not null };

    /// <summary>What the draft says of its times, so that they can be read.</summary>
    public VariableRecipe TimeSettings => HasBareMonths ? BareMonths(Time!) : new() { TimeFrom = Dates?.Likeliest };

    public bool HasTime => Time is not null || Dates is not null;

    /// <summary>It is one value a step at each site, so "average" can bring it to a longer step.</summary>
    public bool CanBeAveraged =>
        Station is not null
        || (Footprint == Footprint.Site && Levels is null && Members is null && HasTime && Step?.Months == 0);

    public bool IsClimatology => Time?.Attributes.Has("climatology") == true || HasBareMonths;

    /// <summary>The realms that the file names for itself.</summary>
    public string[] Realms => (Attribute("realm") ?? Attribute("modeling_realm")).Words();

    /// <summary>The values of its scalar coordinates of text, such as an area type.</summary>
    public List<string> Labels =>
        field ??= [
            .. Source
                .Coordinates.Where(each => each.Type.IsText() && Source.Extent(each).Count == 0)
                .SelectMany(Source.Dataset.ReadText),
        ];

    /// <summary>It has a depth below the surface of the sea or the land.</summary>
    public bool LiesAtDepth =>
        Source
            .OfKind(CoordinateKind.Vertical)
            .Any(level =>
                level.Attributes.Text("standard_name") is "depth"
                || level.BaseName.StartsWith("depth", StringComparison.OrdinalIgnoreCase)
                || (
                    level.Attributes.Text("positive")?.ToLowerInvariant() == "down"
                    && UnitSpelling.Conversion(level.Attributes.Text("units") ?? "1", "m") is not null
                )
            );

    public bool LiesAtOnePressure =>
        Levels is null
        && Source
            .OfKind(CoordinateKind.Vertical)
            .Any(level => CoordinateKinds.IsPressure(level.Attributes.Text("units")));

    /// <summary>Its cell methods say that each value is a mean, a sum or the like.</summary>
    public bool IsOverPeriods => CellMethods.Along(Field.CellMethods, "time") is not (null or "point");

    public bool IsInstant =>
        CellMethods.Along(Field.CellMethods, "time") == "point"
        || (Source.Variable.Attributes.Text("GRIB_stepType") == "instant" && Step?.MeanMilliseconds < CfDate.Day);

    public Footprint Footprint =>
        (Latitude?.Length > 1, Longitude?.Length > 1) switch
        {
            (true, false) => Footprint.Zonal,
            (false, false) when ReachesBothPoles => Footprint.GlobalMean,
            (false, false) when !Source.Variable.Dimensions.Any(MayBeHorizontal) => Footprint.Site,
            _ => Footprint.Map,
        };

    /// <summary>The years are asked for, so any will do here.</summary>
    public static VariableRecipe BareMonths(NcVariable months) =>
        new()
        {
            TimeUnits = "MM",
            Climatology = (2001, 2010),
            Axes = new Dictionary<string, AxisRecipe> { ["time"] = new() { From = months.Name } },
        };

    public bool IsFinerThan(VariableEntry entry) =>
        CanBeAveraged && Step?.MeanMilliseconds < entry.Frequency?.Step?.MeanMilliseconds;

    /// <summary>A global attribute of the first file.</summary>
    public string? Attribute(string name) => Source.Dataset.Header.Attributes.Text(name);

    private bool ReachesBothPoles =>
        Latitude is not null
        && Source.Resolve(Latitude.Attributes.Text("bounds"), Latitude) is { } bounds
        && Source.Values(bounds) is [var a, var b]
        && Math.Abs(a - b) > PoleToPole;

    private bool MayBeHorizontal(NcDimension dimension) =>
        dimension.Length != 1
        && dimension != Members
        && dimension.Name != Source.TimeDimension
        && !new[] { Time, Levels }.Any(axis => axis?.Dimensions.Contains(dimension) == true);
}

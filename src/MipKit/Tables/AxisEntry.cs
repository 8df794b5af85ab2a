using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>An axis of a table: a dimension with its coordinate, or a scalar coordinate.</summary>
internal sealed class AxisEntry(string key, PropertyList properties)
{
    public string Key { get; } = key;

    public PropertyList Properties { get; } = properties;

    public string OutName => Properties["out_name"] ?? Key;

    public string? StandardName => Properties["standard_name"];

    public string? LongName => Properties["long_name"];

    public string? Units => Properties["units"];

    /// <summary>X, Y, Z, T or null.</summary>
    public string? Axis => Properties["axis"];

    public string? Positive => Properties["positive"];

    public NcType Type => VariableEntry.TypeNamed(Properties["type"]) ?? NcType.Double;

    public bool MustHaveBounds => Properties["must_have_bounds"] == "yes";

    /// <summary>Its bounds are named by a <c>climatology</c> attribute.</summary>
    public bool HasClimatologyBounds => Properties["climatology"] == "yes";

    /// <summary>
    /// Each step spans several years or days. A monthly mean of daily maxima may have climatology bounds too, but its
    /// steps are ordinary months.
    /// </summary>
    public bool IsClimatology => HasClimatologyBounds && Properties["ordinary_steps"] != "yes";

    /// <summary>A dimension whose values only count its items, such as sites.</summary>
    /// <summary>The latitude or longitude of a single site, which tables name as they do single levels.</summary>
    public bool IsOfOneSite => !MustHaveBounds && Key == StandardName + "1";

    public bool IsIndex => Properties["index_only"] is "yes" or "ok" || (Type == NcType.Int && Units is null);

    /// <summary>1 for increasing, -1 for decreasing, and 0 where the table is silent.</summary>
    public int Direction =>
        Properties["stored_direction"] switch
        {
            "increasing" => 1,
            "decreasing" => -1,
            _ => 0,
        };

    /// <summary>The value of a scalar coordinate.</summary>
    public string? Value => Properties["value"];

    public bool IsScalar => Value is not null;

    public IReadOnlyList<double> ScalarBounds => Numbers("bounds_values");

    public IReadOnlyList<double> Requested => Numbers("requested");

    public IReadOnlyList<string> RequestedLabels =>
        [.. Properties["requested"].Words().Select(label => label.TrimEnd(','))];

    /// <summary>Two for each requested value, though some tables list each shared edge once.</summary>
    public IReadOnlyList<double> RequestedBounds
    {
        get
        {
            double[] edges = Numbers("requested_bounds");
            bool sharesEdges = edges.Length > 2 && edges.Length == Requested.Count + 1;
            return sharesEdges
                ? [.. Enumerable.Range(0, Requested.Count * 2).Select(index => edges[(index + 1) / 2])]
                : edges;
        }
    }

    /// <summary>How far a value may be from a requested one, relative to it. CMOR's default is a thousandth.</summary>
    public double Tolerance => Properties.Number("tolerance") ?? 1e-3;

    public double? ValidMin => Properties.Number("valid_min");

    public double? ValidMax => Properties.Number("valid_max");

    public IReadOnlyList<(string Term, string Variable)> FormulaTerms => CoordinateKinds.Pairs(Properties["z_factors"]);

    public IReadOnlyList<(string Term, string Variable)> BoundsFormulaTerms =>
        CoordinateKinds.Pairs(Properties["z_bounds_factors"]);

    public CoordinateKind Kind =>
        StandardName switch
        {
            "time" => CoordinateKind.Time,
            "latitude" => CoordinateKind.Latitude,
            "longitude" => CoordinateKind.Longitude,
            "grid_latitude" or "projection_y_coordinate" => CoordinateKind.GridY,
            "grid_longitude" or "projection_x_coordinate" => CoordinateKind.GridX,
            _ => Axis == "T" ? CoordinateKind.Time
            : Axis == "Z" ? CoordinateKind.Vertical
            : CoordinateKind.None,
        };

    public override string ToString() => Key;

    private double[] Numbers(string name) =>
        [.. Properties[name].Words().Select(word => word.TrimEnd(',').ToNumber()).OfType<double>()];
}

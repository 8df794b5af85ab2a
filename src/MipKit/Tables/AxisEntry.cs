using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>An axis of a table: a dimension with its coordinate, or a scalar coordinate.</summary>
internal sealed class AxisEntry(string key, Fields fields)
{
    public string Key { get; } = key;

    public Fields Fields { get; } = fields;

    public string OutName => Fields["out_name"] ?? Key;

    public string? StandardName => Fields["standard_name"];

    public string? LongName => Fields["long_name"];

    public string? Units => Fields["units"];

    /// <summary>X, Y, Z, T or null.</summary>
    public string? Axis => Fields["axis"];

    public string? Positive => Fields["positive"];

    public NcType Type => VariableEntry.TypeNamed(Fields["type"]) ?? NcType.Double;

    public bool MustHaveBounds => Fields["must_have_bounds"] == "yes";

    public bool IsClimatology => Fields["climatology"] == "yes";

    /// <summary>A dimension whose values only count its items, such as sites.</summary>
    public bool IsIndex => Fields["index_only"] is "yes" or "ok" || (Type == NcType.Int && Units is null);

    /// <summary>1 for increasing, -1 for decreasing, and 0 where the table is silent.</summary>
    public int Direction => Fields["stored_direction"] switch { "increasing" => 1, "decreasing" => -1, _ => 0 };

    /// <summary>The value of a scalar coordinate.</summary>
    public string? Value => Fields["value"];

    public bool IsScalar => Value is not null;

    public IReadOnlyList<double> ScalarBounds => Numbers("bounds_values");

    public IReadOnlyList<double> Requested => Numbers("requested");

    public IReadOnlyList<string> RequestedLabels => [.. Fields["requested"].Words().Select(label => label.TrimEnd(','))];

    /// <summary>Two for each requested value, though some tables list each shared edge once.</summary>
    public IReadOnlyList<double> RequestedBounds => Numbers("requested_bounds") is var edges && edges.Length == Requested.Count + 1 && edges.Length > 2
        ? [.. Enumerable.Range(0, Requested.Count * 2).Select(index => edges[(index + 1) / 2])]
        : edges;

    /// <summary>How far a value may be from a requested one, relative to it. CMOR's default is a thousandth.</summary>
    public double Tolerance => Fields.Number("tolerance") ?? 1e-3;

    public double? ValidMin => Fields.Number("valid_min");

    public double? ValidMax => Fields.Number("valid_max");

    public IReadOnlyList<(string Term, string Variable)> FormulaTerms => CoordinateKinds.Pairs(Fields["z_factors"]);

    public IReadOnlyList<(string Term, string Variable)> BoundsFormulaTerms => CoordinateKinds.Pairs(Fields["z_bounds_factors"]);

    public CoordinateKind Kind => StandardName switch
    {
        "time" => CoordinateKind.Time,
        "latitude" => CoordinateKind.Latitude,
        "longitude" => CoordinateKind.Longitude,
        "grid_latitude" or "projection_y_coordinate" => CoordinateKind.GridY,
        "grid_longitude" or "projection_x_coordinate" => CoordinateKind.GridX,
        _ => Axis == "T" ? CoordinateKind.Time : Axis == "Z" ? CoordinateKind.Vertical : CoordinateKind.None,
    };

    public override string ToString() => Key;

    private double[] Numbers(string name) => [.. Fields[name].Words().Select(word => word.TrimEnd(',').ToNumber()).OfType<double>()];
}

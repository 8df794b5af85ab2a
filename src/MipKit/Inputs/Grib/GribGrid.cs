namespace MipKit.Inputs.Grib;

/// <summary>The keys that define a message's grid, and the order in which its values are stored.</summary>
internal sealed class GribGrid
{
    private static readonly string[] Counts = ["numberOfDataPoints", "Ni", "Nj", "N", "scanningMode", "earthIsOblate"];

    private static readonly string[] Angles =
    [
        "latitudeOfFirstGridPointInDegrees",
        "longitudeOfFirstGridPointInDegrees",
        "latitudeOfLastGridPointInDegrees",
        "longitudeOfLastGridPointInDegrees",
        "latitudeOfSouthernPoleInDegrees",
        "longitudeOfSouthernPoleInDegrees",
        "angleOfRotationInDegrees",
        "LoVInDegrees",
        "LaDInDegrees",
        "Latin1InDegrees",
        "Latin2InDegrees",
    ];

    private static readonly string[] Lengths = ["DxInMetres", "DyInMetres"];

    /// <summary>These may differ between messages on one grid.</summary>
    private static readonly string[] Others =
    [
        "iDirectionIncrementInDegrees",
        "jDirectionIncrementInDegrees",
        "ijDirectionIncrementGiven",
        "uvRelativeToGrid",
        "radius",
        "earthMajorAxisInMetres",
        "earthMinorAxisInMetres",
        "earthMajorAxis",
        "earthMinorAxis",
    ];

    private readonly Dictionary<string, double?> numbers;

    public GribGrid(GribHandle keys)
    {
        Type = keys.Text("gridType") ?? GribParameter.Unknown;
        Precision = keys.Edition == 1 ? 1e-3 : 1e-6;
        numbers = Counts.Concat(Angles).Concat(Lengths).Concat(Others).ToDictionary(key => key, keys.Number);
        RowLengths =
            Type == "reduced_gg"
                ? [.. keys.Numbers("pl").Select(length => (int)Math.Clamp(length, 0, ushort.MaxValue))]
                : [];
    }

    /// <summary>ecCodes' gridType.</summary>
    public string Type { get; }

    /// <summary>The degrees to which its angles are rounded.</summary>
    public double Precision { get; }

    /// <summary>The number of points in each row of a reduced grid.</summary>
    public int[] RowLengths { get; }

    public long PointCount => (long)(this["numberOfDataPoints"] ?? 0);

    public long Columns => (long)(this["Ni"] ?? 0);

    public long Rows => (long)(this["Nj"] ?? 0);

    public bool RunsWestward => Scans(0x80);

    public bool RunsNorthward => Scans(0x40);

    public bool IsByColumns => Scans(0x20);

    /// <summary>Every second row, or column, is stored backward.</summary>
    public bool Alternates => Scans(0x10);

    public bool IsStaggered => Scans(0x0F);

    /// <summary>Its vectors' components follow axes that do not point east and north.</summary>
    public bool HasTurnedVectors => Type is "rotated_ll" or "rotated_gg" or "lambert" && this["uvRelativeToGrid"] == 1;

    public double? this[string key] => numbers[key];

    /// <summary>True also for one grid in two editions.</summary>
    public bool IsSameAs(GribGrid other)
    {
        double slack = 1.5 * Math.Max(Precision, other.Precision);
        bool IsNear(string key) =>
            this[key] == other[key]
            || (this[key] - other[key] is { } apart && Math.Abs(Math.IEEERemainder(apart, 360)) <= slack);
        return this == other
            || (
                Type == other.Type
                && Counts
                    .Concat(Lengths)
                    .All(key => this[key] == other[key] || (key == "earthIsOblate" && Type != "lambert"))
                && Angles.All(IsNear)
                && RowLengths.AsSpan().SequenceEqual(other.RowLengths)
            );
    }

    /// <summary>Copies stored values into rows that all run as the first does.</summary>
    public void Arrange(ReadOnlySpan<double> stored, Span<double> rows)
    {
        int length = (int)(IsByColumns ? Rows : Columns);
        (int lineStride, int pointStride) = IsByColumns ? (1, (int)Columns) : (length, 1);
        for (int line = 0; line < stored.Length / length; line++)
        {
            bool isBackward = Alternates && line % 2 == 1;
            for (int point = 0; point < length; point++)
            {
                rows[(line * lineStride) + ((isBackward ? length - 1 - point : point) * pointStride)] = stored[
                    (line * length) + point
                ];
            }
        }
    }

    // Flag table 8 of edition 1, and 3.4 of edition 2.
    private bool Scans(int flag) => ((int)(this["scanningMode"] ?? 0) & flag) != 0;
}

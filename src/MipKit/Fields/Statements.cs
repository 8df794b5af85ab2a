using MipKit.Cf;

namespace MipKit.Fields;

/// <summary>What a recipe says of an input. Each statement outweighs the input's own metadata.</summary>
internal sealed record Statements
{
    public static Statements None { get; } = new();

    public string? Units { get; init; }

    public string? Positive { get; init; }

    public double? ScaleFactor { get; init; }

    public double? AddOffset { get; init; }

    public IReadOnlyList<double> MissingValues { get; init; } = [];

    public (double Least, double Most)? ValidRange { get; init; }

    /// <summary>The field is taken as fixed, so a time dimension is one like any other.</summary>
    public bool IgnoresTime { get; init; }

    public string? TimeVariable { get; init; }

    /// <summary>The units of the time coordinate and of its bounds.</summary>
    public string? TimeUnits { get; init; }

    /// <summary>The units of the time coordinate alone.</summary>
    public string? StampUnits { get; init; }

    public string? Calendar { get; init; }

    /// <summary>A calendar with which the input's must agree, if it has one.</summary>
    public string? ExpectedCalendar { get; init; }

    public string? TimeBoundsVariable { get; init; }

    public bool IgnoresTimeBounds { get; init; }

    /// <summary>The year of times that are only months.</summary>
    public int? ClimatologyYear { get; init; }

    public Known<CfDate>? ForecastStart { get; init; }
}

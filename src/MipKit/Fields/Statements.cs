using MipKit.Cf;

namespace MipKit.Fields;

/// <summary>What a recipe says of an input. Each statement outweighs the input's own metadata.</summary>
internal sealed record Statements
{
    public static Statements None { get; } = new();

    public string? Units { get; init; }

    public string? Positive { get; init; }

    public string? CellMethods { get; init; }

    public double? ScaleFactor { get; init; }

    public double? AddOffset { get; init; }

    public IReadOnlyList<double> MissingValues { get; init; } = [];

    public (double Least, double Most)? ValidRange { get; init; }

    /// <summary>The field is taken as fixed, so a time dimension is one like any other.</summary>
    public bool IgnoresTime { get; init; }

    /// <summary>The time coordinate, or only its dimension.</summary>
    public string? TimeVariable { get; init; }

    public TimeOrigin? TimeFrom { get; init; }

    /// <summary>The numbers of the time coordinate.</summary>
    public IReadOnlyList<double>? TimeValues { get; init; }

    public IReadOnlyList<double>? TimeEdges { get; init; }

    /// <summary>
    /// The step of the table's frequency, by which a named year or month is divided among several steps.
    /// </summary>
    public Period? Step { get; init; }

    /// <summary>The input needs no time coordinate of its own.</summary>
    public bool GivesTimes => TimeFrom is not null || TimeValues is not null;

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

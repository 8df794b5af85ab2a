using MipKit.Cf;

namespace MipKit.Planning;

/// <summary>Where a step lies in the inputs.</summary>
internal readonly record struct StepSource(int Input, int Index);

/// <summary>One step of the output. An instant has its start and end at its stamp.</summary>
/// <param name="Stamp">The time value to write.</param>
/// <param name="Start">The lower bound.</param>
/// <param name="End">The upper bound.</param>
/// <param name="Source">Null for a step that pads a gap.</param>
internal readonly record struct Step(CfDate Stamp, CfDate Start, CfDate End, StepSource? Source)
{
    /// <summary>For a running total: the step whose values are subtracted.</summary>
    public StepSource? Baseline { get; init; }

    /// <summary>The time value that the input gave.</summary>
    public CfDate Original { get; init; } = Stamp;

    public static Step Over(CfDate start, CfDate end, StepSource? source) => new(CfDate.Midpoint(start, end), start, end, source);
}

/// <summary>The output's whole time axis.</summary>
internal sealed record TimePlan(IReadOnlyList<Step> Steps, TimeUnits Units, string CalendarName);

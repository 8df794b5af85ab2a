using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Fields;

/// <summary>One input's time coordinate, as dates.</summary>
/// <param name="CalendarName">The calendar in CF's spelling nearest to the one given.</param>
/// <param name="Bounds">The start and the end of each step in turn; null when there are none.</param>
internal sealed record TimeCoordinate(
    string Path,
    TimeUnits Units,
    Known<string> CalendarName,
    DateList Stamps,
    DateList? Bounds
)
{
    /// <summary>The units as they were spelt.</summary>
    public Known<string>? UnitsText { get; init; }

    /// <summary>The steps are those of a climatology: by their bounds (CF 7.4), or as months without years.</summary>
    public bool IsClimatology { get; init; }

    /// <summary>The rounding error of the stored numbers, in milliseconds.</summary>
    public double Precision { get; init; }

    /// <summary>
    /// What the input says of each step's start and end, where that is not taken as its bounds. It is still evidence of
    /// the period that a stamp stands for.
    /// </summary>
    public DateList? Coverage { get; init; }

    /// <summary>Where each stamp lies in its period, if the name of its attribute or variable says so.</summary>
    public StampPosition? MarkedAs { get; init; }

    /// <summary>For numbers such as YYYYMM: the period that each names.</summary>
    public Period? NamedPeriod { get; init; }
}

/// <summary>Where a step lies among a timeline's sources.</summary>
internal readonly record struct StepSource(int Input, int Index);

/// <summary>One time step. An instant has its start and its end at its stamp.</summary>
/// <param name="Source">Null for a step whose values are all missing.</param>
internal readonly record struct Step(CfDate Stamp, CfDate Start, CfDate End, StepSource? Source)
{
    /// <summary>For a running total: the step whose values are subtracted.</summary>
    public StepSource? Baseline { get; init; }

    /// <summary>The time value that the input gave.</summary>
    public CfDate Original { get; init; } = Stamp;

    public static Step Over(CfDate start, CfDate end, StepSource? source) =>
        new(CfDate.Midpoint(start, end), start, end, source);
}

/// <summary>A field's time steps, and the coordinates from which they come.</summary>
/// <param name="Sources">One for each input.</param>
/// <param name="Steps">Mostly a view of the sources, since there may be millions.</param>
internal sealed record Timeline(IReadOnlyList<TimeCoordinate> Sources, IReadOnlyList<Step> Steps)
{
    /// <summary>The source of the first step that has one, whose epoch and calendar stand for all.</summary>
    public TimeCoordinate Earliest
    {
        get => field ?? Sources[Steps.FirstOrDefault(step => step.Source is not null).Source?.Input ?? 0];
        init;
    }

    /// <summary>The steps as the coordinates give them, end to end.</summary>
    public static Timeline Of(params IReadOnlyList<TimeCoordinate> sources) =>
        new(sources, sources.Select(StepsOf).Concatenated());

    public string Where(Step step) => $"index {step.Source!.Value.Index} of {Sources[step.Source.Value.Input].Path}";

    private static IReadOnlyList<Step> StepsOf(TimeCoordinate time, int input) =>
        new ComputedList<Step>(time.Stamps.Count, index =>
            time.Bounds is { } bounds
                ? new(time.Stamps[index], bounds[2 * index], bounds[(2 * index) + 1], new(input, index))
                : new(time.Stamps[index], time.Stamps[index], time.Stamps[index], new(input, index))
        );
}

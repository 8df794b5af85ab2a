using System.Text.Json.Serialization;
using MipKit.Cf;
using MipKit.Checking.Data;

namespace MipKit.Checking;

/// <summary>
/// All that is learnt from one file. Plain data, so that it can come from another process or machine.
/// </summary>
/// <param name="Standard">Null where none was told.</param>
/// <param name="Findings">Those that need no other file.</param>
internal sealed record FileResult(string Path, string? Standard, IReadOnlyList<Finding> Findings)
{
    /// <summary>Further paths that lead to it, as where a later version links to an unchanged file.</summary>
    public IReadOnlyList<string>? Aliases { get; init; }

    /// <summary>Where the tables come from, and their version.</summary>
    public string? Tables { get; init; }

    public FileTraits? Traits { get; init; }

    public Picture? Picture { get; init; }
}

/// <summary>What is compared between files. A trait that is at fault within the file is null.</summary>
/// <param name="Series">The file's name without its time range, as its attributes give it.</param>
/// <param name="Time">Null without a time axis that can be read.</param>
internal sealed record FileTraits(
    string Series,
    long Bytes,
    string? TrackingId,
    string? Units,
    GridTraits? Grid,
    Coverage? Time
)
{
    /// <summary>Null for a field that neither names a cell measure nor is one.</summary>
    public MeasureTraits? Measures { get; init; }

    public LabelledGrid? Label { get; init; }
}

/// <summary>What pairs a field with the files of its cell measures.</summary>
/// <param name="Run">The source, the experiment and the grid's label, which they share.</param>
/// <param name="Variable">The field's name.</param>
/// <param name="Named">The cell measures that it names and does not hold, with blanks between them.</param>
internal sealed record MeasureTraits(string Run, string Variable, string Named);

/// <summary>The time that a file covers, in <see cref="CfDate.Milliseconds"/>.</summary>
/// <param name="Units">The time units, in one spelling.</param>
/// <param name="First">The middle of the first step.</param>
/// <param name="Last">The middle of the last step.</param>
/// <param name="Start">The first bound, or else the first stamp.</param>
/// <param name="End">The last bound, or else the last stamp.</param>
/// <param name="StepMonths">The step; both parts are 0 where it is not known.</param>
/// <param name="StepMilliseconds">The step, if it is of fixed length.</param>
/// <param name="IsClimatology">Climatologies of one dataset may overlap.</param>
internal sealed record Coverage(
    string Calendar,
    string Units,
    long First,
    long Last,
    long Start,
    long End,
    int StepMonths,
    double StepMilliseconds,
    bool IsClimatology
)
{
    [JsonIgnore]
    public Period? Step => StepMonths > 0 || StepMilliseconds > 0 ? new(StepMonths, StepMilliseconds) : null;

    /// <summary>The year with its fraction, by which dates of different calendars can be ordered and drawn.</summary>
    public static double Year(CfDate date)
    {
        CfDate start = CfDate.Of(date.Calendar, date.Date.Year);
        return date.Date.Year + ((double)(date - start) / (start.AddMonths(12) - start));
    }

    public CfDate Date(long milliseconds) => new(CfCalendar.Parse(Calendar)!, milliseconds);
}

using MipKit.Cf;
using MipKit.Drs;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Support;

namespace MipKit.Rewriting.Continuing;

/// <summary>
/// Fits one member's planned field to the files that its dataset already has. None of those is changed.
/// </summary>
/// <param name="existing">In time order.</param>
internal sealed class Joint(
    FieldPlan plan,
    IReadOnlyList<string> existing,
    RewriteJob job,
    DateTimeOffset now,
    Action<string> reading
)
{
    private const string AsBefore =
        "Give the recipe and the grid that made the dataset; or write it all again, under another --dataset-version.";

    private readonly Report report = plan.Context.Report;
    private readonly string last = existing[^1];

    /// <summary>Where the existing files end.</summary>
    public CfDate? End { get; private set; }

    /// <summary>The files for the steps that the dataset lacks; none after an error.</summary>
    /// <param name="keepsEpoch">The recipe states no time units of its own.</param>
    public IReadOnlyList<PlannedFile> FilesAfter(string version, bool keepsEpoch)
    {
        reading(last);
        using IOpenFile earlier = IOpenFile.OpenQuickly(last);
        if (TimeOf(earlier) is not { } before || TimeOfFirst() is not { } first)
        {
            return Refuse("its time coordinate cannot be read", "Run mipkit check on the dataset.");
        }

        Timeline time = plan.Field.Time!;
        TimeUnits units = before.Sources[0].Units;
        if (units.Calendar != time.Earliest.Units.Calendar)
        {
            return Refuse(
                $"its calendar is {before.Sources[0].CalendarName.Value}, "
                    + $"and the input's is {time.Earliest.CalendarName.Value}",
                AsBefore
            );
        }

        if (time.Steps[0].End <= first.Steps[0].Start && time.Steps[0].Stamp < first.Steps[0].Stamp)
        {
            return Refuse(
                $"it starts at {first.Steps[0].Start}, and the input earlier, at {time.Steps[0].Start}",
                "Leave out the earlier input; or write it all again, under another --dataset-version."
            );
        }

        Step final = before.Steps[^1];
        End = final.End;
        IReadOnlyList<Step> later = time.Steps.At(
            Indices.Where(time.Steps.Count, at => time.Steps[at].End > final.End + CfDate.Second)
        );
        Timeline rest = time with
        {
            Steps = later.Count > 0 ? later : [time.Steps[^1]],
            Earliest = keepsEpoch ? time.Earliest with { Units = units } : time.Earliest,
        };
        if (later.Count > 0 && (!IsOpen(version) || !Meets(before.Steps, later[0])))
        {
            return [];
        }

        IReadOnlyList<PlannedFile> files = SeriesPlanner
            .FilesOf(plan with { Field = plan.Field with { Time = rest } }, now, _ => { })
            ?.Files
            ?? [];
        return files is [var next, ..] && Agrees(earlier, next) && later.Count > 0 ? files : [];
    }

    /// <summary>For a field without time, which is never written a second time.</summary>
    public void VerifySameAs(PlannedFile planned)
    {
        reading(last);
        using IOpenFile earlier = IOpenFile.OpenQuickly(last);
        Agrees(earlier, planned);
    }

    private static Timeline? TimeOf(IDataset file) =>
        file.Header.Variables.Find(each => each is { IsAlongTime: true, IsCoordinateVariable: true }) is { } axis
        && FieldReader.Read(file, axis, Policy.Strict).Time is { Steps.Count: > 0 } time
            ? time
            : null;

    private Timeline? TimeOfFirst()
    {
        reading(existing[0]);
        using IOpenFile first = IOpenFile.OpenQuickly(existing[0]);
        return TimeOf(first);
    }

    private bool IsOpen(string version)
    {
        if (!PublishedVersion.Holds(last, version))
        {
            return true;
        }

        string folder = Path.GetDirectoryName(last)!;
        string copy = Shell.Quote(Path.Combine("work", Path.GetRelativePath(job.OutputFolder, folder)));
        Refuse(
            $"its version {version} has been published, and is never altered",
            "Continue in the folder that rewrite wrote, and publish the result as a new version with organize. "
                + "If that folder is gone, use --out work after: "
                + $"mkdir -p {copy} && cp -L {Shell.Quote(folder)}/*.nc {copy}"
        );
        return false;
    }

    private bool Meets(IReadOnlyList<Step> before, Step next)
    {
        Step final = before[^1];
        CfDate? expected =
            final.Start != final.End ? final.End
            : plan.Context.Entry.Frequency?.Step is { } period ? period.After(final.Stamp)
            : before.Count > 1 ? final.Stamp + (final.Stamp - before[^2].Stamp)
            : null;

        // Monthly instants need not fall on one day of the month.
        double slack =
            final.Start == final.End && plan.Context.Entry.Frequency?.Step?.Months > 0 ? 4 * CfDate.Day : CfDate.Second;
        if (expected is not { } start || Math.Abs(next.Start - start) <= slack)
        {
            return true;
        }

        Refuse(
            $"its next step starts at {start}, and the first new one of the input at {next.Start}",
            next.Start < start
                ? AsBefore
                : $"Add the input that holds the time from {start}. A running total needs the total at that time too."
        );
        return false;
    }

    private bool Agrees(IOpenFile earlier, PlannedFile next)
    {
        string? difference = Continuation.DifferenceOfSequel(earlier, next, plan.Context.Encoding)
            ?? next.Variables.Where(each =>
                    each.Steps is null
                    && !EarlierValues.AreThoseOf(each, earlier, job.OutputFolder, () => reading(last))
                )
                .Select(each => $"the values of '{each.Target.Name}' differ")
                .FirstOrDefault();
        if (difference is not null)
        {
            Refuse(difference, AsBefore);
        }

        return difference is null;
    }

    private IReadOnlyList<PlannedFile> Refuse(string reason, string remedy)
    {
        report.Error(Codes.Output, last, $"The dataset cannot be continued, since {reason}.", remedy);
        return [];
    }
}

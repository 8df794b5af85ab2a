using MipKit.Fields;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Support;

namespace MipKit.Writing;

/// <summary>The plan of a file that a program writes, and how it is named and finished.</summary>
internal sealed class AppendedFile : IDisposable
{
    private readonly WriterOptions options;
    private readonly FieldPlan plan;
    private readonly IAppendedTimes? announced;
    private readonly string earlierStamp;
    private readonly DateTimeOffset now = DateTimeOffset.UtcNow;

    /// <param name="earlier">The file to continue, which is then this object's to close.</param>
    /// <exception cref="MipKitException">The description is refused.</exception>
    public AppendedFile(
        WriterOptions options,
        InputSeries series,
        VariableDescription variable,
        NetCdfFile? earlier,
        CancellationToken cancellation
    )
    {
        (this.options, Earlier, Context) = (options, earlier, series.Context);
        earlierStamp = earlier is null ? "" : NetCdfSource.StampOf(earlier.Path);
        SeriesPlanner planner = new(series, now, _ => cancellation.ThrowIfCancellationRequested());
        if (variable.UnlimitedTime is { } scale)
        {
            plan = planner.PlanField(leavesTimeOpen: true) ?? throw Report.Refusal();
            TimeCoordinate? before = earlier is null ? null : TimeOf(earlier);
            if (options.Times is { } policy)
            {
                Times = new StatedTimes(plan, policy, before);
                announced = earlier is null ? StatedTimes.Announce(plan, policy) : null;
            }
            else
            {
                VerifyTimeCanStayOpen();
                Times = new AppendedTimes(plan, scale, before);
            }

            Layout = earlier is null ? LayOut(announced ?? Times, Report) : Continued(earlier);
        }
        else
        {
            SeriesPlan planned = planner.PlanFiles(isOneFile: true) ?? throw Report.Refusal();
            (plan, Layout) = (planned.Plan, planned.Files[0]);
            VerifyStepsAreAsGiven(planned, variable.StepCount);
            options.Amend(Layout);
        }

        Path = options.PathOf(Layout);
        if (Times is null || announced is not null)
        {
            VerifyPathIsFree();
        }
    }

    public PlanContext Context { get; }

    /// <summary>The file as far as it is known at the start.</summary>
    public PlannedFile Layout { get; }

    /// <summary>Null where the times were all given at the start.</summary>
    public IAppendedTimes? Times { get; }

    public NetCdfFile? Earlier { get; }

    public string Path { get; private set; }

    /// <summary>The path after which the file is named while it grows.</summary>
    public string WorkingPath => Path + options.WorkingSuffix;

    private Report Report => Context.Report;

    private bool IsEarlierFile => Earlier is not null && RealPath.Of(Earlier.Path) == RealPath.Of(Path);

    /// <summary>Ask once the file's lock is held: until then, another run could still continue the same file.</summary>
    /// <exception cref="SetupException">One has done so.</exception>
    public void VerifyEarlierIsStillThere()
    {
        if (Earlier is not null && (earlierStamp == "" || NetCdfSource.StampOf(Earlier.Path) != earlierStamp))
        {
            throw new SetupException(
                $"{Earlier.Path}: another run has continued or removed this file meanwhile. Reopen the new one."
            );
        }
    }

    /// <summary>The file with all the steps that have been appended, which settles its path.</summary>
    /// <exception cref="MipKitException">A file has that path.</exception>
    public PlannedFile Whole()
    {
        if (Times is null)
        {
            return Layout;
        }

        // With fewer steps than were announced, the chunks are still those that the file was defined with.
        PlannedFile whole = LayOut(Times, Report);
        foreach (NcVariable variable in whole.Dataset.Header.Variables)
        {
            variable.Storage = Layout.Dataset.Header.Variable(variable.Name)!.Storage;
        }

        Path = options.PathOf(whole);
        VerifyPathIsFree();
        return whole;
    }

    /// <summary>Gives the file its time axis and name. The one that it continues goes, if it lies beside it.</summary>
    /// <exception cref="MipKitException">The values are refused.</exception>
    public void Complete(OutputFile output, PlannedFile whole)
    {
        foreach (IValueReview review in plan.Field.Reviews)
        {
            review.Judge(Report);
        }

        ThrowIfRefused();
        bool replacesEarlier = IsEarlierFile;
        bool overwrites = options.Overwrite || replacesEarlier;
        if (options.Recoding is { } recoding)
        {
            using PendingFile recoded = new(Path);
            using PendingFile usual = new(WorkingPath + ".whole");
            CompleteAs(usual.Temporary, output, whole, overwrites: true);
            NetCdfWriter.Recode(usual.Temporary, recoded.Temporary, Context.Entry.OutName, recoding);
            recoded.Commit(overwrites);
        }
        else
        {
            CompleteAs(Path, output, whole, overwrites);
        }

        if (Earlier is not null && !replacesEarlier && RealFolder(Earlier.Path) == RealFolder(Path))
        {
            DiskFault.Guard(Earlier.Path, () =>
            {
                File.Delete(Earlier.Path);
                if (Context.Encoding.ChecksumPath(Earlier.Path) is { } checksum)
                {
                    File.Delete(checksum);
                }
            });
        }
    }

    public void Dispose() => Earlier?.Dispose();

    private static string RealFolder(string path) => RealPath.Of(System.IO.Path.GetDirectoryName(path)!);

    private void CompleteAs(string path, OutputFile output, PlannedFile whole, bool overwrites)
    {
        if (!output.Complete(whole, path, overwrites, Path))
        {
            throw Report.Refusal();
        }
    }

    private PlannedFile LayOut(IAppendedTimes times, Report report)
    {
        FieldPlan soFar = times.PlanAll(report) ?? throw report.Refusal();
        FileLayout layout = new(soFar, plan.Members[0], now)
        {
            IsOpenEnded = announced is null,
            EarlierChanges = Earlier?.Header.Attributes.Text(Context.Encoding.ChangesAttribute),
        };
        PlannedFile file = layout.Build() ?? throw report.Refusal();
        options.Amend(file);
        return file;
    }

    private TimeCoordinate TimeOf(NetCdfFile earlier)
    {
        NcVariable variable = earlier.Header.Variable(Context.Entry.OutName)
            ?? throw Continuation.Refusal(earlier.Path, $"it has no variable '{Context.Entry.OutName}'");
        return FieldReader.Read(earlier, variable, Policy.Strict).Time?.Sources[0]
            ?? throw Continuation.Refusal(earlier.Path, "it has no time coordinate that can be read");
    }

    // What is said of the earlier steps alone is no part of this run's report.
    private PlannedFile Continued(NetCdfFile earlier)
    {
        PlannedFile layout = LayOut(Times!, new() { Tolerates = Report.Tolerates });
        Continuation.Verify(earlier, layout, Context.Encoding);
        return layout;
    }

    private void VerifyTimeCanStayOpen()
    {
        VariableRecipe settings = Context.Settings;
        if (Context.TimeAxis is null || (Context.TimeAxis.MustHaveBounds && Context.Entry.Frequency?.Step is null))
        {
            Report.Error(
                Codes.Steps,
                OutputDataset.Origin,
                $"{Context.Entry} has no time step of a known length, so its times cannot come one by one.",
                $"Describe them all at the start, with {nameof(Coordinate)}.{nameof(Coordinate.Time)}, "
                    + "or for a fixed field not at all."
            );
        }
        else if (
            plan.Members.Count > 1
            || settings.SplitYears is not null
            || settings.Period is not null
            || settings.Accumulation == Accumulation.SinceStart
        )
        {
            Appendable.Refuse(Report);
        }

        ThrowIfRefused();
    }

    private void VerifyStepsAreAsGiven(SeriesPlan planned, int givenSteps)
    {
        if (planned.Files.Count > 1 || plan.Field.Steps.Count != givenSteps)
        {
            Appendable.Refuse(Report);
        }
        else if (plan.Field.Time is { } time)
        {
            Appendable.Verify(time.Steps, Timeline.Of(time.Sources).Steps, Report);
        }

        ThrowIfRefused();
    }

    // The refusal is no part of the file's report, since the caller may move the other file and try again.
    private void VerifyPathIsFree()
    {
        if (System.IO.Path.Exists(Path) && !options.Overwrite && !IsEarlierFile)
        {
            Report clash = new();
            clash.Error(Codes.Output, Path, "The file exists.", options.RemedyForClash);
            throw clash.Refusal();
        }
    }

    private void ThrowIfRefused()
    {
        if (Report.HasErrors)
        {
            throw Report.Refusal();
        }
    }
}

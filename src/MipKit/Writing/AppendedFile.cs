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
    private readonly OutputDataset dataset;
    private readonly string folder;
    private readonly string version;
    private readonly FieldPlan plan;
    private readonly DateTimeOffset now = DateTimeOffset.UtcNow;

    /// <param name="earlier">The file to continue, which is then this object's to close.</param>
    /// <exception cref="MipKitException">The description is refused.</exception>
    public AppendedFile(
        OutputDataset dataset,
        InputSeries series,
        VariableDescription variable,
        NetCdfFile? earlier,
        CancellationToken cancellation
    )
    {
        (this.dataset, Earlier, Context) = (dataset, earlier, series.Context);
        (folder, version) = (System.IO.Path.GetFullPath(dataset.OutputFolder), dataset.DatedVersion);
        SeriesPlanner planner = new(series, now, _ => cancellation.ThrowIfCancellationRequested());
        if (variable.UnlimitedTime is { } scale)
        {
            plan = planner.PlanField(leavesTimeOpen: true) ?? throw Report.Refusal();
            VerifyTimeCanStayOpen();
            Times = new(plan, scale, earlier is null ? null : TimeOf(earlier));
            Layout = earlier is null ? LayOut(Report) : Continued(earlier);
        }
        else
        {
            SeriesPlan planned = planner.PlanFiles(isOneFile: true) ?? throw Report.Refusal();
            (plan, Layout) = (planned.Plan, planned.Files[0]);
            VerifyStepsAreAsGiven(planned, variable.StepCount);
        }

        Path = Layout.Name.PathIn(folder, version);
        if (Times is null)
        {
            VerifyPathIsFree();
        }
    }

    public PlanContext Context { get; }

    /// <summary>The file as far as it is known at the start.</summary>
    public PlannedFile Layout { get; }

    /// <summary>Null where the times were all given at the start.</summary>
    public AppendedTimes? Times { get; }

    public NetCdfFile? Earlier { get; }

    public string Path { get; private set; }

    private Report Report => Context.Report;

    private bool IsEarlierFile => Earlier is not null && RealPath.Of(Earlier.Path) == RealPath.Of(Path);

    /// <summary>The file with all the steps that have been appended, which settles its path.</summary>
    /// <exception cref="MipKitException">A file has that path.</exception>
    public PlannedFile Whole()
    {
        if (Times is null)
        {
            return Layout;
        }

        PlannedFile whole = LayOut(Report);
        Path = whole.Name.PathIn(folder, version);
        VerifyPathIsFree();
        return whole;
    }

    /// <summary>Gives the file its time axis and name. The one that it continues goes, if it lies beside it.</summary>
    /// <exception cref="MipKitException">The values are refused.</exception>
    public void Complete(OutputFile output, PlannedFile whole)
    {
        bool replacesEarlier = IsEarlierFile;
        if (!output.Complete(whole, Path, dataset.Overwrite || replacesEarlier))
        {
            throw Report.Refusal();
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

    private PlannedFile LayOut(Report report)
    {
        FieldPlan soFar = Times!.PlanAll(report) ?? throw report.Refusal();
        FileLayout layout = new(soFar, plan.Members[0], now)
        {
            IsOpenEnded = true,
            EarlierChanges = Earlier?.Header.Attributes.Text(Context.Encoding.ChangesAttribute),
        };
        return layout.Build() ?? throw report.Refusal();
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
        PlannedFile layout = LayOut(new());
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
        if (System.IO.Path.Exists(Path) && !dataset.Overwrite && !IsEarlierFile)
        {
            Report clash = new();
            string remedy = $"Set {nameof(dataset.Overwrite)}, or choose another {nameof(dataset.Version)}.";
            clash.Error(Codes.Output, Path, "The file exists.", remedy);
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

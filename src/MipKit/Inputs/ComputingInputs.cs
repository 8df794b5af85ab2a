using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Computing;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Inputs;

/// <summary>Opens the operands and the grids of one entry that is computed.</summary>
internal sealed class ComputingInputs(InputProgress progress) : IComputingInputs, IDisposable
{
    private readonly List<OpenSource> open = [];

    /// <summary>The entry with its frequency, which the input may have to give; null after an error.</summary>
    public PlanContext? WithFrequency(PlanContext context)
    {
        if (context.Standard.OpenEntries is null || context.Entry.Frequency is not null)
        {
            return context;
        }

        (VariableRecipe settings, Computation asked) = (context.Settings, context.Settings.Computation);
        if (asked is { Resample: false, Expression: null })
        {
            return EntryFor(context) is { } entry ? context with { Entry = entry } : null;
        }

        // The first operand that has steps shows them.
        foreach (string name in asked.Resample ? [] : asked.Expression!.Names.Except(asked.Constants.Keys))
        {
            VariableRecipe own = asked.With.TryGetValue(name, out RecipeNode? node)
                ? OperandEntries.Of(settings, node)
                : OperandEntries.Plain(settings);
            if (EntryFor(context with { Settings = own with { From = own.From ?? name }, Report = new() }) is { } entry)
            {
                context.Report.Changed($"took the frequency {entry.Frequency} from the input's steps");
                return context with { Entry = entry };
            }
        }

        context.RecipeError(
            Codes.RecipeValue,
            $"The frequency of {context.Entry} is not stated, "
                + $"and {(asked.Resample ? "the steps are to be resampled to it" : "no operand shows it")}.",
            Remedy.SetAtTop(RecipeSetting.ToFillIn("frequency", context.Standard.Fact("frequency")?.About))
        );
        return null;
    }

    public (PlanContext Context, IReadOnlyList<Field> Fields) Read(PlanContext context)
    {
        InputSeries series = SeriesOf(context);
        SeriesReader reader = new(series, new(series.Context, leavesTimeOpen: false));
        Field At(int index)
        {
            progress.Working();
            return reader.TryRead(series.Sources[index]) ?? throw new PlanStoppedException();
        }

        return (series.Context, new ComputedList<Field>(series.Sources.Count, At));
    }

    public string? Absence(PlanContext context)
    {
        PlanContext trial = context with { Report = new() };
        try
        {
            _ = Read(trial).Fields[0];
        }
        catch (PlanStoppedException)
        {
            // Any other fault shows again when the variable is read.
        }

        return trial
            .Report.Findings.FirstOrDefault(finding => finding is { Rule: Codes.Variable, Severity: Severity.Error })
            ?.Message;
    }

    public IDataset DatasetAt(string path)
    {
        open.Add(new NetCdfSource(Path.GetFullPath(path), progress.Opening, isOneOfMany: false).Open());
        return open[^1].Dataset;
    }

    public void Dispose() => open.ForEach(source => source.Dispose());

    private VariableEntry? EntryFor(PlanContext context)
    {
        try
        {
            return InputFrequency.Settle(SeriesOf(context))?.Context.Entry;
        }
        catch (PlanStoppedException)
        {
            return null;
        }
    }

    private InputSeries SeriesOf(PlanContext context)
    {
        IReadOnlyList<string> paths = InputPaths.Expand(context.Settings.Inputs, context.Report);
        context.StopIfFaulty();
        if (paths.Count == 0)
        {
            throw context.Stop(
                Codes.InputFile,
                null,
                $"No input is named for '{context.Settings.From ?? context.Entry.OutName}'.",
                Remedy.Set("inputs", "[\"raw/*.nc\"]")
            );
        }

        if (paths.FirstOrDefault(StationTable.IsTable) is { } table)
        {
            throw context.Stop(
                Codes.RecipeKey,
                table,
                "The keys that compute a variable are for gridded input, and this is a station table.",
                "Remove them. To average its rows, give \"station\" the key \"average\"."
            );
        }

        if (context.Settings.OwnKeys.Contains("station") && context.Settings.Station!.Averages)
        {
            throw context.Stop(
                Codes.RecipeKey,
                paths[0],
                "\"average\" of \"station\" would average the operands, not what is computed from them.",
                "Remove it. " + Remedy.Set("resample", "true", "To average the result")
            );
        }

        IReadOnlyList<InputSeries> all = InputFormats.For(paths).Open(context, paths, progress);
        context.StopIfFaulty();
        return all is [var only]
            ? only
            : throw context.Stop(
                Codes.InputFile,
                paths[0],
                $"The inputs hold {all.Count} separate series, and a computation takes one.",
                "Give each series an entry of its own. "
                    + StationRecipe.Set("sites", "[\"<name>\"]", "To take one site of a file")
            );
    }
}

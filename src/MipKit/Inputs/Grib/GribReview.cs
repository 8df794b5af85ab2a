using MipKit.Cf;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>Refuses what would be misread once the messages have become a CF dataset.</summary>
/// <param name="from">What selected the messages.</param>
internal sealed class GribReview(PlanContext context, GribCube cube, string from)
{
    /// <summary>The keys in which two messages for one place most often differ, the likeliest choice first.</summary>
    private static readonly string[] TellingKeys =
    [
        "shortName",
        "expver",
        "indexingDate",
        "dataType",
        "system",
        "method",
        "centre",
        "dataDate",
        "dataTime",
        "startStep",
        "topLevel",
        "bottomLevel",
        "typeOfEnsembleForecast",
        "derivedForecast",
        "productDefinitionTemplateNumber",
        "generatingProcessIdentifier",
        "constituentType",
        "aerosolType",
        "percentileValue",
        "tileIndex",
        "NV",
        "edition",
    ];

    private readonly VariableRecipe settings = context.Settings;
    private readonly GribMessage first = cube.First;
    private readonly string? method = cube.First.Time.Method;

    private string Name => $"'{from}'";

    private bool ResamplesInstants =>
        settings is { Computation.Resample: true, Accumulation: null }
        && cube.Steps is [var one, var next, ..]
        && next.End - one.End < context.Entry.Frequency?.Step?.MeanMilliseconds * 0.9;

    /// <summary>Reports the faults, and gives the context with what the messages say in the recipe's stead.</summary>
    public PlanContext Apply()
    {
        ReviewPlaces();
        ReviewMeaning();
        // An operand, such as a land mask, may be taken at one time.
        if (context.TimeAxis is null || settings.Select.ContainsKey("time"))
        {
            return context;
        }

        ReviewStatistic();
        ReviewTotals();
        if (settings.TimeUnits is not null && settings.OwnKeys.Contains("time_units"))
        {
            Refuse(
                Codes.RecipeKey,
                "\"time_units\" cannot apply, since GRIB gives each message its date.",
                Remedy.Offer("time_units", "null", "Remove it.")
            );
        }

        Accumulation? implied = cube.IsRunning && method == GribTime.Sum ? Accumulation.SinceStart : null;
        return context with
        {
            Settings = settings with { Accumulation = settings.Accumulation ?? implied, TimeUnits = null },
        };
    }

    private void ReviewPlaces()
    {
        if (cube.Clash is var (one, other))
        {
            RefusePair(one, other, "are for the same member, time and level");
        }
        else if (cube.Misfit is var (usual, odd))
        {
            RefusePair(
                usual,
                odd,
                "differ in the start of their time range, in the bounds of their layer, or in their hybrid coefficients"
            );
        }
        else if (!settings.PadGaps && cube.Holes().Take(1).ToList() is [var (member, step, level)])
        {
            string whose = cube.Members.Count > 1 ? $" of member {member}" : "";
            Refuse(
                Codes.Steps,
                $"{Name} has no message{whose} for {step.End} at {level}, though other levels or members have one.",
                "Add the file that holds it, or narrow \"from\" to the levels, members and steps that are complete. "
                    + Remedy.Set("gaps", "\"pad\"", "To write it as missing")
            );
        }
    }

    private void RefusePair(GribMessage one, GribMessage other, string fault)
    {
        using GribHandle former = new(one.Place, withValues: false);
        using GribHandle latter = new(other.Place, withValues: false);
        List<string> keys = [.. TellingKeys.Where(key => former.Text(key) != latter.Text(key))];
        string Narrowed(GribHandle message, string key) =>
            $"\"{new GribSelector(from).With($"{key}={message.Text(key)}")}\"";
        Remedy remedy =
            keys.Find(key => former.Text(key) is not null && latter.Text(key) is not null) is { } telling
                ? Remedy
                    .Set("from", Narrowed(former, telling), $"They differ in {keys.Listed()}. To choose")
                    .Or("from", Narrowed(latter, telling))
            : one.Place.Path == other.Place.Path
                ? "Compare them with grib_dump, and add a key in which they differ to \"from\"."
            : "Give each message once. "
                + Remedy.Set("duplicates", "\"drop\"", "If the files overlap").Or("duplicates", "\"keep_last\"");
        context.Report.Error(
            Codes.Steps,
            null,
            $"Two messages of {Name}, {one.Place} and {other.Place}, {fault}.",
            remedy
        );
    }

    private void ReviewMeaning()
    {
        string? units = first.Parameter.Units;
        if (
            settings.Units is null
            && cube.Messages.FirstOrDefault(each => each.Parameter.Doubt is not null) is { } doubtful
        )
        {
            Refuse(
                Codes.Units,
                $"ecCodes gives {Name} the units {units}, but {doubtful.Parameter.Doubt}.",
                Remedy.Set("units", "\"<the units in the centre's table>\"")
            );
        }
        else if (settings.Units is null && method == GribTime.Sum && units is not null && IsRate(units))
        {
            Refuse(
                Codes.Units,
                $"{Name} is accumulated over time, but ecCodes gives it the units of a rate, {units}.",
                Remedy.Set("units", $"\"{units} s\"", "If the values are amounts, as GRIB has them")
                    + ". "
                    + Remedy.Set("units", $"\"{units}\"", "If they are mean rates")
            );
        }

        if (
            Patterns.Of("eastward|northward").IsMatch(context.Entry.StandardName ?? "")
            && cube.Messages.Any(each => each.Grid.HasTurnedVectors)
        )
        {
            Refuse(
                Codes.Variable,
                $"{Name} is a component along the axes of its {first.Grid.Type} grid (uvRelativeToGrid is 1), "
                    + $"but {context.Entry} is {context.Entry.StandardName}.",
                "Rotate the two components to east and north first, and set uvRelativeToGrid to 0."
            );
        }
    }

    private static bool IsRate(string units) =>
        units.EndsWith("s-1", StringComparison.Ordinal) || units is "W m-2" or "N m-2";

    private void ReviewStatistic()
    {
        string? wanted = CellMethods.Along(context.Entry.CellMethods, "time", "leadtime");
        bool wantsPeriods = context.TimeAxis!.MustHaveBounds;
        bool isUsual = method is null or GribTime.Point or GribTime.Sum or "mean" or "maximum" or "minimum";
        if (
            settings.CellMethods is null
            && method != wanted
            && (!isUsual || (!wantsPeriods && method != GribTime.Point))
        )
        {
            Refuse(
                Codes.Variable,
                $"{Name} is a {method?.Replace('_', ' ') ?? "statistic"} over time (stepType {first.Time.StepType}), "
                    + $"but {context.Entry} has 'time: {wanted}'.",
                "Choose the entry for the input's statistic. "
                    + Remedy.Set("cell_methods", $"\"time: {wanted}\"", "If it is the input's label that is wrong")
            );
        }
        else if (
            wantsPeriods
            && !cube.HasRanges
            && settings is { TimeStamps: null, HasRunningTotals: false }
            && !ResamplesInstants
        )
        {
            // ECMWF codes its totals and many extremes of edition 1 as instants.
            Refuse(
                Codes.Time,
                $"{context.Entry} stands for periods, "
                    + $"but the messages of {Name} give only one time each (stepType {first.Time.StepType}).",
                Remedy.Set("accumulation", "\"since_start\"", "If they are totals since the forecast's start")
                    + "\n"
                    + Remedy.Set("time_stamps", "\"end\"", "If each stands for the period that ends at its time")
                    + "\n"
                    + Remedy.Set("time_stamps", "\"start\"", "If for the one that starts there")
                    + "\n"
                    + Remedy.Set("resample", "true", "If they are instants, several to a period")
            );
        }
    }

    private void ReviewTotals()
    {
        if (!cube.HasRanges)
        {
            return;
        }

        bool isSum =
            (settings.CellMethods is null ? method : CellMethods.Along(settings.CellMethods, "time"))
            is GribTime.Sum
                or GribTime.Point
                or null;
        if (cube.IsRunning && !isSum)
        {
            Refuse(
                Codes.Time,
                $"Each message of {Name} is the {method} since an earlier start, so their periods overlap.",
                "Add to \"from\" the steps that follow one another, such as stepRange=0-6/6-12."
            );
        }
        else if (
            cube.IsRunning
            && cube.Steps.Zip(cube.Steps.Skip(1)).Where(Overlap).Take(1).ToList() is [var (earlier, later)]
        )
        {
            Refuse(
                Codes.Time,
                $"{Name} has a total from {earlier.Start} to {earlier.End}, "
                    + $"and the next from {later.Start} to {later.End}, so one cannot be taken from the other.",
                "Add to \"from\" the steps of each forecast up to the start of the next, such as endStep=6/12."
            );
        }
        else if (!first.Time.HasRange && !cube.IsRunning && cube.Steps.Count > 1)
        {
            Refuse(
                Codes.Time,
                $"The recipe says that {Name} holds running totals, but each message is from a forecast of its own.",
                Remedy
                    .Set("accumulation", "\"per_step\"", "If each forecast starts where the one before ends")
                    .And("time_stamps", "\"end\"")
            );
        }
        else if (settings.HasRunningTotals && !cube.IsRunning && cube.Steps.Count > 1 && !context.RebuildsTimeBounds)
        {
            Refuse(
                Codes.Time,
                $"The recipe says that {Name} holds running totals, but each message has a step range of its own.",
                Remedy.Offer("accumulation", "null", "Remove \"accumulation\". ")
                    + Remedy.Set("time_bounds", "\"rebuild\"", "If it is the step ranges that are wrong")
            );
        }
    }

    private static bool Overlap((GribSpan Earlier, GribSpan Later) pair) =>
        pair.Later.Start != pair.Earlier.Start && pair.Later.Start < pair.Earlier.End;

    private void Refuse(string code, string message, Remedy remedy) =>
        context.Report.Error(code, first.Place.Path, message, remedy);
}

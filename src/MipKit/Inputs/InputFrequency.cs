using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Standards;

namespace MipKit.Inputs;

/// <summary>Takes the frequency from the input's steps, where neither the table nor the recipe gives it.</summary>
internal static class InputFrequency
{
    /// <summary>So many stamps show the step, even of a series with gaps.</summary>
    private const int EnoughStamps = 12;

    /// <summary>The series, with its entry's frequency settled; null after an error.</summary>
    public static InputSeries? Settle(InputSeries series)
    {
        PlanContext context = series.Context;
        if (context.Standard.OpenEntries is null || context.Entry.Frequency is not null)
        {
            return series;
        }

        List<TimeCoordinate> times = [];
        SeriesReader reader = new(series, new(context, leavesTimeOpen: false));
        foreach (
            IFieldSource source in series.Sources.TakeWhile(_ => times.Sum(each => each.Stamps.Count) < EnoughStamps)
        )
        {
            if (reader.TryRead(source) is not { } field)
            {
                return null;
            }

            if (field.Time is null)
            {
                InputTimeReview.Report(context, field);
                return null;
            }

            times.AddRange(field.Time.Sources);
        }

        Period? step = StepOf(times);
        if (step is { } known && OpenEntrySpec.FrequencyOf(known, context.Tables.Vocabulary) is { } frequency)
        {
            context.Report.Changed($"took the frequency {frequency} from the input's steps");
            return series with { Context = context with { Entry = OpenEntries.At(frequency, context) } };
        }

        context.RecipeError(
            Codes.RecipeValue,
            $"The frequency of {context.Entry} is not stated, and "
                + (step is null ? "the input does not show its time step." : $"none has the input's step of {step}."),
            Remedy.SetAtTop(RecipeSetting.ToFillIn("frequency", context.Standard.Fact("frequency")?.About))
        );
        return null;
    }

    private static Period? StepOf(List<TimeCoordinate> times)
    {
        if (times is not [var first, ..])
        {
            return null;
        }

        return first.NamedPeriod
            ?? StepCount.UsualToTheMinute(first.Bounds?.Take(2) ?? [])
            ?? StepCount.UsualToTheMinute(
                times
                    .SelectMany(each => each.Stamps.Take(EnoughStamps))
                    .Where(stamp => stamp.Calendar == first.Units.Calendar)
            );
    }
}

using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>Keeps the steps whose stamps lie from one year, month or day to another.</summary>
internal static class SelectPeriod
{
    /// <exception cref="FormatException">A date is invalid, or no step is left. The message is a clause.</exception>
    public static Field Apply(Field field, string first, string last, Report report)
    {
        IReadOnlyList<Step> steps = field.Steps;
        CfCalendar calendar = steps[0].Stamp.Calendar;
        (CfDate from, CfDate until) = (Span(first, calendar).Start, Span(last, calendar).End);
        IReadOnlyList<Step> kept = steps.At(
            Indices.Where(steps.Count, at => steps[at].Stamp >= from && steps[at].Stamp < until)
        );
        if (kept.Count == 0)
        {
            throw new FormatException(
                $"no step lies in it, since the input runs from {steps[0].Start} to {steps[^1].End}"
            );
        }

        report.Changed($"selected the period {first} to {last}");
        long uncovered = Math.Max(kept[0].Start - from, until - kept[^1].End);
        long spacing = kept.Count > 1 ? kept[1].Stamp - kept[0].Stamp + 1 : long.MaxValue;
        if (uncovered >= Math.Max(kept[0].End - kept[0].Start, spacing))
        {
            report.Warn(
                Codes.Steps,
                null,
                $"The period is {first} to {last}, but the input covers only {kept[0].Start} to {kept[^1].End} of it.",
                "Check that all the input files are there."
            );
        }

        return field.WithSteps(kept);
    }

    /// <summary>The year, month, day or instant that a date names.</summary>
    private static (CfDate Start, CfDate End) Span(string text, CfCalendar calendar)
    {
        bool isDigits = text.All(char.IsAsciiDigit);
        text = isDigits && text.Length == "YYYYMM".Length ? $"{text[..4]}-{text[4..]}" : text;
        CfDate date = CfDate.Parse(text, calendar);
        int parts =
            isDigits && text.Length == "YYYYMMDD".Length
                ? 3
                : text.Split(['-', '/', ' ', 'T'], StringSplitOptions.RemoveEmptyEntries).Length;
        CfDate end = parts switch
        {
            1 => date.AddMonths(12),
            2 => date.AddMonths(1),
            3 => date + CfDate.Day,
            _ => date + 1,
        };
        return (date, end);
    }
}

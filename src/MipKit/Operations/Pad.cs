using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>So many steps are absent after the one at an index.</summary>
internal readonly record struct Gap(int After, long Missing);

/// <summary>Fills gaps in time with steps of missing values.</summary>
internal static class Pad
{
    public static Field Apply(Field field, IReadOnlyList<Gap> gaps, Period period, Report report)
    {
        report.Changed($"padded {gaps.Sum(gap => gap.Missing)} absent steps with missing values");
        IReadOnlyList<Step> steps = field.Steps;
        List<IReadOnlyList<Step>> parts = [];
        int next = 0;
        foreach ((int after, long missing) in gaps)
        {
            Step Padding(int index) =>
                Step.Over(period.After(steps[after].Start, index + 1), period.After(steps[after].End, index + 1), null);

            parts.Add(steps.Part(next, after + 1 - next));
            parts.Add(new ComputedList<Step>((int)missing, Padding));
            next = after + 1;
        }

        parts.Add(steps.Part(next, steps.Count - next));
        return field.WithSteps(parts.Concatenated());
    }
}

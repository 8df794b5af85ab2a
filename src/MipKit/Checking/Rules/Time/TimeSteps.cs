using MipKit.Cf;
using MipKit.Fields;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class TimeSteps()
    : TimeRule(
        "TIM002",
        "Time advances by the frequency, without gaps or repeats",
        "Each step lies one period after the last, counted in the file's calendar. "
            + "A stamp may be anywhere in its period. Below an hour, uneven steps are a warning.",
        "Remove repeated steps, fill gaps with missing values, or choose the table of the data's true frequency."
    )
{
    // Both read the frequency, which this rule may call into doubt.
    public override IReadOnlyList<Type> After => [typeof(RecommendedForms), typeof(BoundsPresent)];

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        DateList stamps = time.Stamps;
        if (
            Indices.Where(stamps.Count, index => stamps[index] <= stamps[index - 1], first: 1) is [var at, ..] backwards
        )
        {
            string fault =
                stamps[at] == stamps[at - 1]
                    ? $"repeats {stamps[at]}"
                    : $"goes back from {stamps[at - 1]} to {stamps[at]}";
            return [Breach(name, $"'{name}' {fault} at index {at}.{AndMore(backwards.Count, "steps")}")];
        }

        if (stamps.Count < 2 || time.IsClimatology)
        {
            return [];
        }

        if (file.Frequency is not { } frequency)
        {
            return [Skip("The frequency is not known for certain.")];
        }

        Period Usual() =>
            Period.Of(
                Enumerable
                    .Range(1, stamps.Count - 1)
                    .Select(index => stamps[index] - stamps[index - 1])
                    .Order()
                    .ElementAt((stamps.Count - 2) / 2)
            );
        Period step = frequency.Step ?? Usual();
        CfDate Middle(int index) => CfDate.Midpoint(time.Bounds![2 * index], time.Bounds[(2 * index) + 1]);
        bool IsOneStep(int index) =>
            StepCount.Between(stamps[index - 1], stamps[index], step) == 1
            || (time.Bounds is not null && StepCount.Between(Middle(index - 1), Middle(index), step) == 1);
        List<int> wrong = Indices.Where(stamps.Count, index => !IsOneStep(index), first: 1);
        const double MostWrongShare = 0.9;
        bool hasOtherFrequency = frequency.Step is null
            ? frequency.IsFixed || step.Milliseconds >= CfDate.Hour
            : wrong.Count > Math.Max(1, MostWrongShare * (stamps.Count - 1));
        if (hasOtherFrequency)
        {
            file.Distrust(":frequency", ":table_id");
            return
            [
                Breach(
                    name,
                    $"The frequency is '{frequency}', but the steps of '{name}' are usually {Usual()} apart: "
                        + $"{stamps[1]} follows {stamps[0]}."
                ),
            ];
        }

        if (wrong is not [var first, ..])
        {
            return [];
        }

        double count = StepCount.Between(stamps[first - 1], stamps[first], step);
        string detail =
            count > 1 && double.IsInteger(count)
                ? $"has a gap of {(count - 1).Show()} {(count == 2 ? "step" : "steps")}"
                : $"steps by {Period.Of(stamps[first] - stamps[first - 1])}";
        string message =
            $"'{name}' {detail} at index {first}, from {stamps[first - 1]} to {stamps[first]}; "
            + $"the frequency is '{frequency}'.{AndMore(wrong.Count, "places")}";
        return [frequency.Step is null ? Doubt(name, message) : Breach(name, message)];
    }
}

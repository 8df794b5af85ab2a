using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Planning;

/// <summary>How one input's numbers are masked, unpacked, converted, then scaled by a length of time.</summary>
/// <param name="Conversion">From unpacked values to the table's units and sign.</param>
/// <param name="Units">The input's units, as it or the recipe spells them.</param>
internal sealed record ValuePlan(ValueEncoding Encoding, Linear Conversion, string? Units)
{
    /// <summary>1 to multiply by each step's seconds, -1 to divide by them.</summary>
    public int StepPower { get; init; }

    /// <summary>For units per month or per year: that period, by whose true seconds the values are divided.</summary>
    public Period? Per { get; init; }

    /// <summary>A direction or "flip_sign" has reversed the sign.</summary>
    public bool ReversesSign { get; init; }

    public bool DependsOnStep => StepPower != 0 || Per is not null;

    public Linear FromStored => Encoding.Packing.Then(Conversion);

    public double FactorFor(Step step, bool isClimatology)
    {
        double Seconds(Period period, CfDate within) =>
            (period.After(period.StartOf(within)) - period.StartOf(within)) / (double)CfDate.Second;

        // A climatology's February is as long as its Februaries are on average.
        int years = isClimatology ? Math.Max(1, (step.End - 1).Date.Year - step.Start.Date.Year + 1) : 1;
        double MeanSeconds(Period period) =>
            Enumerable
                .Range(0, years)
                .Average(year => Seconds(period, isClimatology ? step.Start.AddMonths(12L * year) : step.Stamp));
        double length =
            StepPower == 0 ? 1
            : isClimatology ? MeanSeconds(Period.OfMonths(1))
            : (step.End - step.Start) / (double)CfDate.Second;
        return (StepPower < 0 ? 1 / length : length) / (Per is { } per ? MeanSeconds(per) : 1);
    }
}

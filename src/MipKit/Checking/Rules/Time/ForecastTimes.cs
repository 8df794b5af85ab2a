using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class ForecastTimes()
    : TimeRule(
        "TIM005",
        "A forecast's times add up",
        "reftime is the date in forecast_reference_time. time and reftime have the same units, "
            + "and the stored numbers obey time = reftime + leadtime, as do the bounds.",
        "Write the three times in one unit, from the forecast's start date; 'mipkit rewrite' does."
    )
{
    public override IReadOnlyList<Type> After => [typeof(StampsWithinBounds)];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Time.Forecast is not null;

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        ForecastSpec spec = file.Standard.Encoding.Time.Forecast!;
        NcVariable valid = file.Identity.TimeVariable!;
        if (file.Header.Variable(spec.StartVariable) is not { Length: 1 } start || !start.Type.IsNumeric())
        {
            return [Breach(spec.StartVariable, $"The file has no scalar number '{spec.StartVariable}'.")];
        }

        if (
            file.Header.Variable(spec.LeadVariable) is not { } lead
            || !lead.Type.IsNumeric()
            || !lead.Dimensions.SequenceEqual(valid.Dimensions)
        )
        {
            return
            [
                Breach(
                    spec.LeadVariable,
                    $"The file has no numbers '{spec.LeadVariable}' along the dimension of '{name}'."
                ),
            ];
        }

        if (
            start.Attributes.Text("units") != valid.Attributes.Text("units")
            || TimeUnits.ParseUnit(lead.Attributes.Text("units") ?? "") != time.Units.Unit
        )
        {
            string units = new[] { start, lead, valid }.Select(each => Quote(each.Attributes.Text("units"))).Listed();
            return
            [
                Breach(
                    spec.LeadVariable + ":units",
                    $"The units of {start.Name}, {lead.Name}, {name} are {units}, but must share one unit and one date."
                ),
            ];
        }

        IEnumerable<Finding> misnamed =
            from each in new[]
            {
                (Variable: start, Name: "forecast_reference_time"),
                (Variable: lead, Name: "forecast_period"),
            }
            let found = each.Variable.Attributes.Text("standard_name")
            where found != each.Name
            select Breach(
                each.Variable.Name + ":standard_name",
                $"The standard_name of '{each.Variable.Name}' is {Quote(found)}, but must be '{each.Name}'.",
                Mend.Set(each.Name)
            );
        return misnamed.Concat(Identities(file, time, valid, lead, file.Values(start)[0]));
    }

    private IEnumerable<Finding> Identities(
        CheckedFile file,
        TimeCoordinate time,
        NcVariable valid,
        NcVariable lead,
        double start
    )
    {
        ForecastSpec spec = file.Standard.Encoding.Time.Forecast!;
        string attribute = spec.StartAttribute;
        string stored =
            Math.Abs(start * time.Units.Unit.MeanMilliseconds) < 1e15
                ? time.Units.ToDate(start).RoundTo(CfDate.Second).ToIso()
                : start.Show();
        if (file.Header.Attributes.Text(attribute) is { } stated && stated != stored)
        {
            yield return Breach(
                ":" + attribute,
                $"'{attribute}' is {Quote(stated)}, but '{spec.StartVariable}' is {stored}."
            );
        }

        Finding? Sum(NcVariable total, NcVariable part)
        {
            (double[] totals, double[] parts) = (file.Values(total), file.Values(part));
            bool AddsUp(int index) =>
                Math.Abs(totals[index] - start - parts[index]) * time.Units.Unit.MeanMilliseconds < CfDate.Second;
            int at = Enumerable.Range(0, totals.Length).FirstOrDefault(index => !AddsUp(index), -1);
            return at >= 0
                ? Breach(
                    part.Name,
                    $"'{total.Name}' is {totals[at].Show()} at index {at}, "
                        + $"but '{spec.StartVariable}' + '{part.Name}' is {(start + parts[at]).Show()}."
                )
                : null;
        }

        Finding? SumOfBounds()
        {
            if (file.BoundsOf(valid) is not { } bounds || file.IsFaulty(valid.Name + ":bounds"))
            {
                return null;
            }

            return file.BoundsOf(lead) is { } leadBounds
                ? Sum(bounds, leadBounds)
                : Breach(
                    spec.LeadVariable + ":bounds",
                    $"'{valid.Name}' has bounds, but '{spec.LeadVariable}' has none."
                );
        }

        if (!file.IsFaulty(valid.Name) && (Sum(valid, lead) ?? SumOfBounds()) is { } sum)
        {
            yield return sum;
        }
    }
}

using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class ForecastTimes() : TimeRule(
    "TIM005",
    "A forecast's times add up",
    "reftime is the date in forecast_reference_time. time and reftime have the same units, and the stored numbers obey time = reftime + leadtime, as do the bounds.",
    "Write the three times in one unit, from the forecast's start date; 'mipkit rewrite' does.")
{
    private const string Start = "reftime", Lead = "leadtime";

    public static IReadOnlyList<string> Variables { get; } = [Start, Lead, "time"];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Forecast is not null;

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeAxis time, string name)
    {
        NcVariable valid = file.Identity.TimeVariable!;
        if (file.Header.Variable(Start) is not { Length: 1 } start || !start.Type.IsNumeric())
        {
            return [Breach(Start, $"The file has no scalar number '{Start}'.")];
        }

        if (file.Header.Variable(Lead) is not { } lead || !lead.Type.IsNumeric() || !lead.Dimensions.SequenceEqual(valid.Dimensions))
        {
            return [Breach(Lead, $"The file has no numbers '{Lead}' along the dimension of '{name}'.")];
        }

        if (start.Attributes.Text("units") != valid.Attributes.Text("units") || TimeUnits.ParseUnit(lead.Attributes.Text("units") ?? "") != time.Units.Unit)
        {
            string units = new[] { start, lead, valid }.Select(each => Quote(each.Attributes.Text("units"))).Listed();
            return [Breach(Lead + ":units", $"The units of {Variables.Listed()} are {units}, but must share one unit and one date.")];
        }

        IEnumerable<Finding> misnamed =
            from each in new[] { (Variable: start, Name: "forecast_reference_time"), (Variable: lead, Name: "forecast_period") }
            let found = each.Variable.Attributes.Text("standard_name")
            where found != each.Name
            select Breach(
                each.Variable.Name + ":standard_name",
                $"The standard_name of '{each.Variable.Name}' is {Quote(found)}, but must be '{each.Name}'.",
                Mend.Set(each.Name));
        return misnamed.Concat(Identities(file, time, valid, lead, file.Values(start)[0]));
    }

    private IEnumerable<Finding> Identities(CheckedFile file, TimeAxis time, NcVariable valid, NcVariable lead, double start)
    {
        string attribute = file.Standard.Encoding.Forecast!.StartAttribute;
        string stored = Math.Abs(start * time.Units.Unit.MeanMilliseconds) < 1e15 ? time.Units.ToDate(start).RoundTo(CfDate.Second).ToIso() : start.Show();
        if (file.Header.Attributes.Text(attribute) is { } stated && stated != stored)
        {
            yield return Breach(":" + attribute, $"'{attribute}' is {Quote(stated)}, but '{Start}' is {stored}.");
        }

        Finding? Sum(NcVariable total, NcVariable part)
        {
            (double[] totals, double[] parts) = (file.Values(total), file.Values(part));
            bool AddsUp(int index) => Math.Abs(totals[index] - start - parts[index]) * time.Units.Unit.MeanMilliseconds < CfDate.Second;
            int at = Enumerable.Range(0, totals.Length).FirstOrDefault(index => !AddsUp(index), -1);
            return at >= 0
                ? Breach(part.Name, $"'{total.Name}' is {totals[at].Show()} at index {at}, but '{Start}' + '{part.Name}' is {(start + parts[at]).Show()}.")
                : null;
        }

        Finding? sum = file.IsFaulty(valid.Name) ? null : Sum(valid, lead) ?? (file.BoundsOf(valid) is not { } bounds || file.IsFaulty(valid.Name + ":bounds") ? null
            : file.BoundsOf(lead) is { } leadBounds ? Sum(bounds, leadBounds) : Breach(Lead + ":bounds", $"'{valid.Name}' has bounds, but '{Lead}' has none."));
        if (sum is not null)
        {
            yield return sum;
        }
    }
}

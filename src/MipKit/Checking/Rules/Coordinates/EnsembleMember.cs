using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class EnsembleMember() : FileRule(
    "COO010",
    "The file names its ensemble member",
    "C3S keeps the member's label in a char variable of 31 characters, from which the file name takes it.",
    "Add 'char realization(str31)' with a label such as r01i00p00.")
{
    public override bool AppliesTo(Standard standard) => standard.Encoding.Forecast is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        ForecastSpec forecast = file.Standard.Encoding.Forecast!;
        if (file.Identity.Facts.Stated(forecast.Member) is null)
        {
            yield return Breach(":" + forecast.Member, $"The file has no text variable '{forecast.Member}' with the member's label.");
        }
        else if (file.Header.Variable(forecast.Member) is { } member && (member.Type != NcType.Char || member.Length != forecast.MemberLength))
        {
            yield return Breach(member.Name, $"{member} must be {forecast.MemberLength} characters of type char.");
        }
    }
}

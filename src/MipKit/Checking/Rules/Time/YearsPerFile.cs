using MipKit.Fields;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class YearsPerFile()
    : TimeRule(
        "TIM021",
        "The file holds the prescribed years",
        "A CORDEX file holds one decade of monthly data (1981 to 1990), five years of daily data (1981 to 1985), or "
            + "one year of finer data. A run's first and last files may be shorter, so only a file that reaches "
            + "into the next period is reported.",
        "Write the series with 'mipkit rewrite' and without \"split_years\", and it is split so."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Encoding.Time.YearsPerFile.Count > 0;

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        if (file.Standard.Encoding.Time.YearsInFile(file.Identity.Frequency) is not { } years || time.Stamps.Count == 0)
        {
            return [];
        }

        (long first, long last) = (time.Stamps[0].Date.Year, time.Stamps[^1].Date.Year);
        long end = (((first - 1) / years) + 1) * years;
        return last > end ? [Breach(null, $"The file runs from {first} to {last}, but should end with {end}.")] : [];
    }
}

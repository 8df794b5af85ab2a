using MipKit.NetCdf;

namespace MipKit.Tests.Faults;

[Trait("Speed", "Slow")]
public sealed class LocaleTests
{
    /// <summary>At any hour, one of the two zones has another date than UTC.</summary>
    [SkippableTheory]
    [InlineData("tr_TR", "Pacific/Kiritimati")]
    [InlineData("de_DE", "Etc/GMT+12")]
    public void The_locale_and_the_time_zone_change_nothing(string locale, string zone)
    {
        using Scratch here = new();
        string recipe = Path.Combine(Sst.Example, "recipe.json");
        string plain = here.MipKit("rewrite", recipe, "--out", "plain").Exits(0).Lines.Single(),
            report = here.MipKit("check", plain, "--data", "--format", "json").Exits(0).Output;
        Skip.If(
            here.Run(Needs.Program("localedef"), "-i", locale, "-f", "UTF-8", here[$"{locale}.UTF-8"]).Status != 0,
            "The package 'locales' is not installed."
        );
        (here.Variables["LOCPATH"], here.Variables["LC_ALL"], here.Variables["TZ"]) = (
            here.Folder,
            $"{locale}.UTF-8",
            zone
        );
        Assert.Equal(",\n", here.Run("locale", "decimal_point").Output);
        Assert.NotEqual("+0000\n", here.Run("date", "+%z").Output);

        DateTime before = DateTime.UtcNow.AddSeconds(-1);
        string local = here.MipKit("rewrite", recipe, "--out", "local").Exits(0).Lines.Single();
        using NetCdfFile file = NetCdfFile.Open(local);
        Assert.InRange(
            DateTimeOffset
                .Parse(file.Header.Attributes.Text("creation_date"), CultureInfo.InvariantCulture)
                .UtcDateTime,
            before,
            DateTime.UtcNow
        );
        Assert.Contains(
            Path.GetFileName(Path.GetDirectoryName(local)),
            new[] { before, DateTime.UtcNow }.Select(day => day.ToString("'v'yyyyMMdd", CultureInfo.InvariantCulture))
        );
        Assert.Equal(Path.GetFileName(plain), Path.GetFileName(local));
        Assert.Equal(Sst.Essence(plain), Sst.Essence(local));
        Assert.Equal(report, here.MipKit("check", plain, "--data", "--format", "json").Exits(0).Output);
    }
}

using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Manual;

/// <summary>What the files hold after a page has been followed. The values come from the examples' formulas.</summary>
internal sealed class Outcomes(Scratch scratch)
{
    public void Check(string page)
    {
        Action? check = Path.GetFileNameWithoutExtension(page) switch
        {
            "tutorial" => Tutorial,
            "stations" => Stations,
            "recipes" => Recipes,
            "models" => Atmosphere,
            "ocean" => Ocean,
            "seasonal" => Seasonal,
            "totals" => Totals,
            "library" => Library,
            _ => null,
        };
        check?.Invoke();
    }

    private void Tutorial()
    {
        Assert.Equal(
            "Example SST 1.0 (2026): Synthetic sea surface temperature",
            Written.Read(Assert.Single(scratch.Files("out/sst/obs4MIPs")))["source"]
        );
        Assert.Matches("<svg|<img", File.ReadAllText(scratch["out/sst/report.html"]));
    }

    private void Stations()
    {
        Written[] hilltop =
        [
            .. scratch.Files("out/station").Where(path => path.Contains("Hilltop")).Select(Written.Read),
        ];
        hilltop[0].Holds(4.6 / 86400, 1.8 / 86400, 4 / 86400.0);
        hilltop[1].Holds(273.15 - 0.85, double.NaN, 273.15 - 0.05);
        Assert.Equal("Hilltop", hilltop[0]["site_location"]);
        Observed("_site-Lakeside_").Holds(273.15 + 1 + (0.1 * 11.5), 273.15 + 1 + (0.1 * 35.5));
    }

    private void Recipes()
    {
        double warmth = double.CosPi(75 / 180.0) + (0.01 * double.SinPi(15 / 180.0));
        Assert.Equal(46 * warmth, Observed("-r2_").Values[0], 1e-5);
        Assert.Equal(0.4 * warmth, Observed("tosstderr_").Values[0], 1e-6);
        Observed("co2site_").Holds(369.1, 369.5);
    }

    private Written Observed(string partOfName) =>
        Written.Read(scratch.Files("out/observations/output").Single(path => path.Contains(partOfName)));

    private void Atmosphere()
    {
        Written[] rain =
        [
            .. scratch
                .Files("out/atmosphere/delivery")
                .Where(path => path.Contains("/amip/") && path.Contains("/pr/"))
                .Select(Written.Read),
        ];
        double warmth = Math.Cos(double.DegreesToRadians(-85)) + (0.01 * Math.Sin(double.DegreesToRadians(5)));
        Assert.Equal((3 + (0.01 * 12)) * 1e-5 * warmth, rain[1].Values[0], 1e-11);
        Assert.Equal(["1979-01-01", "1980-01-01"], rain.Select(file => file.Edges[0]));
        Assert.Single(rain.DistinctBy(file => Path.GetDirectoryName(file.Path)));
        Assert.Equal(6, scratch.Files("out/atmosphere/mapfiles").Length);
    }

    private void Ocean()
    {
        double[] Values(string name) =>
            Written.Read(scratch.Files("out/ocean/delivery").Single(path => path.Contains($"/{name}/"))).Values;
        (double Area, double Value)[] sea =
        [
            .. Values("areacello").Zip(Values("tos")).Where(cell => !double.IsNaN(cell.Second)),
        ];
        Assert.Equal(sea.Sum(cell => cell.Area * cell.Value) / sea.Sum(cell => cell.Area), Values("tosga")[0], 1e-4);
        Assert.Equal(4, scratch.Files("out/ocean/mapfiles").Length);
    }

    private void Seasonal()
    {
        string[] files = scratch.Files("out/seasonal/delivery");
        Assert.Equal(6, files.Count(path => Path.GetExtension(path) == ".nc"));
        Assert.Equal(6, files.Count(path => Path.GetExtension(path) == ".sha256"));
        Assert.NotEmpty(scratch.Files("out/seasonal/maps"));
        CheckReport report = Checker.Check([scratch["out/seasonal/delivery"]], new() { Data = true });
        Assert.Equal((0, 0), (report.Errors, report.Warnings));

        // At 60.5 north, in the last step of the last member.
        double Last(string variable)
        {
            using NetCdfFile file = NetCdfFile.Open(
                files.Single(path => path.EndsWith($"_{variable}_r02i00p00.nc", StringComparison.Ordinal))
            );
            return file.ReadNumbers(file.Header.Variable(variable)!)[^(30 * 360)];
        }

        double warmth = double.CosPi(60.5 / 180);
        Assert.Equal(250 + 2 + 2 + (50 * warmth), Last("tas"), 0.02);
        Assert.Equal((((4 - 1) * 3) + warmth) / 1000, Last("lwepr"), 3e-5);
    }

    private void Totals()
    {
        Written rain = Written.Read(Assert.Single(scratch.Files("examples/troubles/output")));
        double warmth = double.CosPi(75 / 180.0) + (0.01 * double.SinPi(15 / 180.0));
        Assert.Equal("2000-01-01", rain.Edges[0]);
        Assert.Equal(24 * 0.1 * warmth / 86400, rain.Values[0], 1e-11);
    }

    /// <summary>The page shows these lines.</summary>
    private void Library()
    {
        string folder = scratch["examples/sst"];
        CheckReport report = Checker.Check([folder], new CheckOptions { Data = true });
        foreach (FileReport file in report.Files)
        {
            foreach (Finding finding in file.Findings)
            {
                Console.WriteLine($"{file.Path}: {finding.Severity} {finding.Rule} {finding.Message}");
            }
        }

        Assert.Equal("FIL003", Assert.Single(Assert.Single(report.Files).Findings).Rule);
    }
}

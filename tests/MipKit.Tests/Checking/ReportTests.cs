using System.Text.Json.Nodes;
using System.Xml.Linq;
using Microsoft.Playwright;
using MipKit.Checking;

namespace MipKit.Tests.Checking;

public sealed class ReportTests : IDisposable
{
    private const string Markup = "<img src=x onerror=\"throw 1\">&\u001b[31m";

    private readonly Scratch here = new();

    [Fact]
    public void One_run_tells_each_files_standard()
    {
        Array.ForEach(
            [Sound.C3S(), Sound.Cmip5(), Sound.Cmip6(), Sound.Obs21(), Sound.Obs25().In("a"), Sound.Obs26().In("b")],
            file => file.WriteTo(here)
        );
        JsonNode report = Check("--format", "json", "--strict", "--data").Exits(0).Json;
        Assert.Equal(
            ["obs4MIPs-2.5", "obs4MIPs-2.6", "C3S-0.3", "CMIP5", "CMIP6", "obs4MIPs-2.1"],
            report["files"].AsArray().Select(file => (string)file["standard"])
        );
    }

    [Fact]
    public void Text_shows_a_repeated_finding_once_with_its_count_and_agrees_with_JSON_and_JUnit()
    {
        for (int copy = 0; copy < 6; copy++)
        {
            Sound
                .Cmip6()
                .Set(":forcing_index", "1")
                .Set("tas:long_name", copy == 0 ? Markup : "Near-Surface Air Temperature")
                .WriteTo(here, $"in/{copy}");
        }

        Ran text = Check().Exits(1);
        Assert.Equal(
            "  'forcing_index' is stored as text ('1'), but must be one int. [fix] (6 files)",
            Assert.Single(text.Lines, line => line.Contains("forcing_index", StringComparison.Ordinal))
        );
        Assert.Contains("    ... and 3 more", text.Lines);
        Assert.StartsWith("6 files checked: 6 errors, 1 warning.", text.Lines[^1], StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', text.Output);

        JsonNode json = Check("--format", "json").Exits(1).Json,
            finding = json["files"][0]["findings"][0];
        Assert.Equal(
            (6, 6, 1),
            ((int)json["summary"]["files"], (int)json["summary"]["errors"], (int)json["summary"]["warnings"])
        );
        Assert.Equal(
            ("ATT002", "error", ":forcing_index", true),
            ((string)finding["rule"], (string)finding["severity"], (string)finding["place"], (bool)finding["fixable"])
        );

        XElement suites = XElement.Parse(Check("--format", "junit").Exits(1).Output);
        Assert.Equal(
            (6, 6, 7),
            (
                (int)suites.Attribute("failures"),
                suites.Descendants("failure").Count(),
                suites.Descendants("testcase").Count()
            )
        );
    }

    [Fact]
    public void Warnings_fail_only_a_strict_check_and_PrePAREs_options_work()
    {
        string path = Sound.Cmip6().Set("tas:long_name", "T2m").WriteTo(here);
        Check("--strict").Exits(1);
        Assert.Contains(
            "passed  " + path,
            here.MipKit("check", "--table-path", Sound.Tables, "--max-processes", "2", "--hide-progress", "--all", path)
                .Exits(0)
                .Lines
        );
    }

    [Fact]
    public void Without_the_official_tables_their_rules_are_skipped_and_never_passed()
    {
        Sound.Cmip6().Set(":experiment_id", "nonsense").Of("nonsense", "none").WriteTo(here);
        JsonArray findings = here.MipKit("check", "in", "--format", "json")
            .Exits(0)
            .Json["files"][0]["findings"]
            .AsArray();
        Assert.Equal(
            ["ATT004", "ATT005", "ATT006", "ATT007", "ATT008"],
            findings.Select(finding => (string)finding["rule"])
        );
        Assert.All(findings, finding =>
            Assert.Equal(
                ("skipped", "Run: mipkit tables install CMIP6"),
                ((string)finding["severity"], (string)finding["remedy"])
            )
        );
    }

    [Fact]
    public void Rules_and_paths_can_be_chosen()
    {
        Sound.Cmip6().Set(":grid", null).Set("tas:long_name", "T2m").In("new").WriteTo(here);
        here.Write("in/old/broken.nc", "");
        IEnumerable<string> Rules(CheckOptions options)
        {
            options.Tables = [Sound.Tables];
            return Checker
                .Check([here["in"]], options)
                .Files.SelectMany(file => file.Findings)
                .Select(finding => finding.Rule);
        }

        Assert.Equal(["VAR005", "FIL001"], Rules(new() { Select = ["var"] }));
        Assert.Equal(["ATT001"], Rules(new() { Ignore = ["VAR005"], Exclude = ["old"] }));
        Assert.Equal(["ATT001", "VAR005"], Rules(new() { Include = ["tas_*"] }));
        Assert.Throws<SetupException>(() => Rules(new() { Select = ["XYZ"] }));
        Check("--ignore", "ATT,VAR005", "--exclude", "broken.nc", "--strict").Exits(0);
    }

    [SkippableFact]
    public async Task The_page_loads_by_itself_keeps_text_as_text_and_draws_north_up()
    {
        Sound.Cmip6().Set("tas:long_name", Markup).WriteTo(here);
        Sound.Sequel().Cells("time", 120, 151, 181).InName("200004", "200005").WriteTo(here);

        // The same field, stored from north to south.
        Sound.Obs25().Cells("lat", Sound.Edges(90, -30, 6)).Map("tas", kelvin => 565 - kelvin).WriteTo(here);
        string path = here.Write("report.html", Check("--data", "--format", "html").Exits(1).Output);
        await Browser.Drive(async page =>
        {
            List<string> requests = [];
            page.Request += (_, request) => requests.Add(request.Url);
            await page.GotoAsync("file://" + path);
            Assert.Equal("Errors in 2 of 3 files", await page.InnerTextAsync("h1"));
            Assert.Equal(["3", "2", "2", "1"], (await page.Locator("#summary dd").AllInnerTextsAsync()).Take(4));
            await page.ClickAsync("#VAR005-warning summary");
            Assert.Contains(
                "<img src=x onerror=\"throw 1\">&",
                await page.InnerTextAsync("#VAR005-warning"),
                StringComparison.Ordinal
            );
            Assert.Equal(
                (3, 2),
                (await page.Locator(".coverage rect").CountAsync(), await page.Locator("figure.series").CountAsync())
            );

            // The line of the first dataset breaks at its gap.
            Assert.Equal(3, await page.Locator("polyline.mean").CountAsync());
            Assert.Equal(2, await page.Locator("figure.map").CountAsync());
            foreach (ILocator map in await page.Locator("figure.map image").AllAsync())
            {
                Assert.Equal(
                    [250, 40],
                    (await map.EvaluateAsync<int[]>(RedAtTopAndBottom)).Select(red => (int)Math.Round(red / 10.0) * 10)
                );
            }

            Assert.Equal(["file://" + path], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
        });
    }

    public void Dispose() => here.Dispose();

    private const string RedAtTopAndBottom = """
        async element => {
            const image = new Image();
            image.src = element.getAttribute('href');
            await image.decode();
            const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
            canvas.drawImage(image, 0, 0);
            return [0, image.height - 1].map(row => canvas.getImageData(0, row, 1, 1).data[0]);
        }
        """;

    private Ran Check(params string[] options) => here.MipKit(["check", "in", "--tables", Sound.Tables, .. options]);
}

using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.Drs;
using MipKit.Standards;
using MipKit.Standards.Own;
using MipKit.Tests.Rewriting;
using MipKit.Writing;

namespace MipKit.Tests.Tables;

public sealed class OwnStandardTests : RewriteTest
{
    private const string Description = """
        {
          "name": "Peat-2",
          "tables": {"prefix": "Peat", "path": "tables"},
          "attributes": {
            "bog": {"presence": "required", "vocabulary": "bog"},
            "probe": {"presence": "required", "pattern": "p[0-9]+", "about": "p and a number"}
          },
          "vocabulary": {"bog": ["north", "south"]},
          "drs": {
            "fileName": "{variable_id}_{bog}_{probe}[_{time_range}].nc",
            "directory": "Peat/{bog}/{probe}/{variable_id}/{version}",
            "datasetId": "Peat.{bog}.{probe}.{variable_id}"
          }
        }
        """;

    private const string Table = """
        {"variable_entry": {"wtd": {"long_name": "Water Table Depth", "units": "m", "frequency": "day",
          "dimensions": "longitude latitude time", "cell_methods": "time: mean"}}}
        """;

    public OwnStandardTests() => Scratch.Write("standard/tables/Peat_day.json", Table);

    [Fact]
    public void A_standard_of_ones_own_goes_from_rewrite_to_search()
    {
        const string Dataset = "Peat/north/p7/wtd/v20200101/wtd_north_p7_20000101-20000103.nc";
        string[] standard = ["--standard", Scratch.Write("standard/peat.json", Description)];
        Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "days since 2000-01-01", [0.5, 1.5, 2.5])
                .Grid(90)
                .Field("cm", at => 25 * (at[0] + 1))
        );
        Scratch.Write(
            "recipe.json",
            """
            {"standard": "standard/peat.json", "bog": "north", "probe": "p7",
             "variables": [{"variable": "wtd", "from": "field", "inputs": ["raw.nc"]}]}
            """
        );

        Scratch.MipKit("rewrite", "recipe.json", "--out", "out", "--dataset-version", "v20200101").Exits(0);
        Assert.Equal([0.25, 0.5, 0.75], Numbers(Scratch["out/" + Dataset], "wtd").Distinct());
        Assert.DoesNotContain(
            Checker.Check([Scratch["out"]], new() { Standard = standard[1] }).Files.Single().Findings,
            finding => finding.Severity == Severity.Error
        );
        Assert.Equal("north", DrsName.Parse(Dataset, standard[1]).Facets["bog"]);
        Scratch
            .MipKit(["organize", "out", "--root", "archive", "--dataset-version", "v20200101", .. standard])
            .Exits(0);
        Scratch.MipKit(["mapfile", "archive", "--out", "maps", .. standard]).Exits(0);
        Assert.StartsWith("Peat.north.p7.wtd#20200101", File.ReadAllText(Assert.Single(Scratch.Files("maps"))));
        Scratch.MipKit(["catalog", "archive", "--db", "peat.db", .. standard]).Exits(0);
        Directory.Delete(Scratch["standard"], recursive: true);

        Ran found = Scratch.MipKit("search", "--db", "peat.db", "bog=north", "probe!=p1", "--format", "paths").Exits(0);
        Assert.Equal([Scratch["archive/" + Dataset]], found.Lines);
        Assert.Contains("'bog'", Scratch.MipKit("search", "--db", "peat.db", "bag=north").Exits(2).Error);
    }

    [Fact]
    public void A_program_keeps_apart_two_descriptions_of_one_name()
    {
        OutputDataset DatasetOf(string folder) =>
            new(
                Scratch.Write(
                    $"standard/{folder}.json",
                    Description.Replace("Peat-2", "Peat-3").Replace("\"Peat/", $"\"{folder}/")
                ),
                new Dictionary<string, string> { ["bog"] = "north", ["probe"] = "p7" }
            )
            {
                OutputFolder = Scratch["out"],
            };
        OutputDataset[] datasets = [DatasetOf("First"), DatasetOf("Second")];
        string raw = Scratch.Write(
            "raw.nc",
            new Raw().Axis("time", "days since 2000-01-01", [0.5, 1.5]).Grid(90).Field("cm", _ => 25)
        );
        string entry = new JsonObject
        {
            ["variable"] = "wtd",
            ["from"] = "field",
            ["inputs"] = raw,
        }.ToJsonString();

        Assert.StartsWith(Scratch["out/First/"], Assert.Single(datasets[0].Rewrite(entry)));
        Assert.StartsWith(Scratch["out/Second/"], Assert.Single(datasets[1].Rewrite(entry)));
    }

    [Theory]
    [InlineData(
        "\"presence\": \"required\", \"voc",
        "\"presense\": \"required\", \"voc",
        "line 5, at attributes.bog.presense: there is no such key. Did you mean 'presence'?"
    )]
    [InlineData(
        "\"required\", \"pat",
        "\"needed\", \"pat",
        "line 6, at attributes.probe.presence: 'needed' is none of"
    )]
    [InlineData(
        "\"about\": \"p and a number\"",
        "\"derive\": [\"{bgo}\"]",
        "line 6, at attributes.probe.derive: 'bgo' is no attribute"
    )]
    [InlineData("p[0-9]+", "p[0-9+", "line 6, at attributes.probe.pattern")]
    [InlineData("_{probe}[", "_{prob}[", "line 10, at drs.fileName: 'prob' is no attribute")]
    [InlineData("_{probe}[", "_{probe|upper}[", "line 10, at drs.fileName: There is no template filter 'upper'")]
    [InlineData("{bog}_{probe}", "{bog}{probe}", "line 10, at drs.fileName: '<bog><probe>' cannot be read back")]
    [InlineData("\"tables\"},", "\"tabels\"},", "line 3, at tables.path: there is no table Peat_*.json")]
    [InlineData("\"Peat-2\",", "\"cmip6\",", "line 2, at name: 'cmip6' is a built-in standard")]
    [InlineData("\"Peat-2\",", "\"Peat-2\"", "line 3: the description is not valid JSON")]
    [InlineData("\"name\": \"Peat-2\"", "\"parts\": [\"CMIP8\"]", "line 2, at parts[0]: 'CMIP8' is neither")]
    [InlineData(
        "\"name\": \"Peat-2\"",
        "\"parts\": [\"peat.json\"]",
        "line 2, at parts[0]: 'peat.json' builds on this file"
    )]
    [InlineData("\"about\": \"p and a number\"", "\"mayState\": \"(p\"", "line 6, at attributes.probe.mayState")]
    [InlineData("\"drs\": {", "\"drs\": {\"tableFrequencies\": {\"(\": []},", "line 9, at drs.tableFrequencies.(")]
    [InlineData(
        "\"name\": \"Peat-2\"",
        "\"recognise\": [{\"rank\": null}]",
        "line 2, at recognise[0].rank: it must be"
    )]
    [InlineData("\"tables\"},", "\"a\\u0000\"},", "line 3, at tables.path: the text holds")]
    public void A_fault_is_named_with_its_place(string right, string wrong, string says)
    {
        string path = Scratch.Write("standard/peat.json", Description.Replace(right, wrong));

        Assert.Contains(
            $"{path}, {says}",
            Assert.Throws<SetupException>(() => DrsForm.Of(OwnStandard.Load(path))).Message
        );
    }

    [Fact]
    public void A_description_builds_on_a_built_in_one_and_keeps_its_tables()
    {
        string path = Scratch.Write(
            "Centre-1.json",
            """{"parts": ["CMIP6"], "attributes": {"grant": {"presence": "required"}, "further_info_url": null}}"""
        );

        Standard own = StandardCatalog.Named(path);

        Assert.Equal(("Centre-1", "Centre-1"), (own.Name, own.Project));
        Assert.Equal(["grant"], own.Attributes.Keys.Except(StandardCatalog.Named("CMIP6").Attributes.Keys));
        Assert.DoesNotContain("further_info_url", own.Attributes.Keys);
        Assert.Equal(SmallTables.Of("CMIP6"), new TableLocator([SmallTables.Folder]).For(own).Origin);
    }

    [Fact]
    public void A_worker_refuses_a_description_that_has_changed()
    {
        string path = Scratch.Write("standard/peat.json", Description);
        string reference = OwnStandard.Load(path).Reference;
        File.WriteAllText(path, Description.Replace("south", "east"));

        Assert.Contains(
            "changed during the run",
            Assert.Throws<SetupException>(() => StandardCatalog.Named(reference)).Message
        );
    }

    [Theory]
    [InlineData("cmip7", "tos_tavg-u-hxy-sea_mon_glb_g999_Example-ESM-1_amip_r1i1p1f1_202001-202012.nc")]
    [InlineData("cmip6plus", "tos_OPmon_Example-ESM-1_amip_r1i1p1f1_gn_202001-202012.nc")]
    [InlineData(
        "cordex",
        "tas_EUR-50_ERA5_evaluation_r1i1p1f1_Example-Centre_Example-RCM-1_v1-r1_mon_199101-199101.nc"
    )]
    [InlineData("own-standard", "lswt_mon_Pond-2_control_r1_202001-202012.nc")]
    public void The_examples_run_without_official_tables(string example, string last)
    {
        string recipe = Path.Combine(Needs.Root, "examples", example, "recipe.json");

        Assert.Equal(last, Path.GetFileName(Scratch.MipKit("rewrite", recipe, "--out", "out").Exits(0).Lines[^1]));
    }
}

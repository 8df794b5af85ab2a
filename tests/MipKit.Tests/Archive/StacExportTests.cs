using System.Text.Json.Nodes;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Archive;

public sealed class StacExportTests : ArchiveTest
{
    // Every schema is read from the folder. It prints each item's collection, and the places where it breaks one.
    private const string Validate = """
        import json, pathlib, sys
        import jsonschema

        root = pathlib.Path(sys.argv[1])

        def load(uri):
            parts = uri.split("/")
            is_extension = parts[2].endswith(".github.io")
            [path] = [root.joinpath(*parts[-3:])] if is_extension else (root / "stac-core").rglob(parts[-1])
            return json.loads(path.read_text())

        for path in sorted(pathlib.Path("items").iterdir()):
            item = json.loads(path.read_text())
            assert item["collection"].lower() in item["stac_extensions"][0]
            faults = []
            for uri in ["https://schemas.stacspec.org/v1.1.0/item-spec/json-schema/item.json", *item["stac_extensions"]]:
                resolver = jsonschema.RefResolver(uri, load(uri), handlers={"http": load, "https": load})
                for error in jsonschema.Draft7Validator(load(uri), resolver=resolver).iter_errors(item):
                    # The first of a schema's alternatives is that for items.
                    faults += [each.json_path for each in error.context if each.schema_path[0] == 0] or [error.message]
            print(item["collection"], *faults)
        """;

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Items_of_all_four_projects_pass_ESGFs_schemas()
    {
        string schemas = Needs.Shared("cmip7-era", "stac-schemas");
        Skip.If(
            Here.Run("/usr/bin/python3", "-c", "import jsonschema").Status != 0,
            "python3-jsonschema is not installed."
        );
        Here.Variables["MIPKIT_TABLES"] = Needs.Shared("tables");
        IEnumerable<string> cases = Directory
            .GetDirectories(Needs.Shared("cmip7-era", "cases"))
            .Append(Needs.Shared("cases", "cmip6-parent-360-day"));
        foreach (string path in cases.SelectMany(each => Directory.GetFiles(Path.Combine(each, "expected"), "*.nc")))
        {
            Directory.CreateDirectory(Here["in"]);
            File.WriteAllBytes(Here["in/" + Path.GetFileName(path)], File.ReadAllBytes(path));
        }

        // CMIP6Plus's schema lists only CMIP6's values of data_specs_version, and not that of its own tables.
        string plus = Assert.Single(Here.Files("in"), path => path.Contains("APmon", StringComparison.Ordinal));
        Here.Run(
                Needs.Program("ncatted"),
                "-h",
                "-a",
                "data_specs_version,global,o,c,01.00.33",
                plus,
                Path.GetFileName(plus)
            )
            .Exits(0);
        Organize("in", "v20240101", "--allow-errors").Exits(0);
        Here.MipKit(
                "organize",
                Path.GetFileName(plus),
                "--root",
                "earlier",
                "--dataset-version",
                "v20230101",
                "--allow-errors"
            )
            .Exits(0);
        Here.MipKit(
                "catalog",
                "a",
                "earlier",
                "--db",
                "a.db",
                "--stac",
                "items",
                "--public-url",
                "https://data.example.org"
            )
            .Exits(0);

        Assert.Equal(
            ["CMIP6", "CMIP6Plus", "CMIP6Plus $.properties.cmip6plus:data_specs_version", "CORDEX-CMIP6", "CMIP7"],
            Here.Run("/usr/bin/python3", "-c", Validate, schemas).Exits(0).Lines.Distinct()
        );
    }

    [Fact]
    public void Each_version_has_an_item_with_its_files_and_real_dates()
    {
        Sample sample = new(2000);
        string path = Publish(sample, "v20240101");
        Publish(new(2001), "v20240101");
        Publish(sample, "v20230101");
        Sound.Cmip6().Set("time:calendar", "360_day").Cells("time", 0, 30, 60).WriteTo(Here, "a/loose");

        Ran ran = Catalog(
                "--stac",
                "items",
                "--public-url",
                "https://data.example.org/a/",
                "--stac-schema",
                "CMIP6=v2.1.2"
            )
            .Exits(0);

        JsonNode[] items = [.. Here.Files("items").Select(file => JsonNode.Parse(File.ReadAllText(file)))];
        (JsonNode loose, JsonNode older, JsonNode latest) = (items[0], items[1], items[2]);
        Assert.Equal((false, true), ((bool)older["properties"]["latest"], (bool)latest["properties"]["latest"]));
        Assert.Equal(sample.DatasetId + ".v20240101", (string)latest["id"]);
        Assert.EndsWith("/cmip6/v2.1.2/schema.json", (string)latest["stac_extensions"][0], StringComparison.Ordinal);
        Assert.Equal(2, latest["assets"].AsObject().Count);
        JsonNode asset = latest["assets"][sample.Name];
        Assert.Equal($"https://data.example.org/a/{sample.Folder}/v20240101/{sample.Name}", (string)asset["href"]);
        Assert.Equal("1220" + Sha256(path), (string)asset["file:checksum"]);

        // This is Python's uuid3(NAMESPACE_URL, "<id>|data.example.org").
        Assert.Equal("hdl:21.14100/2a79acee-a36c-32de-9ef3-a5bb02b1fff7", (string)latest["properties"]["cmip6:pid"]);

        // It ends on 30 February, and lies in no version's folder.
        Assert.Equal("2000-02-29T23:59:59Z", (string)loose["properties"]["end_datetime"]);
        Assert.DoesNotContain("esgf", loose["stac_extensions"].ToJsonString(), StringComparison.Ordinal);
        Assert.Contains("lacks a dated version", ran.Json["warnings"].ToJsonString(), StringComparison.Ordinal);
    }
}

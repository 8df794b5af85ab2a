using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.NetCdf;

namespace MipKit.Tests.Faults;

public sealed class PathTests : IDisposable
{
    private const string Output = "a/b/c/d/e/f/out";
    private readonly Scratch here = new();

    public PathTests() => Sst.Prepare(here, years: 1, rows: 9);

    private string[] Escapes =>
        ["..", "../../../escaped", "x/../../../../escaped", here["escaped"], "..\\..\\escaped", "x\0/../../escaped"];

    public void Dispose() => here.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void No_recipe_value_or_template_places_a_file_outside_the_output_folder()
    {
        string[] attributes =
        [
            "activity_id",
            "institution_id",
            "source_id",
            "variant_label",
            "grid_label",
            "nominal_resolution",
            "frequency",
            "variable_id",
            "version",
        ];
        foreach (string escape in Escapes)
        {
            string value = JsonSerializer.Serialize(escape);
            Rewrite(
                Sst.Recipe(
                    attributes
                        .Select(name => $"\"inputs\": [\"raw\"], \"attributes\": {{\"{name}\": {value}}}")
                        .Append(
                            $$"""
                            "inputs": ["raw"], "definition": {"out_name": {{value}}, "long_name": "x", "units": "degC", "frequency": "mon", "modeling_realm": "ocean", "dimensions": "longitude latitude time"}
                            """
                        )
                )
            );
            foreach (
                (string key, string template) in new[]
                {
                    ("output_path_template", "<own><source_id>"),
                    ("output_file_template", "<own><source_id>"),
                    ("output_path_template", escape),
                    ("output_file_template", escape),
                    ("version", escape),
                }
            )
            {
                JsonObject recipe = Sst.Recipe("\"inputs\": [\"raw\"]");
                (recipe["own"], recipe[key]) = (escape, template);
                Rewrite(recipe);
            }
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void No_attribute_of_a_file_places_a_copy_or_a_mapfile_outside_the_output_folder()
    {
        string made = here.MipKit("rewrite", "recipe.json", "--out", "made").Exits(0).Lines.Single();
        byte[] whole = File.ReadAllBytes(made);
        foreach (
            (string name, string escape) in from name in (string[])
                ["institution_id", "source_id", "variable_id", "grid_label"]
            from escape in Escapes[..4]
            select (name, escape)
        )
        {
            File.WriteAllBytes(made, whole);
            using (NetCdfWriter editor = NetCdfWriter.Edit(made))
            {
                editor.SetAttribute(null, NcAttribute.Of(name, escape));
                editor.Complete();
            }

            AssertConfined("fix", "made", "--out", Output, "--overwrite");
            AssertConfined("organize", "made", "--root", Output, "--allow-errors");
            AssertConfined("mapfile", made, "--out", Output);
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_path_that_looks_like_a_URL_is_a_local_path()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        here.Variables["no_proxy"] = "127.0.0.1";
        string url = $"http://{listener.LocalEndpoint}/x.nc";
        foreach (string path in (string[])[url, url + "#mode=bytes", "[log]" + url])
        {
            string[][] commands =
            [
                ["rewrite", "recipe.json", path],
                ["init", path, "--standard", "CMIP6"],
                ["check", path],
                ["fix", path, "--out", "out"],
                ["organize", path, "--root", "out"],
                ["catalog", path, "--db", "a.db"],
            ];
            Assert.All(commands, command => Assert.InRange(here.MipKit(command).Status, 1, 2));

            here.Write(path, Sst.Year(2000, 9, NcFormat.NetCdf4));
            Assert.StartsWith(
                here["http:/"],
                here.MipKit("rewrite", "recipe.json", path, "--out", url + ".out", "--overwrite")
                    .Exits(0)
                    .Lines.Single(),
                StringComparison.Ordinal
            );
        }

        Assert.False(listener.Pending());
    }

    [Fact]
    public void A_backslash_is_refused_since_netCDF_would_open_another_file()
    {
        File.Move(here.Write("other.nc", Sst.Year(2001, 9, NcFormat.NetCdf4)), here["raw\\2001.nc"]);
        here.Write("raw/2001.nc", Sst.Year(1990, 9, NcFormat.NetCdf4));
        Assert.Contains(
            "backslash",
            here.MipKit("rewrite", "recipe.json", "raw\\2001.nc", "--out", "out").Exits(1).Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("données été/İstanbul 気候")]
    [InlineData(" it's a \"b\" $HOME;#mode=zarr?%20&[1]* ")]
    public void Any_folder_name_serves(string folder)
    {
        here.Write($"{folder}/recipe.json", File.ReadAllText(here["recipe.json"]));
        Directory.Move(here["raw"], here[$"{folder}/raw"]);
        string made = here.MipKit("rewrite", $"{folder}/recipe.json", "--out", $"{folder}/made")
            .Exits(0)
            .Lines.Single();
        Assert.True(made.StartsWith(here[folder], StringComparison.Ordinal) && File.Exists(made), made);
        here.MipKit("fix", made, "--out", $"{folder}/mended", "--set", "contact=other@example.org").Exits(0);
        here.MipKit("organize", $"{folder}/mended", "--root", $"{folder}/tree").Exits(0);
        here.MipKit("catalog", $"{folder}/tree", "--db", $"{folder}/a.db").Exits(0);
        here.MipKit(
                "check",
                here.MipKit("search", "--db", $"{folder}/a.db", "--format", "paths").Exits(0).Lines.Single(),
                "--data"
            )
            .Exits(0);
    }

    private void Rewrite(JsonObject recipe) =>
        AssertConfined("rewrite", here.Write("recipe.json", recipe.ToJsonString()), "--out", Output, "--overwrite");

    private void AssertConfined(params string[] command)
    {
        Directory.CreateDirectory(here[Output]);
        IEnumerable<string> Outside() =>
            Directory
                .GetFileSystemEntries(here.Folder, "*", SearchOption.AllDirectories)
                .Where(path => !path.StartsWith(here[Output] + "/", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal);
        string[] before = [.. Outside()];
        Ran ran = here.MipKit(command);
        ran.Exits(ran.Status == 0 ? 0 : 1);
        Assert.Equal(before, Outside());
    }
}

using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Tests.Faults;

namespace MipKit.Tests.Parsers;

/// <summary>
/// Well-formed files and recipes that say senseless things get findings, never an exception of another kind.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class MetadataFuzzTests : IDisposable
{
    private static readonly double[] Numbers =
    [
        0,
        -1,
        1,
        0.5,
        400,
        1e20,
        -1e300,
        3e9,
        double.NaN,
        double.PositiveInfinity,
    ];

    private static readonly string[] Names =
    [
        "units",
        "calendar",
        "bounds",
        "climatology",
        "axis",
        "standard_name",
        "positive",
        "coordinates",
        "cell_methods",
        "cell_measures",
        "grid_mapping",
        "formula_terms",
        "scale_factor",
        "add_offset",
        "missing_value",
        "valid_range",
        "valid_min",
        "_Unsigned",
    ];

    private static readonly string[] Texts =
    [
        "",
        "time",
        "lat lon",
        "lat_bnds",
        "tos",
        "months since 2000-1-1",
        "YYYYMM",
        "hPa",
        "T",
        "Z",
        "height",
        "a: lat b: tos",
        "time: point",
        "lg(re 1 K)",
        "K @ 1e300",
        "0",
        "true",
    ];
    private readonly Scratch here = new();
    private readonly TableLocator tables = new();

    public MetadataFuzzTests() => Sst.Prepare(here, years: 1, rows: 4);

    public void Dispose() => here.Dispose();

    [Fact]
    public void Senseless_attributes_and_coordinates_get_findings()
    {
        using NetCdfFile model = NetCdfFile.Open(Rewrite("made", "raw", "sst").Files.Single().Path);
        Fuzz.Trials(
            800,
            random => Senseless(model, random),
            trial =>
            {
                string path = here.Write(Path.GetFileName(model.Path), trial.File);
                Assert.All(Checker.Check([path], new() { Data = true }).Files.Single().Findings, finding =>
                    Assert.DoesNotContain("broke off", finding.Message, StringComparison.Ordinal)
                );
                AssertAnswered(() => Rewrite("out", path, "tos"));
            }
        );
    }

    [Fact]
    public void Senseless_recipe_values_get_findings()
    {
        string[] values =
        [
            "0",
            "-1",
            "1",
            "1e300",
            "3000000000",
            "true",
            "\"\"",
            "\"x\\u0000\"",
            "\"lat\"",
            "\"0001\"",
            "[]",
            "[0, 0]",
            "[1, 1, 1]",
            "[-1e300, 1e300]",
            "[\"9999\", \"0\"]",
            "{}",
            "{\"lat\": 99}",
            "{\"latitude\": {\"values\": [1]}}",
            "{\"time\": \"lon\"}",
        ];
        string[] topKeys =
        [
            .. RecipeReader.Settings.Except(["variables", "standard"]),
            .. Sst.Recipe().Select(pair => pair.Key).Except(["variables"]),
            "frequency",
            "nominal_resolution",
            "history",
            "a/b",
            " ",
            "_FillValue",
            "_NCProperties",
        ];
        Fuzz.Trials(
            1500,
            random =>
            {
                JsonObject recipe = Sst.Recipe("\"inputs\": [\"raw\"]");
                foreach (RecipeKey<VariableRecipe> key in random.GetItems([.. EntryKeys.All], random.Next(3)))
                {
                    recipe["variables"]![0]![key.Name] = JsonNode.Parse(
                        random.Next(2) == 0 ? key.Example : random.Pick(values)
                    );
                }

                recipe[random.Next(3) == 0 ? random.Pick(topKeys) : "comment"] =
                    random.Next(2) == 0
                        ? random.Mangled("<source_id><version>", "Example-1-0")
                        : JsonNode.Parse(random.Pick(values));
                return recipe.ToJsonString();
            },
            recipe =>
            {
                here.Write("recipe.json", recipe);
                AssertAnswered(() => Rewrite("out", null, null));
            }
        );
    }

    private static void AssertAnswered(Func<RewriteResult> rewrite) =>
        Fuzz.MayRefuse<MipKitException>(() => Assert.True(rewrite() is { HasErrors: true } or { Files.Count: > 0 }));

    private static (MemoryDataset File, string Changes) Senseless(NetCdfFile model, Random random)
    {
        MemoryDataset file = new("file");
        model.Header.Attributes.ToList().ForEach(file.Header.Attributes.Add);
        foreach (NcVariable variable in model.Header.Variables)
        {
            file.Add(
                variable.Name,
                variable.Type,
                [.. variable.Dimensions.Select(dimension => file.Dimension(dimension.Name, dimension.Length))],
                new(variable.Attributes),
                [.. model.ReadNumbers(variable)]
            );
        }

        List<string> changes = [];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            NcVariable variable = random.Pick([.. file.Header.Variables, null]);
            NcAttributes attributes = variable?.Attributes ?? file.Header.Attributes;
            string name = random.Pick(variable is null ? [.. attributes.Select(attribute => attribute.Name)] : Names);
            switch (random.Next(5))
            {
                case 0 when variable is { Type: NcType.Double }:
                    (int at, double value) = (random.Next((int)variable.Length), random.Pick(Numbers));
                    file.ReadNumbers(variable).AsSpan(at, random.Pick(1, (int)variable.Length - at)).Fill(value);
                    changes.Add($"{variable.Name}[{at}...] = {value}");
                    continue;
                case 1:
                    attributes.Remove(name);
                    break;
                case 2:
                    attributes.Add(name, NcType.Double, random.GetItems(Numbers, random.Next(4)));
                    break;
                default:
                    attributes.Add(
                        name,
                        attributes.Text(name) is { } text && random.Next(2) == 0
                            ? random.Mangled(text)
                            : random.Pick(Texts)
                    );
                    break;
            }

            changes.Add($"{variable?.Name}:{name} = '{attributes[name]}'");
        }

        return (file, string.Join("; ", changes));
    }

    private RewriteResult Rewrite(string folder, string input, string from)
    {
        string[] inputs = input is null ? [] : [here[input]];
        RewriteJob job = new(here["recipe.json"], "obs4MIPs-2.5", here[folder], Sst.Version)
        {
            Entry = 0,
            Inputs = inputs,
            From = from,
            Overwrite = true,
        };
        return new Rewriter(job, tables, _ => { }, _ => { }, CancellationToken.None).Run(DateTimeOffset.UnixEpoch);
    }
}

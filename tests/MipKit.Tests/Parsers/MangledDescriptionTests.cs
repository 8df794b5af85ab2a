using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.Standards;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Parsers;

/// <summary>A built-in description, given as the user's own, has most of the keys that there are.</summary>
[Trait("Speed", "Slow")]
public sealed class MangledDescriptionTests : MangledJobTest
{
    private int written;

    [Theory]
    [InlineData("CMIP6", "Amon", "tas")]
    [InlineData("CMIP7", "atmos", "tas_tavg-h2m-hxy-u")]
    [InlineData("CMIP5", "Amon", "tas")]
    [InlineData("obs4MIPs-2.6", "Amon", "tas")]
    public void A_mangled_description_is_refused_or_serves_to_write_check_and_name(
        string standard,
        string table,
        string variable
    )
    {
        Scratch.Write("raw.nc", new Raw().Axis("time", "days since 2000-01-01", [15]).Grid(90).Field("K", _ => 280));
        JsonObject description = StandardCatalog.Description(standard);
        description["name"] = "Own-1";
        description["parts"] = new JsonArray(standard);
        if (standard != "CMIP7")
        {
            description["tables"]["path"] = SmallTables.Of(standard);
        }

        JsonObject recipe = SampleAttributes.For(standard);
        recipe.With(standard == "CMIP7" ? """{"activity_id": "CMIP", "frequency": "mon"}""" : "{}");
        recipe.With(
            $$"""{"variables": [{"table": "{{table}}", "variable": "{{variable}}", "from": "field", "inputs": "raw.nc"}]}"""
        );
        string sound = description.ToJsonString();
        Assert.Null(Use(sound, recipe));

        Fuzz.Trials(
            200,
            random => random.Next(5) == 0 ? new(random.Mangled(sound), "mangled as text") : random.Senseless(sound),
            trial => Use(trial.Json, recipe)
        );
    }

    /// <summary>The reason for a refusal, if there is one.</summary>
    private string Use(string description, JsonObject recipe)
    {
        // A process reads each description once.
        string own = Scratch.Write($"own{written++}.json", description);
        if (Record.Exception(() => StandardCatalog.Named(own)) is { } error)
        {
            Assert.True(error is SetupException && error.Message.Contains(Scratch.Folder), error.ToString());
            return error.Message;
        }

        (string path, string refusal) = Attempt(recipe.ToJsonString(), own);
        if (path is not null)
        {
            Fuzz.MayRefuse<MipKitException>(() => DrsName.Parse(Path.GetFileName(path), own));
            Fuzz.MayRefuse<MipKitException>(() =>
                Assert.All(Checker.Check([path], new() { Standard = own }).Files.Single().Findings, finding =>
                    Assert.False(finding.Message.Contains("broke off"), finding.Message)
                )
            );
        }

        return refusal;
    }
}

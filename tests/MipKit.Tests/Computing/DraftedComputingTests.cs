using System.Text.Json.Nodes;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Computing;

public sealed class DraftedComputingTests : RewriteTest
{
    [SkippableTheory]
    [InlineData("Amon", "ta", "resample", "true")]
    [InlineData("Eday", "ta", "interpolate", "log_pressure")]
    [InlineData("AERmonZ", "ta", "interpolate", "log_pressure")]
    public void Init_drafts_the_key_that_a_named_entry_needs(string table, string variable, string key, string value)
    {
        string raw = Needs.Shared("models", "cam", "vinth2p.nc");

        Ran ran = Scratch.MipKit([
            "init",
            raw,
            "--standard",
            "CMIP6",
            "--from",
            "T",
            "--table",
            table,
            "--variable",
            variable,
            .. Official("CMIP6"),
        ]);

        JsonNode entry = JsonNode.Parse(ran.Exits(0).Output)!["variables"]![0]!;
        Assert.Equal((table, variable, value), ($"{entry["table"]}", $"{entry["variable"]}", $"{entry[key]}"));
    }
}

using System.Text.Json;
using MipKit.Archive.Scanning;
using MipKit.Checking;

namespace MipKit.Tests.Archive;

public sealed class StoredFormTests
{
    [Fact]
    public void Findings_have_the_form_of_the_catalogues_first_schema()
    {
        const string Stored =
            """[{"rule":"ATT001","severity":"error","message":"m","place":":a","remedy":"r"},"""
            + """{"rule":"TIM004","severity":"warning","message":"n"},"""
            + """{"rule":"NAM003","severity":"skipped","message":"o"}]""";
        Finding[] findings =
        [
            new("ATT001", Severity.Error, "m") { Place = ":a", Remedy = "r" },
            new("TIM004", Severity.Warning, "n"),
            new("NAM003", Severity.Skipped, "o"),
        ];

        Assert.Equal(Stored, JsonSerializer.Serialize(findings, ScanJson.Default.FindingArray));
        Assert.Equal(findings, JsonSerializer.Deserialize(Stored, ScanJson.Default.FindingArray));
    }
}

namespace MipKit.Tests.Providing;

public sealed class SourceTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(
        "REMSS PRW",
        "2017",
        "Remote Sensing Systems precipitable water",
        "V6.6.0",
        "RSS",
        "global",
        "gridded_insitu",
        "REMSS-PRW",
        "REMSS-PRW-6-6-0",
        "REMSS PRW v6.6.0 (2017)"
    )]
    [InlineData(
        "GPCP",
        "2003",
        "Global Precipitation Climatology Project",
        "2.3",
        "UofMD",
        "global_ocean",
        "satellite_blended",
        "GPCP",
        "GPCP-2-3",
        "GPCP 2.3 (2003)"
    )]
    [InlineData(
        "NOAA NCEI AVHRR NDVI",
        "2013",
        "NOAA Nat Cent ... AVHRR Normalized difference vegetation index",
        "V4.0",
        "NOAA NCEI",
        "global_land",
        "satellite_retrieval",
        "NOAA-NCEI-AVHRR-NDVI",
        "NOAA-NCEI-AVHRR-NDVI-4-0",
        "NOAA NCEI AVHRR NDVI v4.0 (2013)"
    )]
    public void Appendix_2s_examples_are_reproduced(
        string name,
        string year,
        string description,
        string version,
        string institution,
        string region,
        string type,
        string label,
        string id,
        string lead
    )
    {
        Ran ran = scratch
            .MipKit(
                "source",
                "--name",
                name,
                "--release-year",
                year,
                "--description",
                description,
                "--version",
                version,
                "--institution-id",
                institution,
                "--region",
                region,
                "--source-type",
                type
            )
            .Exits(0);

        Assert.Equal(
            [$"source_label = {label}", $"source_id = {id}", $"source = {lead}: {description}"],
            ran.Lines[..3]
        );
        Assert.Contains($"Please register the source {id}.", ran.Lines);
        Assert.Contains($"\"institution_id\": \"{institution.Replace(' ', '-')}\"", ran.Output);
        Assert.Contains("mipkit tables install", ran.Error);
    }

    [Theory]
    [InlineData("--region", "globall", 1, "Did you mean 'global'")]
    [InlineData("--source-type", "satelite_retrieval", 1, "Did you mean 'satellite_retrieval'")]
    [InlineData("--institution-id", "rss", 1, "Write it as 'RSS'")]
    [InlineData("--institution-id", "Elsewhere", 0, "'Elsewhere' is not registered")]
    [InlineData("--release-year", "17", 1, "not a year")]
    [InlineData("--name", "Météo", 1, "cannot become part of a file name")]
    [InlineData("--name", " ", 2, "--name must not be empty")]
    [InlineData("--version", "2.0", 0, "in use, by Rain-1-0")]
    [InlineData("--name", "RAIN", 1, "'Rain-1-0' is already registered, with other facts")]
    [InlineData("--description", "Something else", 1, "'Rain-1-0' is already registered, with other facts")]
    [InlineData("--description", "Gauges", 0, "'Rain-1-0' is already registered: Rain")]
    public void Facts_are_judged_by_the_vocabulary(string option, string value, int status, string message)
    {
        scratch.Write(
            "tables/obs4MIPs_CV.json",
            """
            {"CV": {"region": ["global", "europe"], "institution_id": {"RSS": "Remote Sensing Systems"},
              "source_id": {"Rain-1-0": {"source": "Rain 1.0 (2020): Gauges", "region": "global", "source_type": "gridded_insitu", "source_version_number": "1.0"}}}}
            """
        );
        Dictionary<string, string> options = new()
        {
            ["--name"] = "Rain",
            ["--release-year"] = "2020",
            ["--description"] = "Gauges",
            ["--version"] = "1.0",
            ["--institution-id"] = "RSS",
            ["--region"] = "global",
            ["--source-type"] = "gridded_insitu",
            [option] = value,
        };

        Ran ran = scratch
            .MipKit([
                "source",
                "--tables",
                "tables",
                "--standard",
                "obs4MIPs-2.5",
                .. options.SelectMany(pair => new[] { pair.Key, pair.Value }),
            ])
            .Exits(status);

        Assert.Contains(message, ran.Error);
        Assert.Equal(option == "--version", ran.Output.Contains("Please register", StringComparison.Ordinal));
    }

    public void Dispose() => scratch.Dispose();
}

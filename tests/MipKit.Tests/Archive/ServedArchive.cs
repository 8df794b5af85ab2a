using System.Text.Json.Nodes;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Archive;

/// <summary>
/// A served archive of 33 latest datasets, for tests that change nothing. CMIP6 has <c>ts</c> of the members r1 to r30
/// in 2000, and CMIP5, obs4MIPs and a regional CMIP6 run have one dataset each.
/// </summary>
public sealed class ServedArchive : IDisposable
{
    public const string Cmip5Id = "cmip5.output.LAB.Model-1.historical.mon.atmos.Amon.r1i1p1";

    public ServedArchive()
    {
        Here.Variables["MIPKIT_TABLES"] = Sound.Tables;
        void Publish(Sample sample, string version = "v20240101") =>
            sample.WriteTo(Here, $"a/{sample.Folder}/{version}");

        // The first member runs from 1960 to 2000 and lacks 1970. It has an older version too.
        Enumerable.Range(1960, 41).Except([1970]).ToList().ForEach(year => Publish(new(year)));
        Publish(new(2000), "v20230101");
        Publish(new(2000, "r2i1p1f1") { LongName = "Sea-Ice Surface Temperature" });
        Publish(new(2000, "r3i1p1f1") { LongName = "Surface Temperature of Sea Ice" });
        Publish(new(2000, "r4i1p1f1") { Attributes = new() { ["realm"] = "seaIce" } });
        Publish(new(2000, "r5i1p1f1") { LongName = "Temperature of the Surface of Ice at Sea" });
        Publish(new(2000, "r6i1p1f1") { Attributes = new() { ["activity_id"] = "CMIP CFMIP" } });
        Enumerable.Range(7, 24).ToList().ForEach(member => Publish(new(2000, $"r{member}i1p1f1")));

        Sound.Cmip5().WriteTo(Here, "a/cmip5/v20240101");
        Sound.Cmip5().As("ps").WriteTo(Here, "a/cmip5/v20240101");
        Sound.Obs25().WriteTo(Here, "a/obs/v20240101");
        Sound
            .OfTable("Eyr", "yr", "2000-2000")
            .Cells("time", 0, 365)
            .Cells("lat", Sound.Edges(10, 5, 6))
            .Cells("lon", Sound.Edges(150, 5, 12))
            .WriteTo(Here, "a/pacific/v20240101");
        Here.MipKit("catalog", "a", "--db", "a.db", "--checksums").Exits(0);
        Server = new(Here);
    }

    internal Scratch Here { get; } = new();

    internal Server Server { get; }

    public void Dispose()
    {
        Server.Dispose();
        Here.Dispose();
    }

    internal async Task<JsonNode> Get(string route) => JsonNode.Parse(await Server.Client.GetStringAsync(route));
}

[CollectionDefinition(nameof(ServedArchive))]
public sealed class ServedArchiveUsers : ICollectionFixture<ServedArchive>;

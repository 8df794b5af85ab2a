using MipKit.Tests.Providing;

namespace MipKit.Tests.Faults;

/// <summary>A station table of a million rows is rewritten with the heap capped.</summary>
[Trait("Speed", "Slow")]
public sealed class LongTableTests : IDisposable
{
    private const int Rows = 1_008_000,
        RowsPerDay = 144;
    private readonly Provider provider = new();

    public void Dispose() => provider.Dispose();

    [Theory]
    [InlineData(10, 96)]
    [InlineData(1, 112)]
    public void A_million_rows_are_averaged_within_a_small_heap(int sites, int heapMebibytes)
    {
        using (StreamWriter table = new(provider.Scratch["long.csv"]))
        {
            table.WriteLine("Station,Lat,Lon,Time,Temp (K)");
            for (int row = 0; row < Rows; row++)
            {
                // A day's values lie evenly around 270 + the day's number modulo 20 + the site's number.
                (int step, int site) = Math.DivRem(row, sites);
                double value = 270 + (step / RowsPerDay % 20) + site + (step % 2 == 0 ? 0.5 : -0.5);
                DateTime time = DateTime.UnixEpoch.AddMinutes(10 * step);
                table.WriteLine(string.Create(CultureInfo.InvariantCulture, $"S{site},0.5,{site},{time:s}Z,{value}"));
            }
        }

        provider.Recipe["grid_label"] = "site";
        provider.Scratch.Variables["DOTNET_GCHeapHardLimit"] = $"{heapMebibytes << 20:X}";
        Written[] files = provider.Write(
            """
            {"table": "Aday", "variable": "tas", "from": "Temp", "inputs": "long.csv", "time_stamps": "start",
             "station": {"average": true, "least_coverage": 1}}
            """
        );

        Assert.Equal(sites, files.Length);
        foreach ((int site, Written file) in files.Index())
        {
            file.Holds([.. Enumerable.Range(0, Rows / sites / RowsPerDay).Select(day => 270.0 + (day % 20) + site)]);
        }
    }
}

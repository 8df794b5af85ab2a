using MipKit.NetCdf;
using MipKit.Tests.Checking;
using static MipKit.Tests.Rewriting.RawParts;

namespace MipKit.Tests.Rewriting;

/// <summary>Formats, types and storage, of input and of output.</summary>
public sealed class StoredFormTests : SmallTablesTest
{
    [Theory]
    [InlineData(nameof(NcFormat.NetCdf4), nameof(NcType.UInt64))]
    [InlineData(nameof(NcFormat.Cdf5), nameof(NcType.Int64))]
    [InlineData(nameof(NcFormat.Offset64), nameof(NcType.Short))]
    public void Integers_of_any_format_are_read(string format, string type)
    {
        Specimen raw = Day().Add("field", Enum.Parse<NcType>(type), "time lat lon", index => 200 + index, "units=K");
        raw.Format = Enum.Parse<NcFormat>(format);

        Holds(Write("CMIP6", "day tas", raw), "tas", 200, 201, 202, 203);
    }

    [Fact]
    public void Classic_bytes_that_are_marked_unsigned_are_read_so()
    {
        Specimen raw = Day()
            .Add("field", NcType.Byte, "time lat lon", index => index - 56, "units=K", "_Unsigned=true");
        raw.Format = NcFormat.Classic;

        Holds(Write("CMIP6", "day tas", raw), "tas", 200, 201, 202, 203);
    }

    [SkippableFact]
    public void A_big_endian_field_in_a_group_is_read()
    {
        Scratch.Write(
            "raw.cdl",
            """
            netcdf raw {
            dimensions: time = 1; lat = 2; lon = 2;
            variables:
              double time(time); time:units = "days since 2000-01-01";
              double lat(lat); lat:units = "degrees_north";
              double lon(lon); lon:units = "degrees_east";
            data: time = 0.5; lat = -45, 45; lon = 90, 270;
            group: outer { group: inner {
              variables: float field(time, lat, lon); field:units = "K"; field:_Endianness = "big";
              data: field = 200, 210, 220, 230;
            } } }
            """
        );
        Scratch.Run(Needs.Program("ncgen"), "-k", "nc4", "-o", "raw.nc", "raw.cdl").Exits(0);
        const string Entry = """{"table": "day", "variable": "tas", "from": "field"}""";

        Holds(Written(Rewrite("CMIP6", Entry, "raw.nc", flags: Small("CMIP6"))), "tas", 200, 210, 220, 230);
    }

    [Fact]
    public void Many_files_of_every_storage_are_joined_in_time_order()
    {
        const int Days = 30,
            EmptyDay = 5;
        const double DefaultFill = 9.9692099683868690e+36;
        NcStorage[] storages =
        [
            NcStorage.Contiguous,
            new([1, 2, 2], 4, Shuffle: true),
            new([1, 1, 1], Fletcher32: true),
        ];
        Specimen FileOf(int day)
        {
            Specimen raw = At($"hours since 2000-01-{day + 1}", 12)
                .Globe()
                .Add("field", NcType.Float, "time lat lon", cell =>
                    day == EmptyDay ? DefaultFill : 250 + day + (cell / 4.0)
                )
                .Set("field:units", "K");
            raw.Name = $"raw{day * 7 % Days:00}.nc";
            raw.Format = day % 6 == 0 ? NcFormat.Classic : NcFormat.NetCdf4;
            raw["field"].Storage = storages[day % storages.Length];
            return raw;
        }

        for (int day = 1; day < Days; day++)
        {
            FileOf(day).WriteTo(Scratch, "");
        }

        string path = Write("CMIP6", "day tas", FileOf(0));

        Holds(path, "tas", Raw.Ramp(250, 0.25, 4 * Days).Select((value, at) => at / 4 == EmptyDay ? Missing : value));
        Holds(path, "time", Raw.Ramp(0.5, 1, Days));
    }

    [Fact]
    public void Storage_options_are_applied_and_values_rounded_to_their_significant_bits()
    {
        Day().Holding("field", "time lat lon", [250.1, 250.2, 280.2, 280.3], "units=K").WriteTo(Scratch, "");
        const string Entry = """{"table": "day", "variable": "tas", "from": "field"}""";
        string[] options = ["--deflate-level", "5", "--chunk-shape", "1,1,2", "--significant-bits", "9"];

        string path = Written(Rewrite("CMIP6", Entry, "raw.nc", flags: [.. Small("CMIP6"), .. options]));

        // Nine bits give steps of a quarter below 256, and of a half above.
        Assert.Equal([250, 250.25, 280, 280.5], Numbers(path, "tas"));
        Assert.True(HeaderOf(path).Variable("tas")!.Storage is { DeflateLevel: 5, Chunks: [1, 1, 2] });
        Assert.Equal("9", Attribute(path, "tas:_QuantizeBitRoundNumberOfSignificantBits"));
        Assert.Contains("BitRound", Attribute(path, ":history"));
    }

    private static Specimen Day() => At("days since 2000-01-01", 0.5).Globe();
}

using MipKit.Cf;

namespace MipKit.Tests.Grib;

public sealed class GribGridTests : GribTest
{
    private const string Lambert =
        "gridType='lambert' Nx=3 Ny=2 LoVInDegrees=265 DxInMetres=100000 DyInMetres=80000 jScansPositively=1 "
        + "longitudeOfFirstGridPointInDegrees=240";

    private static readonly double[] Six = [281, 282, 283, 284, 285, 286];

    /// <summary>Edition 1 has no alternating rows.</summary>
    public static IEnumerable<object[]> ScanningModes =>
        from edition in Enumerable.Range(1, 2)
        from flags in Enumerable.Range(0, 16)
        where edition == 2 || flags % 2 == 0
        select new object[] { edition, flags << 4 };

    [SkippableTheory]
    [MemberData(nameof(ScanningModes))]
    [Trait("Speed", "Medium")]
    public void Each_value_keeps_its_place_in_every_scanning_order(int edition, int mode)
    {
        // WMO's flag table 3.4, followed point by point. Each value is 280, plus its row from the south times 3, plus its column.
        (bool westward, bool northward, bool byColumns, bool alternates) = (
            (mode & 128) > 0,
            (mode & 64) > 0,
            (mode & 32) > 0,
            (mode & 16) > 0
        );
        List<double> stored = [];
        for (int line = 0; line < (byColumns ? 3 : 2); line++)
        {
            IEnumerable<int> along = Enumerable.Range(0, byColumns ? 2 : 3);
            foreach (int point in alternates && line == 1 ? along.Reverse() : along)
            {
                (int i, int j) = byColumns ? (line, point) : (point, line);
                stored.Add(280 + (3 * (northward ? j : 1 - j)) + (westward ? 2 - i : i));
            }
        }

        Small(
            edition,
            "a.grb",
            Message(
                $"shortName='2t' scanningMode={mode} latitudeOfFirstGridPointInDegrees={(northward ? 0 : 10)} latitudeOfLastGridPointInDegrees={(northward ? 10 : 0)} "
                    + $"longitudeOfFirstGridPointInDegrees={(westward ? 20 : 0)} longitudeOfLastGridPointInDegrees={(westward ? 0 : 20)}",
                stored
            )
        );

        var file = Providing.Written.Read(Assert.Single(Run(Tas).Exits(0).Lines));

        file.Holds(280, 281, 282, 283, 284, 285);
        Assert.Equal([0, 10], file.Latitudes);
        Assert.Equal([0, 10, 20], file.Longitudes);
    }

    [SkippableTheory]
    [InlineData(1, "grid_simple")]
    [InlineData(2, "grid_simple")]
    [InlineData(2, "grid_ccsds")]
    public void A_bitmap_masks_and_9999_is_a_value(int edition, string packing)
    {
        Small(
            edition,
            "a.grb",
            Message(
                $"shortName='gh' typeOfLevel='isobaricInhPa' level=850 packingType='{packing}' bitmapPresent=1 missingValue=-1",
                9999,
                -1,
                3,
                4,
                5,
                -1
            ),
            Flat("level=500", 5000),
            Flat("level=50", 20000)
        );

        var file = Write(""" "table": "6hrPlevPt", "variable": "zg3", "from": "gh", "not_missing": [9999] """);

        file.Holds([
            4,
            5,
            double.NaN,
            9999,
            double.NaN,
            3,
            .. Enumerable.Repeat(5000.0, 6),
            .. Enumerable.Repeat(20000.0, 6),
        ]);
        Assert.Equal([85000, 50000, 5000], Numbers(file.Path, "plev"));
    }

    [SkippableTheory]
    [InlineData("regular_gg_sfc_grib1", 8192)]
    [InlineData("reduced_gg_pl_32_grib1", 6114)]
    [InlineData("reduced_gg_pl_32_grib2", 6114)]
    public void A_Gaussian_grid_has_the_positions_that_ecCodes_gives(string sample, int count)
    {
        string raw = Make(
            Scratch,
            "a.grb",
            sample,
            Message(
                "typeOfLevel='surface' level=0 shortName='2t'",
                Enumerable.Range(0, count).Select(at => 250 + (at / 256.0))
            )
        );

        SameAsEcCodes(raw, Write(Tas));
    }

    [SkippableTheory]
    [InlineData(
        1,
        "gridType='rotated_ll' latitudeOfSouthernPoleInDegrees=-39.25 longitudeOfSouthernPoleInDegrees=18 longitudeOfFirstGridPointInDegrees=-10 longitudeOfLastGridPointInDegrees=10"
    )]
    [InlineData(
        2,
        "gridType='rotated_ll' latitudeOfSouthernPoleInDegrees=-39.25 longitudeOfSouthernPoleInDegrees=18 longitudeOfFirstGridPointInDegrees=350 longitudeOfLastGridPointInDegrees=10"
    )]
    [InlineData(1, Lambert + " latitudeOfFirstGridPointInDegrees=20 Latin1InDegrees=25 Latin2InDegrees=25")]
    [InlineData(
        2,
        Lambert
            + " latitudeOfFirstGridPointInDegrees=20 Latin1InDegrees=30 Latin2InDegrees=60 LaDInDegrees=45 shapeOfTheEarth=6"
    )]
    [InlineData(
        2,
        Lambert
            + " latitudeOfFirstGridPointInDegrees=20 Latin1InDegrees=30 Latin2InDegrees=60 LaDInDegrees=45 shapeOfTheEarth=5"
    )]
    public void A_rotated_or_Lambert_grid_has_the_positions_that_ecCodes_gives(int edition, string grid)
    {
        string raw = Small(edition, "a.grb", Message($"shortName='2t' {grid}", Six));

        var file = Write(Tas);

        SameAsEcCodes(raw, file);
        Assert.NotNull(file.Field.Attributes.Text("grid_mapping"));
    }

    [SkippableFact]
    public void A_Lambert_projection_in_the_south_mirrors_that_in_the_north()
    {
        // Snyder (1987), Map Projections: A Working Manual, p. 296: Clarke's ellipsoid of 1866.
        LambertConformal south = new(6378206.4, 6356583.8, -33, -45, -23, -96);

        (double x, double y) = south.Project(-35, -75);

        Assert.Equal((1894410.9, -1564649.5), (Math.Round(x, 1), Math.Round(y, 1)));
        Assert.Equal(-35, south.Locate(x, y).Latitude, 9);
        Assert.Equal(-75, south.Locate(x, y).Longitude, 9);
    }

    [SkippableFact]
    public void Winds_along_a_rotated_grid_are_not_called_eastward()
    {
        Small(
            2,
            "a.grb",
            Message(
                "shortName='10u' gridType='rotated_ll' latitudeOfSouthernPoleInDegrees=-40 longitudeOfSouthernPoleInDegrees=10 resolutionAndComponentFlags=56",
                Six
            )
        );

        Refuses(
            """ "table": "3hr", "variable": "uas", "from": "10u", "definition": {"standard_name": "eastward_wind", "long_name": "Wind", "units": "m s-1", "frequency": "3hrPt", "modeling_realm": "atmos", "dimensions": "longitude latitude time1", "cell_methods": "area: mean time: point"} """,
            "uvRelativeToGrid"
        );
    }

    [SkippableFact]
    public void Rows_that_contradict_their_scanning_mode_are_refused()
    {
        Small(2, "a.grb", Message("shortName='2t' scanningMode=64", Six));

        Refuses(Tas, "a.grb: message 1", "run the other way");
    }

    [SkippableFact]
    public void Spectral_fields_are_refused_with_a_command_that_works()
    {
        Make(Scratch, "a b.grb", "sh_sfc_grib1", Set("shortName='2t'"), "write;");
        Needs.Program("cdo");

        string said = Run(Tas).Exits(1).Error;
        Scratch.Run("/bin/sh", "-ec", said[said.IndexOf("ln -s", StringComparison.Ordinal)..].Split('\n')[0]).Exits(0);
        File.Delete(Scratch["a b.grb"]);

        SameAsEcCodes(Scratch["a_b.grb.gp.grb"], Write(Tas));
    }
}

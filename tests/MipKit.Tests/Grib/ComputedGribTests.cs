namespace MipKit.Tests.Grib;

public sealed class ComputedGribTests : GribTest
{
    private const string C3s = "C3S-0.3";

    [SkippableFact]
    public void Instants_are_averaged_only_if_the_recipe_asks()
    {
        Small(2, "a.grb", Enumerable.Range(0, 4).Select(step => Flat($"shortName='2t' step={6 * step}", 280 + step)));
        const string Entry = """ "table": "day", "variable": "tas", "from": "2t" """;

        Refuses(Entry, "resample");
        Assert.Equal([281.5], Firsts(Write(Entry + """, "resample": true """).Values));
    }

    [SkippableFact]
    public void An_expression_adds_running_totals_under_a_mask_of_one_time()
    {
        Small(
            1,
            "a.grb",
            Message("shortName='lsm'", 1, 1, 1, 1, 0, 1),
            Flat("paramId=142 stepType='accum' stepRange='0-1'", 1 / 64.0),
            Flat("paramId=143", 2 / 64.0),
            Flat("stepRange='0-2'", 6 / 64.0),
            Flat("paramId=142", 2 / 64.0)
        );

        var file = Write(
            """ "table": "E1hr", "variable": "pr", "expression": "lsp + cp", "mask": "lsm < 0.5", "with": {"lsm": {"select": {"time": 0}}} """
        );

        file.Holds([
            .. ((int[])[3, 5]).SelectMany(amount =>
                Enumerable.Range(0, 6).Select(cell => cell == 1 ? double.NaN : amount / 64.0 * 1000 / 3600)
            ),
        ]);
    }

    [SkippableFact]
    public void Hybrid_levels_are_interpolated_with_the_surface_pressure_of_the_same_files()
    {
        // At a surface pressure of 1000 hPa, the two levels lie at 200 and 700 hPa.
        Small(
            1,
            "a.grb",
            Set("shortName='gh' typeOfLevel='hybrid' PVPresent=1"),
            "set pv={0,0,0,0,0.4,1};",
            Flat("level=1", 12000),
            Flat("level=2", 2000),
            Message("shortName='lnsp' level=1", [.. Enumerable.Repeat(Math.Log(1e5), 5), 11])
        );

        var file = Write(""" "table": "6hrPlevPt", "variable": "zg3", "from": "gh", "interpolate": "linear" """);

        Assert.Equal(6000, Firsts(file.Values)[1], 0.1);
    }

    [SkippableFact]
    public void Each_start_of_a_lagged_ensemble_is_regridded_from_a_reduced_grid()
    {
        IEnumerable<double> Field(double offset) =>
            Enumerable.Range(0, 6114).Select(cell => offset + (cell < 6114 / 2 ? 10 : 0));
        Make(
            Scratch,
            "a.grb",
            "reduced_gg_pl_32_grib1",
            Message(
                "typeOfLevel='surface' level=0 shortName='2t' dataDate=20000101 dataTime=0 step=6 number=0",
                Field(270)
            ),
            Message("number=1", Field(271)),
            Message("dataDate=19991225 number=2", Field(272))
        );

        string[] paths =
        [
            .. Run(""" "variable": "tas", "from": "2t", "regrid": {"to": "1x1", "method": "conservative"} """, C3s)
                .Exits(0)
                .Lines.OrderBy(path => path.Split('_')[^1], StringComparer.Ordinal),
        ];

        Assert.Equal(
            ["S2000010100", "S2000010100", "S1999122500"],
            paths.Select(path => Path.GetFileName(path).Split('_')[3])
        );
        foreach ((int member, string path) in paths.Index())
        {
            Holds(
                path,
                "tas",
                Enumerable.Range(0, 180 * 360).Select(cell => 270.0 + member + (cell < 90 * 360 ? 0 : 10))
            );
        }
    }
}

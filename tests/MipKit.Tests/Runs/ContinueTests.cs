using System.Diagnostics;
using MipKit.Rewriting;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Runs;

public sealed class ContinueTests : RunTest
{
    private static readonly string[] Earlier = ["--dataset-version", "v20200101"];

    [Fact]
    public void New_time_joins_the_datasets_version_and_epoch_after_the_raw_files_are_gone()
    {
        Days("raw1.nc", 0, 3);
        Rewrite("day.tas", Earlier).Exits(0);
        File.Delete(Scratch["raw1.nc"]);
        Days("raw2.nc", 3, 2, " ; time = 0.5 1.5 | units=days since 2000-01-04");

        Rewrite("day.tas", "--continue").Exits(0);

        Assert.Equal(["20000101-20000103", "20000104-20000105"], Ranges());
        Assert.All(Scratch.Files("out"), path => Assert.Contains("/v20200101/", path));
        Assert.Equal([280, 280.125, 280.25, 280.375, 280.5], Series());
        Assert.Single(
            Scratch
                .Files("out")
                .Select(path => Written.Read(path).Header.Variable("time")!.Attributes.Text("units"))
                .Distinct()
        );
        Command("check", "out").Exits(0);
        Assert.Contains("1 file unchanged", Rewrite("day.tas", "--continue").Exits(0).Error);
    }

    [Fact]
    public void The_whole_run_may_be_given_and_the_first_call_may_continue_too()
    {
        Days("raw1.nc", 0, 3);
        Rewrite("day.tas", "--continue").Exits(0);
        byte[] before = File.ReadAllBytes(Scratch.Files("out")[0]);
        Days("raw2.nc", 3, 2);

        Rewrite("day.tas", "--continue").Exits(0);

        Assert.Equal(["20000101-20000103", "20000104-20000105"], Ranges());
        Assert.Equal(before, File.ReadAllBytes(Scratch.Files("out")[0]));
    }

    [Theory]
    [InlineData(14, "", "", "next step starts at 2000-01-14")]
    [InlineData(0, "", "", "it starts at 2000-01-11")]
    [InlineData(13, " ; lat = -61 0 61", "", "the values of 'lat' differ")]
    [InlineData(13, " ; time:calendar = 360_day", "", "its calendar is noleap")]
    [InlineData(13, "", """ {"attributes": {"contact": "new@example.org"}}""", ":contact is absent")]
    [InlineData(13, "", """ {"output_time_units": "days since 1990-01-01"}""", "time:units")]
    public void What_does_not_fit_is_refused(int first, string change, string keys, string told)
    {
        Days("raw1.nc", 10, 3);
        Rewrite("day.tas").Exits(0);
        File.Delete(Scratch["raw1.nc"]);
        Days("raw2.nc", first, 2, change);

        Assert.Contains(told, Rewrite("day.tas" + keys, "--continue").Exits(1).Error);
        Assert.Equal(["20000111-20000113"], Ranges());
    }

    [Fact]
    public void A_version_that_lacks_the_dataset_is_not_started()
    {
        Days("raw1.nc", 0, 3);
        Rewrite("day.tas", Earlier).Exits(0);
        Days("raw2.nc", 3, 2);

        Assert.Contains(
            "but it has v20200101",
            Rewrite("day.tas", "--continue", "--dataset-version", "v20210101").Exits(1).Error
        );
    }

    [Theory]
    [InlineData("esgdrs")]
    [InlineData("plain")]
    public void A_published_version_is_never_altered(string layout)
    {
        Days("raw1.nc", 0, 3);
        Rewrite("day.tas").Exits(0);
        Directory.Move(Scratch["out"], Scratch["written"]);
        Command("organize", "written", "--root", "out", "--layout", layout).Exits(0);
        string[] published = Scratch.Files("out");
        Days("raw2.nc", 3, 2);

        string error = Rewrite("day.tas", "--continue").Exits(1).Error;

        Assert.Equal(published, Scratch.Files("out"));
        Scratch
            .Run("/bin/sh", "-ec", error[error.IndexOf("mkdir -p", StringComparison.Ordinal)..].Split('\n')[0])
            .Exits(0);
        Command("rewrite", "recipe.json", "--out", "work", "--continue").Exits(0);
        Assert.Equal(2, Scratch.Files("work").Length);
    }

    [Fact]
    public void A_running_total_is_carried_over_each_joint()
    {
        const string Entry = """day.pr {"accumulation": "since_start", "totals_from": ["2000-01-01"]}""";
        for (int run = 0; run < 3; run++)
        {
            // The total after n days is n squared, so day n adds 2n - 1.
            string totals = InEveryCell([Math.Pow((2 * run) + 1, 2), Math.Pow((2 * run) + 2, 2)]);
            Make(
                $"raw.nc like map ; time(time) = from {(2 * run) + 1} by 1 count 2 | units=days since 2000-01-01 ; float v(time lat lon) = {totals} | units=mm"
            );
            Assert.DoesNotContain("left out", Rewrite(Entry, run == 0 ? [] : ["--continue"]).Exits(0).Error);
            File.Delete(Scratch["raw.nc"]);
        }

        Assert.Equal([1, 3, 5, 7, 9, 11], Series().Select(rate => Math.Round(rate * 86400, 4)));
        Assert.Single(Scratch.Files($"out/{Scratch.Carried}"));
        Command("check", "out").Exits(0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_part_of_a_month_is_carried_over_the_joint(bool deletesRaw)
    {
        const string Entry = """Amon.tas {"resample": true}""";
        Days("raw1.nc", 0, 40);
        Rewrite(Entry).Exits(0);
        if (deletesRaw)
        {
            File.Delete(Scratch["raw1.nc"]);
        }

        Days("raw2.nc", 40, 19);
        Rewrite(Entry, "--continue").Exits(0);

        Assert.Equal([280 + (15 / 8.0), 280 + (44.5 / 8)], Series());
        Assert.Empty(Scratch.Files($"out/{Scratch.Carried}"));
    }

    [Fact]
    public void Steps_of_a_run_that_wrote_nothing_are_not_lost_from_a_mean()
    {
        const string Entry = """Amon.tas {"resample": true, "least_coverage": 0.5}""";
        Days("raw1.nc", 0, 40);
        Rewrite(Entry).Exits(0);
        File.Delete(Scratch["raw1.nc"]);
        Days("raw2.nc", 40, 5);
        Assert.Contains("Keep these inputs", Rewrite(Entry, "--continue").Exits(1).Error);
        File.Delete(Scratch["raw2.nc"]);
        Days("raw3.nc", 45, 14);

        Assert.Contains(
            "end at 2000-02-10, and the input begins at 2000-02-15",
            Rewrite(Entry, "--continue").Exits(1).Error
        );

        Days("raw2.nc", 40, 5);
        Rewrite(Entry, "--continue").Exits(0);
        Assert.Equal([280 + (15 / 8.0), 280 + (44.5 / 8)], Series());
    }

    [Fact]
    public void A_run_that_has_grown_by_a_year_is_told_to_continue()
    {
        const string Entry = """day.tas {"split_years": 1}""";
        Days("raw1.nc", 363, 2);
        Rewrite(Entry, Earlier).Exits(0);
        Days("raw2.nc", 365, 2);

        Assert.Contains("--continue", Rewrite(Entry, Earlier).Exits(1).Error);

        Rewrite(Entry, [.. Earlier, "--continue"]).Exits(0);
        Assert.Equal(["20001230-20001231", "20010101-20010102"], Ranges());
    }

    [Fact]
    public void An_operand_in_other_files_is_carried_too()
    {
        const string Entry =
            """Amon.tas {"from": null, "expression": "(v + w) / 2", "units": "K", "resample": true, "with": {"w": {"inputs": "other*", "from": "v"}}}""";
        Days("raw1.nc", 0, 40);
        Days("other1.nc", 0, 40, " ; v = 300");
        Rewrite(Entry).Exits(0);
        Array.ForEach(["raw1.nc", "other1.nc"], name => File.Delete(Scratch[name]));
        Days("raw2.nc", 40, 19);
        Days("other2.nc", 40, 19, " ; v = 272");

        Rewrite(Entry, "--continue").Exits(0);

        Assert.Equal((280 + (44.5 / 8) + (((9 * 300) + (19 * 272)) / 28.0)) / 2, Series()[1], 1e-4);
    }

    [Fact]
    public void A_fixed_field_is_compared_and_not_written_again()
    {
        Make("raw1.nc like map ; v:units = m");
        Rewrite("fx.orog", Earlier).Exits(0);
        File.Move(Scratch["raw1.nc"], Scratch["raw2.nc"]);

        Assert.Contains("1 file unchanged", Rewrite("fx.orog", "--continue").Exits(0).Error);

        File.Delete(Scratch["raw2.nc"]);
        Make("raw3.nc like map ; v = 5 | units=m");
        Assert.Contains("the values of 'orog' differ", Rewrite("fx.orog", "--continue").Exits(1).Error);
    }

    [Fact]
    public void A_second_run_that_finds_more_input_is_turned_away_and_later_goes_on_from_the_first()
    {
        Days("raw1.nc", 0, 3);
        Rewrite("day.tas", Earlier).Exits(0);
        Days("raw2.nc", 3, 2);
        RewriteJob job = new(Scratch["recipe.json"], "CMIP6", Scratch["out"], Earlier[1])
        {
            Entry = 0,
            Continues = true,
        };
        Ran rival = null;
        void StartRivalOnceWriting(double done)
        {
            if (rival is null && Scratch.Files("out").Any(path => Path.GetExtension(path) == ".partial"))
            {
                Days("raw3.nc", 5, 2);
                rival = Rewrite("day.tas", "--continue");
            }
        }

        new Rewriter(job, new([Tables]), StartRivalOnceWriting, _ => { }, default).Run(DateTimeOffset.UtcNow);

        Assert.Contains("another run", rival.Exits(2).Error);
        Rewrite("day.tas", "--continue").Exits(0);
        Assert.Equal(["20000101-20000103", "20000104-20000105", "20000106-20000107"], Ranges());
        Assert.Equal(Enumerable.Range(0, 7).Select(day => 280 + (day / 8.0)), Series());
    }

    [Fact]
    public void What_a_killed_run_left_is_cleared_by_one_that_finds_more_input()
    {
        Days("raw1.nc", 0, 3);
        string first = Rewrite("day.tas").Exits(0).Lines.Single();
        string hidden = $"{Path.GetDirectoryName(first)}/.{Path.GetFileName(first)}";
        File.WriteAllText(hidden + ".lock", "");
        File.WriteAllText(hidden.Replace("20000101-20000103", "20000104-20000104") + ".partial", "");
        Days("raw2.nc", 3, 2);

        Rewrite("day.tas", "--continue").Exits(0);

        Assert.Equal(["20000101-20000103", "20000104-20000105"], Ranges());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void After_kills_and_rival_runs_the_same_command_leaves_no_gap_and_no_overlap()
    {
        const int Years = 12;
        const string Entry = """day.pr {"accumulation": "since_start", "split_years": 1}""";
        void Totals(string path, int first, int count) =>
            Make(
                $"{path} like map ; time(time) = from {first} by 1 count {count} | units=days since 2000-01-01 | calendar=noleap"
                    + $" ; v(time lat lon) = {InEveryCell(Enumerable.Range(first, count).Select(day => (2.0 * day) + (day % 2)))} | units=mm"
            );
        Totals("raw1.nc", 0, 366);
        Rewrite(Entry).Exits(0);
        File.Delete(Scratch["raw1.nc"]);
        Totals("raw2.nc", 366, 365 * (Years - 1));
        string[] command = ["rewrite", "recipe.json", "--out", "out", "--continue", "--tables", Tables];

        for (int wait = 20; wait < 400; wait += 40)
        {
            using Process one = Process.Start(Scratch.StartInfo(Scratch.Command, command))!;
            using Process rival = Process.Start(Scratch.StartInfo(Scratch.Command, command))!;
            Thread.Sleep(wait);
            Array.ForEach([one, rival], process => process.Kill(entireProcessTree: true));
            Array.ForEach([one, rival], process => process.WaitForExit());
        }

        Scratch.MipKit(command).Exits(0);

        Assert.Equal(
            Enumerable.Range(0, 365 * Years).Select(day => day % 2 == 0 ? 3.0 : 1),
            Series().Select(rate => Math.Round(rate * 86400, 4))
        );
        Command("check", "out").Exits(0);
    }
}

using System.Diagnostics;
using System.Text.RegularExpressions;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Faults;

/// <summary>
/// The example that appends through the library has written the year 2000, and something befalls its second run.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class GrowingFileTests : RewriteTest
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "GrowingRun");
    private readonly string first;
    private readonly byte[] before;

    public GrowingFileTests()
    {
        first = Scratch.Run(Program, "out").Exits(0).Lines.Single();
        before = File.ReadAllBytes(first);
    }

    // The library leaves a program's signals alone, so a write past this limit kills it, at a place that we choose.
    [Fact]
    public void A_kill_within_a_write_costs_only_the_new_steps()
    {
        const int KilledByFileSize = 128 + 25;

        // The runtime's protection of compiled code needs a large file of its own.
        Scratch.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        foreach (int bytes in new[] { 1024, before.Length / 2, before.Length - 1024 })
        {
            string limited = $"ulimit -c 0 -f {bytes / 1024}; exec env --default-signal=XFSZ \"$0\" out";
            Scratch.Run("bash", "-c", limited, Program).Exits(KilledByFileSize);

            Assert.Contains(Scratch.Files("out"), path => Path.GetExtension(path) == ".partial");
            AssertOnlyTheFirstYear();
        }

        AssertRerunAddsTheSecondYear();
    }

    [SkippableFact]
    public void A_full_disk_is_named_and_costs_only_the_new_steps()
    {
        foreach (int bytes in new[] { 4096, before.Length / 2, before.Length - 8192 })
        {
            Ran ran = Scratch.RunWithLittleRoom("out", bytes / 1024, "prlimit", "--core=0", Program, "out");

            Assert.Matches($"SetupException: {first}: .*disk is full", ran.Error);
            AssertOnlyTheFirstYear();
        }

        AssertRerunAddsTheSecondYear();
    }

    [Fact]
    public void Of_runs_at_once_each_adds_a_year_or_is_turned_away()
    {
        ProcessStartInfo start = Scratch.StartInfo("prlimit", "--core=0", Program, "out");
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        Process[] runs = [.. Enumerable.Range(0, 3).Select(_ => Process.Start(start))];
        int years = 1;
        foreach (Process run in runs)
        {
            using (run)
            {
                string error = run.StandardError.ReadToEnd();
                run.WaitForExit();
                years += run.ExitCode == 0 ? 1 : 0;

                // One that comes late finds the file gone, or the example's restart file in use.
                Assert.True(run.ExitCode == 0 || Regex.IsMatch(error, "another run|such file|restart.txt"), error);
            }
        }

        Assert.True(years > 1);
        AssertOneFileOf(years);
    }

    private void AssertOnlyTheFirstYear()
    {
        Assert.Equal([first], Scratch.Files("out").Where(path => Path.GetExtension(path) == ".nc"));
        Assert.Equal(before, File.ReadAllBytes(first));
    }

    private void AssertRerunAddsTheSecondYear()
    {
        Scratch.Run(Program, "out").Exits(0);
        AssertOneFileOf(years: 2);
    }

    private void AssertOneFileOf(int years)
    {
        string path = first.Replace("-200012", $"-{1999 + years}12");
        Assert.Equal([path, Scratch["out/restart.txt"]], Scratch.Files("out"));
        Assert.Equal(Raw.Ramp(15, 30, 12 * years), Numbers(path, "time"));
        Assert.Equal(
            Enumerable.Range(0, 48 * years).Select(at => (float)(283.15 + (at % 4) + (at / 4 / 8.0))),
            Numbers(path, "tas").Select(value => (float)value)
        );
    }
}

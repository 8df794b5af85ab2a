using System.Diagnostics;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Trees;

namespace MipKit.Tests.Archive;

public sealed class ArchiveFaultTests : ArchiveTest
{
    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void An_interrupted_move_loses_nothing_shows_no_half_version_and_is_finished_by_a_rerun(string signal)
    {
        List<Sample> samples = Members(12, years: 3);
        Dictionary<Sample, string> sums = samples.ToDictionary(
            sample => sample,
            sample => Sha256(sample.WriteTo(Here, "in"))
        );
        string[] command = ["organize", .. samples.Select(sample => "in/" + sample.Name), "--root", "a", "--move"];
        string? Placed(Sample sample) =>
            VersionPlan
                .VersionsIn(Here[$"a/{sample.Folder}"])
                .Select(version => Here[$"a/{sample.Folder}/{version}/{sample.Name}"])
                .SingleOrDefault();
        foreach (int dataset in new[] { 0, 3, 6 })
        {
            Interrupt(signal, () => Directory.Exists(Here[$"a/{samples[3 * dataset].Folder}"]), command);
            Assert.All(samples, sample =>
                Assert.Equal(sums[sample], Sha256(Placed(sample) ?? Here["in/" + sample.Name]))
            );
            if (!File.Exists(Here["a/.mipkit-unfinished"]))
            {
                break;
            }
        }

        if (File.Exists(Here["a/.mipkit-unfinished"]))
        {
            Here.MipKit(command).Exits(0);
        }

        Assert.Empty(Here.Files("in"));
        Assert.All(samples, sample =>
            Assert.Equal(sums[sample], Sha256(Here[$"a/{sample.Folder}/latest/{sample.Name}"]))
        );
        Assert.Empty(Directory.GetFileSystemEntries(Here["a"], ".mipkit-*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_move_that_stopped_between_two_removals_does_not_make_a_version_of_the_rest()
    {
        string[] inputs = [.. Members(1, years: 2).Select(sample => sample.WriteTo(Here, "in"))];
        Organize("in", "v20240101").Exits(0);
        string[] before = Contents("a");
        new Journal("v20240202", inputs.ToHashSet()).Write(Here["a"]);
        File.Delete(inputs[1]);

        Here.MipKit("organize", "in", "--root", "a", "--move").Exits(0);
        Assert.Equal(before, Contents("a"));
        Assert.Empty(Here.Files("in"));
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void An_interrupted_update_leaves_the_old_or_the_new_catalogue(string signal)
    {
        Publish(new(1990), "v20230101");
        Catalog().Exits(0);
        Members(10, years: 3).ForEach(sample => Publish(sample, "v20240101"));
        foreach (string sign in new[] { ".a.db.writing", "a.db-journal" })
        {
            Interrupt(signal, () => File.Exists(Here[sign]), "catalog", "a", "--db", "a.db");
            using Catalog catalog = new(Here["a.db"]);
            Assert.Contains(catalog.FindPaths([]).Count, new[] { 1, 31 });
        }

        Assert.Equal(31, (int)Catalog().Exits(0).Json["files"]);
        Assert.Equal([Here["a.db"]], Directory.GetFiles(Here.Folder));
    }

    [Fact]
    public void A_limit_on_file_size_is_named_and_a_rerun_finishes()
    {
        new Sample(1900) { Years = 100 }.WriteTo(Here, "in");

        // The runtime's protection of compiled code needs a large file of its own.
        Here.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        Ran Limited(params string[] arguments) =>
            Here.Run("bash", ["-c", "ulimit -f 16; exec \"$@\"", "-", Scratch.Command, .. arguments]).Exits(2);
        Assert.Contains("free space", Limited("organize", "in", "--root", "a").Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Here.Files("a"), path => path.EndsWith(".nc", StringComparison.Ordinal));
        Here.MipKit("organize", "in", "--root", "a").Exits(0);

        Assert.Contains("free space", Limited("catalog", "a", "--db", "a.db").Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(Here.Folder));
        Assert.Equal(1, (int)Catalog().Exits(0).Json["files"]);
    }

    [SkippableFact]
    public void A_read_only_target_is_named()
    {
        new Sample(2000).WriteTo(Here, "in");
        Directory.CreateDirectory(Here["locked"]);
        Here.Run("chmod", "a-w", "locked").Exits(0);

        // Root is bound by permissions only without its capabilities.
        string[] prefix = Environment.IsPrivilegedProcess
            ? [Needs.Program("setpriv"), "--bounding-set=-all", "--inh-caps=-all", Scratch.Command]
            : [Scratch.Command];
        foreach (
            string[] command in (string[][])
                [
                    ["organize", "in", "--root", "locked", "--move"],
                    ["catalog", "in", "--db", "locked/a.db"],
                ]
        )
        {
            Assert.Contains(
                "permissions",
                Here.Run(prefix[0], [.. prefix[1..], .. command]).Exits(2).Error,
                StringComparison.Ordinal
            );
        }

        Assert.Single(Here.Files("in"));
    }

    [Fact]
    public void A_second_run_is_turned_away()
    {
        Publish(new(2000), "v20240101");
        using (Organizer.Claim(Here["b"]))
        using (new CatalogWriter(Here["a.db"]))
        {
            Assert.Contains(
                "another run",
                Here.MipKit("organize", "a", "--root", "b").Exits(2).Error,
                StringComparison.Ordinal
            );
            Assert.Contains("another run", Catalog().Exits(2).Error, StringComparison.Ordinal);
        }
    }

    private static List<Sample> Members(int count, int years) =>
        [
            .. Enumerable
                .Range(10, count)
                .SelectMany(member =>
                    Enumerable.Range(2000, years).Select(year => new Sample(year, $"r{member}i1p1f1"))
                ),
        ];

    private void Interrupt(string signal, Func<bool> isTime, params string[] arguments)
    {
        ProcessStartInfo start = Here.StartInfo(Scratch.Command, arguments);
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        SpinWait.SpinUntil(() => process.HasExited || isTime());
        process.Signal(signal);
        process.WaitForExit();
        Assert.True(
            process.ExitCode is 0 or 137 or 143
                || (process.ExitCode == 2 && error.Result.Contains("Interrupted", StringComparison.Ordinal)),
            $"{process.ExitCode}: {error.Result}{output.Result}"
        );
    }
}

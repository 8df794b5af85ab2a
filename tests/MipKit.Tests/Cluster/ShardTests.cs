using MipKit.Tests.Archive;

namespace MipKit.Tests.Cluster;

[Trait("Speed", "Medium")]
public sealed class ShardTests : ClusterTest
{
    [SkippableTheory]
    [InlineData("rewrite")]
    [InlineData("check")]
    [InlineData("catalog")]
    public void Shards_merge_into_what_a_local_run_gives_once_all_have_run(string command)
    {
        string[] arguments = Prepare(command);
        string local = LocalOutcome(arguments);

        Shard(arguments, "2/2");
        Ran early = Here.MipKit([.. arguments, "--merge"]).Exits(2);
        Assert.Contains("shard 1/2", early.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("shard 2/2", early.Error, StringComparison.Ordinal);
        Assert.Empty(early.Output);

        Shard(arguments, "1/2");
        Assert.Equal(local, Outcome(Here.MipKit([.. arguments, "--merge"])));
        Assert.Empty(Directory.GetDirectories(Here.Folder, ".mipkit-*"));
    }

    [Fact]
    public void A_shard_redoes_only_a_result_that_was_cut_short_or_whose_file_changed()
    {
        string[] arguments = [.. Prepare("check"), "--shard-dir", "shards"];
        Assert.Contains("6 of its 6", Shard(arguments, "1/1"), StringComparison.Ordinal);
        File.WriteAllText(Here["shards/1-of-1.results"], File.ReadAllText(Here["shards/1-of-1.results"])[..^10]);
        Assert.Contains("1 of its 1", Shard(arguments, "1/1"), StringComparison.Ordinal);

        Publish(new Sample(2000) { Value = 290 }, "v20250101");
        Assert.Contains(
            "1 item not done",
            Here.MipKit([.. arguments, "--merge"]).Exits(2).Error,
            StringComparison.Ordinal
        );
        Assert.Contains("1 of its 1", Shard(arguments, "1/1"), StringComparison.Ordinal);
        Assert.Equal(6, (int)Here.MipKit([.. arguments, "--merge"]).Exits(1).Json["summary"]!["files"]!);
    }

    [Fact]
    public void The_printed_script_runs_a_shard_and_keeps_odd_names_as_text()
    {
        const string Odd = "it's $(touch injected) 100%";
        new Sample(2000).WriteTo(Here, Odd);
        string script = Here.MipKit(
                "check",
                Odd,
                "--slurm",
                "--shards",
                "1",
                "--sbatch=--partition=short --time=30",
                "--print-script"
            )
            .Exits(0)
            .Output;
        Assert.Contains("\n#SBATCH --partition=short --time=30\n#SBATCH --array=1\n", script, StringComparison.Ordinal);

        Here.Variables["SLURM_ARRAY_TASK_ID"] = "1";
        Here.Run("sh", Here.Write("job.sh", script)).Exits(0);
        Assert.Equal(Here.MipKit("check", Odd).Output, Here.MipKit("check", Odd, "--merge").Output);
        Assert.False(File.Exists(Here["injected"]));
    }

    [Theory]
    [InlineData("I/N", "--shard", "0/2")]
    [InlineData("I/N", "--shard", "3/2")]
    [InlineData("at most", "--slurm", "--merge")]
    [InlineData("needs --slurm", "--shards", "4")]
    [InlineData("no shard has saved", "--merge")]
    [InlineData("--shards sets", "--slurm", "--print-script", "--sbatch=--array=1-9")]
    public void Wrong_usage_is_explained(string remedy, params string[] options)
    {
        new Sample(2000).WriteTo(Here, "a");
        Assert.Contains(remedy, Here.MipKit(["check", "a", .. options]).Exits(2).Error, StringComparison.Ordinal);
    }

    private string Shard(string[] arguments, string shard) =>
        Here.MipKit([.. arguments, "--shard", shard]).Exits(0).Error;
}

using System.Diagnostics;
using MipKit.Tests.Archive;

namespace MipKit.Tests.Cluster;

[Trait("Speed", "Slow")]
public sealed class SlurmTests(PrivateSlurm slurm) : ClusterTest, IClassFixture<PrivateSlurm>
{
    private static readonly string[] OnSlurm = ["--slurm", "--shards", "3", "--shard-dir", "shards"];
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    [SkippableTheory]
    [InlineData("rewrite", false)]
    [InlineData("check", false)]
    [InlineData("catalog", false)]
    [InlineData("check", true)]
    public async Task A_killed_shard_is_named_and_a_rerun_does_it_alone_and_gives_the_local_results(
        string command,
        bool timesOut
    )
    {
        Here.Variables["SLURM_CONF"] = slurm.Configuration;
        string[] arguments = Prepare(command);
        string local = LocalOutcome(arguments);

        // With a pipe for its list of jobs, the second shard runs until it is killed.
        using Process first = SubmitHeld(arguments, out string job);
        File.Delete(Here["shards/2-of-3.jobs"]);
        Here.Run("mkfifo", "shards/2-of-3.jobs").Exits(0);
        Here.Run("scontrol", "release", job).Exits(0);
        await Until(() => States(job).Contains("2 RUNNING") && File.Exists(Here["shards/.2-of-3.lock"]));
        (
            timesOut
                ? Here.Run("scontrol", "update", $"JobId={job}_2", "EndTime=now+2")
                : Here.Run("scancel", "--signal=KILL", "--full", job + "_2")
        ).Exits(0);

        string error = await first.StandardError.ReadToEndAsync().WaitAsync(Patience);
        await first.WaitForExitAsync();
        Assert.True(first.ExitCode == 2, error);
        Assert.Matches(
            $@"1 of 3 shards did not finish.*\n  shard 2/3: ({(timesOut ? "TIMEOUT" : "CANCELLED|FAILED")}), ",
            error
        );

        Ran rerun = Here.MipKit([.. arguments, .. OnSlurm]);
        Assert.Contains("for 1 of 3 shards", rerun.Error, StringComparison.Ordinal);
        Assert.Equal(local, Outcome(rerun));
        Assert.False(Directory.Exists(Here["shards"]));
    }

    [SkippableFact]
    public async Task An_interrupt_cancels_the_array()
    {
        Here.Variables["SLURM_CONF"] = slurm.Configuration;
        using Process run = SubmitHeld(Prepare("check"), out string job);
        Assert.Equal(["1 PENDING", "2 PENDING", "3 PENDING"], States(job));
        run.Signal("INT");

        Assert.Contains(
            $"Slurm job {job} is cancelled",
            await run.StandardError.ReadToEndAsync().WaitAsync(Patience),
            StringComparison.Ordinal
        );
        Assert.All(States(job), state => Assert.EndsWith("CANCELLED", state, StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_rerun_takes_over_the_array_of_a_command_that_was_killed()
    {
        Here.Variables["SLURM_CONF"] = slurm.Configuration;
        string[] arguments = Prepare("check");
        using Process first = SubmitHeld(arguments, out string job);
        first.Kill();
        first.WaitForExit();
        Here.Run("scontrol", "release", job).Exits(0);

        Ran rerun = Here.MipKit([.. arguments, .. OnSlurm]);
        Assert.DoesNotContain("Submitted", rerun.Error, StringComparison.Ordinal);
        Assert.Equal(LocalOutcome(arguments), Outcome(rerun));
    }

    [SkippableFact]
    public void Slurms_refusal_of_an_option_is_passed_on()
    {
        Here.Variables["SLURM_CONF"] = slurm.Configuration;
        Assert.Contains(
            "invalid partition",
            Here.MipKit([.. Prepare("check"), .. OnSlurm, "--sbatch=--partition=absent"]).Exits(2).Error,
            StringComparison.OrdinalIgnoreCase
        );
    }

    [SkippableFact]
    public void A_default_in_the_environment_does_not_overrule_an_option()
    {
        Here.Variables["SLURM_CONF"] = slurm.Configuration;
        Here.Variables["SBATCH_PARTITION"] = "absent";
        string[] arguments = [.. Prepare("check"), .. OnSlurm];

        Assert.Contains("absent", Here.MipKit(arguments).Exits(2).Error);
        Assert.Contains("chosen", Here.MipKit([.. arguments, "--sbatch=-p chosen"]).Exits(2).Error);
    }

    private static async Task Until(Func<bool> holds)
    {
        using CancellationTokenSource patience = new(Patience);
        while (!holds())
        {
            await Task.Delay(200, patience.Token);
        }
    }

    private string[] States(string job) =>
        [
            .. Here.Run("squeue", "--noheader", "--array", "--states=all", "--format=%K %T", "--jobs=" + job)
                .Exits(0)
                .Lines.Order(StringComparer.Ordinal),
        ];

    private Process SubmitHeld(string[] arguments, out string job)
    {
        const string Submitted = "Submitted Slurm job ";

        // A test run in the background inherits an ignored SIGINT.
        ProcessStartInfo start = Here.StartInfo(
            "env",
            ["--default-signal=INT", Scratch.Command, .. arguments, .. OnSlurm, "--sbatch=--hold"]
        );
        start.RedirectStandardError = start.RedirectStandardOutput = true;
        Process process = Process.Start(start)!;
        List<string> lines = [];
        do
        {
            lines.Add(
                process.StandardError.ReadLine() ?? throw new InvalidOperationException(string.Join('\n', lines))
            );
        } while (!lines[^1].StartsWith(Submitted, StringComparison.Ordinal));

        job = lines[^1][Submitted.Length..].Split(' ')[0];
        return process;
    }
}

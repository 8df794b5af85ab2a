namespace MipKit.Tests.Faults;

[Trait("Speed", "Slow")]
public sealed class StorageTests
{
    [SkippableTheory]
    [MemberData(nameof(WritingJob.Names), MemberType = typeof(WritingJob))]
    public void A_full_disk_is_named_and_a_rerun_finishes(string command)
    {
        using WritingJob job = new(command);
        foreach (int kibibytes in command is "catalog" or "migrate" ? (int[])[4, 16] : [4, 16, 64, 300, 1000])
        {
            job.Reset();
            Ran ran = job.Here.RunWithLittleRoom("out", kibibytes, [Scratch.Command, .. job.Arguments]);
            AssertRefused(job, ran, "disk is full|no space left");
        }
    }

    [Theory]
    [MemberData(nameof(WritingJob.Names), MemberType = typeof(WritingJob))]
    public void A_limit_on_file_size_is_named_and_a_rerun_finishes(string command)
    {
        using WritingJob job = new(command);

        // The runtime's protection of compiled code needs a large file of its own.
        job.Here.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        foreach (int kibibytes in command is "catalog" or "migrate" or "tables" ? (int[])[1, 16] : [1, 16, 200])
        {
            job.Reset();
            AssertRefused(
                job,
                job.Here.Run(
                    "bash",
                    ["-c", $"ulimit -f {kibibytes}; exec \"$@\"", "-", Scratch.Command, .. job.Arguments]
                ),
                "ulimit -f"
            );
        }
    }

    [SkippableTheory]
    [MemberData(nameof(WritingJob.Commands), MemberType = typeof(WritingJob))]
    public void A_read_only_target_is_named_and_a_rerun_finishes(string command)
    {
        using WritingJob job = new(command, years: 1, rows: 9);
        AssertRefused(
            job,
            job.Here.RunWithOwnMounts(
                "mount -t tmpfs -o ro none out; exec \"$@\"",
                [Scratch.Command, .. job.Arguments]
            ),
            "read-only|permissions"
        );

        // Root is bound by permissions only without its capabilities.
        job.Reset();
        job.Here.Run("chmod", "a-w", "out").Exits(0);
        string[] unprivileged = Environment.IsPrivilegedProcess
            ? [Needs.Program("setpriv"), "--bounding-set=-all", "--inh-caps=-all"]
            : ["env"];
        Ran ran = job.Here.Run(unprivileged[0], [.. unprivileged[1..], Scratch.Command, .. job.Arguments]);
        job.Here.Run("chmod", "u+w", "out").Exits(0);
        AssertRefused(job, ran, "permissions");
    }

    [Fact]
    public void Results_that_cannot_be_printed_are_a_failure_and_a_closed_pipe_is_none()
    {
        using Scratch here = new();
        Assert.Contains(
            "space",
            here.Run("bash", "-c", "\"$0\" rules >/dev/full", Scratch.Command).Exits(2).Error,
            StringComparison.Ordinal
        );
        Assert.Empty(here.Run("bash", "-c", "\"$0\" tables list Amon | true", Scratch.Command).Exits(0).Error);
    }

    [Fact]
    public void An_output_that_can_never_be_written_is_not_waited_for()
    {
        using Scratch here = new();
        here.Run("bash", "-c", "mkfifo f; exec 3<>f; timeout -s KILL 60 \"$0\" rules 1<f", Scratch.Command).Exits(2);
    }

    private static void AssertRefused(WritingJob job, Ran ran, string cause)
    {
        string said = ran.Exits(2).Error + ran.Output;
        Assert.True(
            said.Contains("out/", StringComparison.Ordinal) || said.Contains("out:", StringComparison.Ordinal),
            $"The place is not named: {said}"
        );
        Assert.True(
            cause.Split('|').Any(word => said.Contains(word, StringComparison.OrdinalIgnoreCase))
                && !said.Contains("   at ", StringComparison.Ordinal),
            $"The cause is not named: {said}"
        );
        job.AssertUnharmed();
        job.AssertRerunFinishes();
    }
}

using System.Diagnostics;
using MipKit.Archive.Catalogs;
using MipKit.Tests.Archive;

namespace MipKit.Tests.Faults;

/// <summary>
/// The promises hold at every moment, so these tests depend on no timing: the moments only spread the trials.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class InterruptionTests
{
    private const int KilledBySignal = 128,
        Moments = 4;

    [SkippableTheory]
    [MemberData(nameof(WritingJob.Names), MemberType = typeof(WritingJob))]
    public void A_signal_at_any_moment_harms_nothing_and_a_rerun_finishes(string command)
    {
        using WritingJob job = new(command);
        Random random = new(8);
        (int Signal, bool WholeGroup)[] ways =
        [
            (ProcessGroup.Kill, true),
            (ProcessGroup.Kill, false),
            (ProcessGroup.Terminate, false),
            (ProcessGroup.Interrupt, true),
        ];
        foreach (
            ((int signal, bool wholeGroup), int moment) in ways.SelectMany(way =>
                Enumerable.Range(0, Moments).Select(moment => (way, moment))
            )
        )
        {
            job.Reset();
            using ProcessGroup run = new(job.Here, job.Arguments);

            // The first trial strikes as the writing begins, and the others anywhere.
            run.WaitUntil(() => moment > 0 || job.HasBegun);
            Thread.Sleep(moment == 0 ? TimeSpan.Zero : job.Duration * (moment - random.NextDouble()) / (Moments - 1));
            run.Signal(signal, wholeGroup);
            Ran ran = run.End();
            if (ran.Status is not 0 && ran.Status != KilledBySignal + signal)
            {
                Assert.Contains("Interrupted", ran.Exits(2).Error, StringComparison.Ordinal);
            }

            job.AssertUnharmed();
            job.AssertRerunFinishes();
        }
    }

    [SkippableTheory]
    [MemberData(nameof(WritingJob.Names), MemberType = typeof(WritingJob))]
    public void Two_runs_on_one_output_leave_it_whole(string command)
    {
        using WritingJob job = new(command);
        foreach (double lead in new[] { 0, 0, 0.2, 0.5 })
        {
            job.Reset();
            using ProcessGroup first = new(job.Here, job.Arguments);
            Thread.Sleep(job.Duration * lead);
            using ProcessGroup second = new(job.Here, job.Arguments);
            Assert.All([first.End(), second.End()], ran =>
                Assert.True(
                    ran.Status == 0 || (ran.Error + ran.Output).Contains("another run", StringComparison.Ordinal),
                    ran.ToString()
                )
            );
            job.AssertUnharmed();
            job.AssertRerunFinishes();
        }
    }

    [SkippableTheory]
    [InlineData("rewrite", false)]
    [InlineData("rewrite", true)]
    [InlineData("fix", false)]
    [InlineData("organize", false)]
    [InlineData("organize", true)]
    [InlineData("tables", false)]
    public void An_input_that_vanishes_or_shrinks_midway_is_named(string command, bool shrinks)
    {
        using WritingJob job = new(command, years: 7);
        string victim = job.Here.Files(job.InputFolder)[^1];
        byte[] content = File.ReadAllBytes(victim);
        DateTime written = File.GetLastWriteTimeUtc(victim);

        // These take their lock before they list a folder, and cannot miss a file that they never saw.
        string[] named = command is "organize" or "catalog"
            ? [command, .. job.Here.Files(job.InputFolder), .. job.Arguments[2..]]
            : job.Arguments;
        using ProcessGroup run = new(job.Here, named);

        // The installer lists its source only after it has begun, and a shorter list is no fault.
        run.WaitUntil(() => command != "tables" ? job.HasBegun : HasCopiedATable(job));
        run.Signal(ProcessGroup.Stop, wholeGroup: true);
        job.Here.Run(shrinks ? "truncate" : "rm", shrinks ? $"--size={content.Length / 2}" : "--", victim).Exits(0);
        run.Signal(ProcessGroup.Continue, wholeGroup: true);
        Ran ran = run.End();
        if (ran.Status == 0)
        {
            job.AssertFinished();
            return;
        }

        Assert.Contains(
            Path.GetFileName(victim),
            ran.Exits(ran.Status is 1 ? 1 : 2).Error + ran.Output,
            StringComparison.Ordinal
        );
        job.AssertUnharmed(victim);
        File.WriteAllBytes(victim, content);
        File.SetLastWriteTimeUtc(victim, written);
        job.AssertRerunFinishes();
    }

    [Theory]
    [InlineData("partial")]
    [InlineData("lock")]
    public void What_a_kill_leaves_beside_a_finished_file_is_cleared(string ending)
    {
        using WritingJob job = new("rewrite", years: 1, rows: 9);
        string file = job.Here.MipKit(job.Arguments).Exits(0).Lines.Single();
        File.WriteAllText($"{Path.GetDirectoryName(file)}/.{Path.GetFileName(file)}.{ending}", "");
        job.AssertRerunFinishes();
    }

    [Theory]
    [InlineData("search --db a.db --format paths")]
    [InlineData("search --db a.db --format json")]
    [InlineData("rules --format json")]
    public void One_signal_ends_a_command_whose_reader_has_stopped(string command)
    {
        using Scratch here = new();
        using (CatalogWriter writer = new(here["a.db"]))
        {
            Enumerable.Range(0, 1000).ToList().ForEach(number => writer.Stage(CatalogUpdateTests.Record(number)));
            writer.Publish([], default);
        }

        ProcessStartInfo start = here.StartInfo(Scratch.Command, command.Split(' '));
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using Process process = Process.Start(start);
        try
        {
            // Each of these outputs is longer than a pipe holds.
            process.StandardOutput.BaseStream.ReadExactly(new byte[1]);
            process.Signal("TERM");
            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)), "The command waits for a second signal.");
        }
        finally
        {
            process.Kill();
        }

        Assert.Contains("Interrupted", new Ran(process.ExitCode, "", process.StandardError.ReadToEnd()).Exits(2).Error);
    }

    private static bool HasCopiedATable(WritingJob job)
    {
        try
        {
            return Directory.EnumerateFiles(job.Here["out"], "CMIP5_*", SearchOption.AllDirectories).Any();
        }
        catch (IOException)
        {
            return false;
        }
    }
}

using System.Diagnostics;
using MipKit.Support;

namespace MipKit.Cli.Cluster;

/// <summary>A job array, through sbatch, squeue and scancel. None of them needs Slurm's accounting.</summary>
/// <param name="Handle">What <c>sbatch --parsable</c> prints: <c>number</c> or <c>number;cluster</c>.</param>
internal sealed record SlurmArray(string Handle)
{
    public const string Completed = "COMPLETED";
    private static readonly string[] Ends =
    [
        Completed,
        "BOOT_FAIL",
        "CANCELLED",
        "DEADLINE",
        "FAILED",
        "NODE_FAIL",
        "OUT_OF_MEMORY",
        "PREEMPTED",
        "REVOKED",
        "TIMEOUT",
    ];
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(10);

    public string Id => Handle.Split(';')[0];

    private string[] ClusterOption => Handle.Split(';') is [_, var cluster] ? ["--clusters=" + cluster] : [];

    /// <exception cref="SetupException">Slurm is absent, or refuses the job.</exception>
    public static SlurmArray Submit(string scriptFile) =>
        Call(
            "sbatch",
            ["--parsable", scriptFile],
            ["SBATCH_WAIT", .. SbatchVariables.Overruling(File.ReadLines(scriptFile))]
        ) switch
        {
            (0, var output, _)
                when output
                    .Split('\n', StringSplitOptions.TrimEntries)
                    .LastOrDefault(line => line is [>= '0' and <= '9', ..])
                    is { } handle => new(handle),
            var (_, output, error) => throw new SetupException(
                $"Slurm did not take the job: {(error + output).Trim()}\n"
                    + "Correct --sbatch, or lower --shards if the cluster limits arrays or jobs. "
                    + "--print-script shows the whole script."
            ),
        };

    /// <summary>Waits until no task is left, and returns each one's last state. Cancelling cancels the array.</summary>
    /// <exception cref="SetupException">Slurm has long not answered. The array is left to run.</exception>
    public Dictionary<int, string> Wait(Action<IReadOnlyCollection<string>> seen, CancellationToken cancellation)
    {
        Dictionary<int, string> states = [];
        Stopwatch waited = Stopwatch.StartNew();
        Stopwatch silent = Stopwatch.StartNew();
        do
        {
            (int status, string output, string error) = Call(
                "squeue",
                ["--noheader", "--all", "--array", "--states=all", "--format=%K %T", "--jobs=" + Id, .. ClusterOption]
            );
            if (status == 0 || error.Contains("Invalid job id"))
            {
                List<(int Task, string State)> tasks =
                [
                    .. output
                        .Split('\n')
                        .Select(line => line.Words())
                        .Where(words => words.Length == 2 && words[0] != "CLUSTER:")
                        .Select(words =>
                            (int.TryParse(words[0], CultureInfo.InvariantCulture, out int task) ? task : 0, words[1])
                        ),
                ];
                tasks.ForEach(task => states[task.Task] = task.State);
                seen([.. tasks.Select(task => task.State)]);
                if (tasks.TrueForAll(task => Ends.Contains(task.State)))
                {
                    return states.Where(task => Ends.Contains(task.Value)).ToDictionary();
                }

                silent.Restart();
            }
            else if (silent.Elapsed > LongestSilence)
            {
                throw new SetupException(
                    $"Slurm does not answer: {error.Trim()}\nJob {Id} was left to run. "
                        + "Run the command again to go on waiting for it."
                );
            }
        } while (
            !cancellation.WaitHandle.WaitOne(
                TimeSpan.FromSeconds(Math.Clamp(waited.Elapsed.TotalSeconds / 10, 0.5, 30))
            )
        );

        throw Call("scancel", [.. ClusterOption, Id]) is (not 0, _, var refusal)
            ? new SetupException(
                $"Interrupted, but job {Id} could not be cancelled: {refusal.Trim()}\nRun: scancel {Id}"
            )
            : new SetupException(
                $"Interrupted. Slurm job {Id} is cancelled; run the command again to do what is left."
            );
    }

    private static (int Status, string Output, string Error) Call(
        string program,
        string[] arguments,
        string[]? unset = null
    )
    {
        ProcessStartInfo start = new(program, arguments);

        // A user's defaults for these would hide tasks, or ask before cancelling.
        start
            .Environment.Keys.Where(name =>
                name.StartsWith("SQUEUE_", StringComparison.Ordinal)
                || name.StartsWith("SCANCEL_", StringComparison.Ordinal)
                || unset?.Contains(name) == true
            )
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        return Subprocess.Run(start, CancellationToken.None)
            ?? throw new SetupException(
                $"--slurm needs Slurm's {program}, which is not on the PATH. "
                    + "Run this on a login node, or use --shard and --merge with another scheduler."
            );
    }
}

using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cli.Cluster;

/// <summary>The batch script of a job array, each of whose tasks runs the user's command with <c>--shard</c>.</summary>
/// <param name="Program">How this program is started.</param>
/// <param name="Arguments">The command's name and its arguments, without those of the cluster.</param>
/// <param name="SbatchOptions">The user's, each of which becomes a line that sbatch reads.</param>
/// <param name="Cores">The cores for each task, if the user said; else a task uses what it is given.</param>
internal sealed partial record JobScript(string[] Program, string[] Arguments, string[] SbatchOptions, int? Cores)
{
    /// <exception cref="SetupException">An option or the folder cannot be put into a script.</exception>
    public string Text(ShardFolder folder, IEnumerable<int> shards, int count)
    {
        if (
            SbatchOptions.FirstOrDefault(option =>
                !option.TrimStart().StartsWith('-') || option.Any(char.IsControl) || Reserved().IsMatch(option)
            ) is
            { } unfit
        )
        {
            throw new SetupException(
                $"--sbatch '{unfit}': give options on one line, each with its dashes, and none of --array, --wrap, "
                    + "--wait and --test-only. --shards sets the size of the array."
            );
        }

        if (folder.Path.Any(letter => letter is '"' or '\\' || char.IsControl(letter)))
        {
            throw new SetupException(
                $"{folder.Path}: Slurm cannot write logs to a path with a quotation mark, a backslash or a line break. "
                    + "Name another folder with --shard-dir."
            );
        }

        static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Shell.Quote));
        string[] directives =
        [
            $"--job-name=mipkit-{Arguments[0]}",
            $"--output=\"{folder.Path.Replace("%", "%%")}/%a-of-{count}.log\"",
            .. Cores is null ? [] : new[] { $"--cpus-per-task={Cores}" },
            .. SbatchOptions,
            $"--array={Ranges(shards)}",
        ];
        return $$"""
            #!/bin/sh
            {{string.Join('\n', directives.Select(directive => "#SBATCH " + directive))}}
            # When every task has ended, the same command with --merge in place of --shard reports the results.
            cd {{Shell.Quote(Environment.CurrentDirectory)}} || exit 2
            exec {{Words([
                .. Program,
                Arguments[0],
            ])}} --shard "$SLURM_ARRAY_TASK_ID/{{count}}" --shard-dir {{Shell.Quote(folder.Path)}}{{(
                Cores is null ? " --jobs \"${SLURM_CPUS_ON_NODE:-1}\"" : ""
            )}} {{Words(Arguments[1..])}}

            """;
    }

    private static string Ranges(IEnumerable<int> numbers) =>
        string.Join(
            ',',
            numbers
                .Order()
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );

    [GeneratedRegex(@"(^|\s)(-a|-W|--(array|wrap|wait|test-only)(=|\s|$))")]
    private static partial Regex Reserved();
}

using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Cluster;

/// <summary>The options by which a command's work is spread over a cluster.</summary>
internal sealed class ClusterOptions
{
    private const string JobsName = "--jobs",
        QuietName = "--quiet";

    /// <summary>These may differ between the shards and the merge of one run.</summary>
    private static readonly string[] Incidental = [JobsName, QuietName, "--format", "--timeout", "--hide-progress"];

    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Do the work as a Slurm job array, wait for it, and merge its results",
    };
    private readonly Option<int?> shards = new("--shards")
    {
        Description = $"With --slurm, the size of the array; {Sharding.DefaultCount} by default",
        HelpName = "n",
    };
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "With --slurm, options for sbatch, as in --sbatch='--partition=short --time=30'. May be repeated",
        HelpName = "options",
    };
    private readonly Option<bool> printScript = new("--print-script")
    {
        Description = "With --slurm, print the job script and stop",
    };
    private readonly Option<string?> shard = new("--shard")
    {
        Description = "Do one shard of the work, counted from 1, and save its results for --merge",
        HelpName = "I/N",
    };
    private readonly Option<bool> merge = new("--merge")
    {
        Description = "Report the results that the shards of this same command saved",
    };
    private readonly Option<string?> folder = new("--shard-dir")
    {
        Description = "A folder that all nodes share, for the shards' results; by default a hidden one here",
        HelpName = "dir",
    };

    public IEnumerable<Option> All => [slurm, shards, sbatch, printScript, shard, merge, folder];

    /// <exception cref="SetupException">The options contradict each other.</exception>
    public Sharding Read(ParseResult parsed, CancellationToken cancellation)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
        List<Option> modes = [.. new Option[] { slurm, shard, merge }.Where(IsGiven)];
        Option? stray = new Option[] { shards, sbatch, printScript }.FirstOrDefault(option =>
            IsGiven(option) && !IsGiven(slurm)
        ) ?? (modes is [] && IsGiven(folder) ? folder : null);
        if (modes.Count > 1 || stray is not null)
        {
            throw new SetupException(
                stray is null
                    ? "Give one of --slurm, --shard and --merge at most."
                    : $"{stray.Name} needs --slurm{(stray == folder ? ", --shard or --merge" : "")}."
            );
        }

        if (modes is [])
        {
            return Sharding.None;
        }

        List<Option> options = [.. parsed.CommandResult.Command.Options];
        string[] same = Arguments(parsed, All.Concat(options.Where(option => Incidental.Contains(option.Name))));
        ShardFolder place = new(
            parsed.GetValue(folder) is { Length: > 0 } named
                ? named
                : $".mipkit-{same[0]}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', same))), 0, 4)}"
        );
        Option? jobs = options.Find(option => option.Name == JobsName && IsGiven(option));
        ShardId? own = parsed.GetValue(shard) is not { } text
            ? null
            : ShardId.Parse(text, "/")
                ?? throw new SetupException(
                    $"--shard '{text}' is not of the form I/N, with I from 1 to N and N at most {ShardId.Most}."
                );
        return new(place, cancellation)
        {
            Shard = own,
            GivenCount =
                !IsGiven(slurm) ? own?.Count
                : (parsed.GetValue(shards) ?? Sharding.DefaultCount) is >= 1 and <= ShardId.Most and var count ? count
                : throw new SetupException($"--shards must be from 1 to {ShardId.Most}."),
            Script = IsGiven(slurm)
                ? new(
                    Words(WorkerProcess.Self()),
                    Arguments(parsed, All),
                    parsed.GetValue(sbatch) ?? [],
                    jobs is null ? null : parsed.GetValue<int>(JobsName)
                )
                : null,
            PrintsScript = parsed.GetValue(printScript),
            IsQuiet = options.Exists(option => option.Name == QuietName && IsGiven(option)),
        };
    }

    private static string[] Words(ProcessStartInfo start) => [start.FileName, .. start.ArgumentList];

    /// <summary>The command's name and arguments, without some options.</summary>
    private static string[] Arguments(ParseResult parsed, IEnumerable<Option> without)
    {
        HashSet<string> names = [.. without.SelectMany(option => option.Aliases.Prepend(option.Name))];
        HashSet<Token> values = new(
            without.SelectMany(option => parsed.GetResult(option)?.Tokens ?? []),
            ReferenceEqualityComparer.Instance
        );
        return
        [
            .. parsed
                .Tokens.Where(token =>
                    !values.Contains(token) && !(token.Type == TokenType.Option && names.Contains(token.Value))
                )
                .Select(token => token.Value),
        ];
    }
}

internal static class ClusterCommands
{
    public static Command With(this Command command, ClusterOptions cluster)
    {
        cluster.All.ToList().ForEach(command.Add);
        return command;
    }
}

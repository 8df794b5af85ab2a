using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using MipKit.Cli.Commands;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Cluster;

/// <summary>The options by which a command's work is spread over a cluster.</summary>
internal sealed class ClusterOptions
{
    private const string JobsName = "--jobs",
        QuietName = "--quiet";

    /// <summary>These may differ between the shards and the merge of one run.</summary>
    private static readonly string[] Incidental = [JobsName, QuietName, "--format", "--timeout", "--hide-progress"];

    private readonly Flag slurm = new(
        "--slurm",
        "Do the work as a Slurm job array, wait for it, and merge its results"
    );
    private readonly Setting<int?> shards = new(
        "--shards",
        "n",
        $"With --slurm, the size of the array; {Sharding.DefaultCount} by default"
    );
    private readonly Setting<string[]> sbatch = new(
        "--sbatch",
        "options",
        "With --slurm, options for sbatch, as in --sbatch='--partition=short --time=30'. May be repeated"
    );
    private readonly Flag printScript = new("--print-script", "With --slurm, print the job script and stop");
    private readonly Setting<string?> shard = new(
        "--shard",
        "I/N",
        "Do one shard of the work, counted from 1, and save its results for --merge"
    );
    private readonly Flag merge = new("--merge", "Report the results that the shards of this same command saved");
    private readonly Setting<string?> folder = new(
        "--shard-dir",
        "dir",
        "A folder that all nodes share, for the shards' results; by default a hidden one here"
    );

    public IEnumerable<Option> All => [slurm, shards, sbatch, printScript, shard, merge, folder];

    /// <exception cref="SetupException">The options contradict each other.</exception>
    public Sharding Read(ParseResult parsed, CancellationToken cancellation)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
        List<Option> modes = [.. new Option[] { slurm, shard, merge }.Where(IsGiven)];
        if (!IsGiven(slurm) && new Option[] { shards, sbatch, printScript }.FirstOrDefault(IsGiven) is { } stray)
        {
            throw new SetupException($"{stray.Name} needs --slurm.");
        }

        if (modes is [] && IsGiven(folder))
        {
            throw new SetupException($"{folder.Name} needs --slurm, --shard or --merge.");
        }

        if (modes.Count > 1)
        {
            throw new SetupException("Give one of --slurm, --shard and --merge at most.");
        }

        if (modes is [])
        {
            return Sharding.None;
        }

        List<Option> options = [.. parsed.CommandResult.Command.Options];
        string[] same = Arguments(parsed, All.Concat(options.Where(option => Incidental.Contains(option.Name))));
        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', same)));
        ShardFolder place = new(
            parsed.GetValue(folder) is { Length: > 0 } named
                ? named
                : $".mipkit-{same[0]}-{Convert.ToHexStringLower(digest, 0, 4)}"
        );
        Option? jobs = options.Find(option => option.Name == JobsName && IsGiven(option));
        ShardId? own = parsed.GetValue(shard) is not { } text
            ? null
            : ShardId.Parse(text, "/")
                ?? throw new SetupException(
                    $"--shard '{text}' is not of the form I/N, with I from 1 to N and N at most {ShardId.Most}."
                );
        int? count = IsGiven(slurm) ? parsed.GetValue(shards) ?? Sharding.DefaultCount : own?.Count;
        if (count is < 1 or > ShardId.Most)
        {
            throw new SetupException($"--shards must be from 1 to {ShardId.Most}.");
        }

        return new(place, cancellation)
        {
            Shard = own,
            GivenCount = count,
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

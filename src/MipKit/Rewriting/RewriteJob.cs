using MipKit.Checking;

namespace MipKit.Rewriting;

/// <summary>One variable of a recipe, with what the command adds. Paths are full, so any process can do it.</summary>
internal sealed record RewriteJob(string Recipe, string Standard, string OutputFolder, string Version)
{
    /// <summary>The checksum of the recipe as the command read it.</summary>
    public uint RecipeChecksum { get; init; }

    /// <summary>Global attributes in place of the recipe's.</summary>
    public Dictionary<string, string>? Overrides { get; init; }

    /// <summary>The index among the recipe's variables; null to start from the keys at its top.</summary>
    public int? Entry { get; init; }

    public string? Table { get; init; }

    public string? Variable { get; init; }

    public string? From { get; init; }

    public IReadOnlyList<string> Inputs { get; init; } = [];

    public IReadOnlyList<string> Tables { get; init; } = [];

    /// <summary>The user named no version, so that of an earlier run of the same plan is taken up again.</summary>
    public bool MayResume { get; init; }

    public bool NamesVersion { get; init; }

    public bool DryRun { get; init; }

    /// <summary>Even as a dry run, it clears what a killed run left beside files that are up to date.</summary>
    public bool TidiesUp { get; init; }

    /// <summary>Other jobs of the same run may read the same inputs.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>Only the times after those that the dataset already has are written.</summary>
    public bool Continues { get; init; }

    public bool Overwrite { get; init; }

    /// <summary>Read each file back through netCDF-C before it gets its name.</summary>
    public bool Verify { get; init; }

    /// <summary>If any, the only output paths to write.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    public int Threads { get; init; } = 1;

    public long? MemoryBytes { get; init; }

    public int? DeflateLevel { get; init; }

    public IReadOnlyList<long>? ChunkShape { get; init; }

    public int? SignificantBits { get; init; }
}

internal enum OutputStatus
{
    Planned,
    Written,

    /// <summary>An earlier run wrote it from the same plan and inputs.</summary>
    Unchanged,
}

/// <param name="Field">Its variable, with the dimensions' lengths.</param>
/// <param name="Bytes">The size of its values before compression.</param>
internal sealed record OutputResult(
    string Path,
    OutputStatus Status,
    string Field,
    long Bytes,
    IReadOnlyList<string> Changes,
    IReadOnlyList<string> Assumptions
);

/// <param name="Subject">The table and the variable.</param>
/// <param name="Findings">The errors, the warnings and the rules that could not run.</param>
internal sealed record RewriteResult(
    string Subject,
    string Version,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<OutputResult> Files
)
{
    public bool HasErrors => Findings.Any(finding => finding.Severity == Severity.Error);
}

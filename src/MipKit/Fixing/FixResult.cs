using MipKit.Checking;

namespace MipKit.Fixing;

/// <param name="Place">An attribute or a variable as CDL names it, or "name", "folder" or "checksum".</param>
/// <param name="From">Null for what is new.</param>
/// <param name="To">Null for what is removed.</param>
internal sealed record Change(string Place, string? From, string? To);

/// <summary>What is done, or would be done, to one file.</summary>
/// <param name="Standard">The copy's standard.</param>
/// <param name="Target">The copy; null where there is none.</param>
/// <param name="Changes">None where the copy is the same as the input.</param>
/// <param name="Findings">What is left for a person.</param>
internal sealed record FixResult(
    string Path,
    string? Standard,
    string? Target,
    IReadOnlyList<Change> Changes,
    IReadOnlyList<Finding> Findings
)
{
    /// <summary>Why there is no copy, where no finding says so.</summary>
    public string? Refusal { get; init; }

    /// <summary>What the rules on datasets will compare in the copy.</summary>
    public FileTraits? Traits { get; init; }

    /// <summary>The recipe by which <c>rewrite</c> mends what is left in the copy, as JSON.</summary>
    public string? Recipe { get; init; }

    /// <summary>The places of <see cref="FixOptions.Set"/> whose variable the file lacks.</summary>
    public IReadOnlyList<string>? Unmatched { get; init; }
}

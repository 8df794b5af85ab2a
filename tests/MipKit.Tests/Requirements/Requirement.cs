using MipKit.Checking;
using MipKit.Support;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Requirements;

/// <summary>A specification, as a section of <c>docs/requirements.md</c>.</summary>
/// <param name="Title">The section's heading.</param>
/// <param name="SoundFiles">For each of its standards, a file that meets every requirement.</param>
/// <param name="Requirements">Its rows.</param>
internal sealed record Specification(
    string Title,
    OrderedDictionary<string, Func<Specimen>> SoundFiles,
    Requirement[] Requirements
)
{
    public string? Preface { get; init; }
}

/// <summary>A row of the page, with the cases that prove it, or the reason why there can be none.</summary>
internal sealed record Requirement(string Clause, string Text, IReadOnlyList<Case> Cases)
{
    /// <summary>What is not checked, and why.</summary>
    public string? Limit { get; init; }

    /// <summary>The standards that it holds in; null for all of the specification's.</summary>
    public string[]? Standards { get; init; }

    public static Requirement Shown(string clause, string text, params Case[] cases) => new(clause, text, cases);

    public static Requirement Unshown(string clause, string text, string why) => new(clause, text, []) { Limit = why };

    public static Requirement Present(string clause, string attributes, Severity severity = Severity.Error) =>
        new(
            clause,
            "These are present: " + string.Join(", ", attributes.Words().Select(name => $"`{name}`")),
            [.. attributes.Words().Select(name => Case.Error("ATT001", name) with { Severity = severity })]
        );

    public Requirement In(params string[] standards) => this with { Standards = standards };

    public Requirement But(string limit) => this with { Limit = limit };
}

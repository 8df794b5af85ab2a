using System.Text.Json.Serialization;
using MipKit.Findings;

// Released programs know these two types by this namespace.
namespace MipKit.Checking;

/// <summary>How grave a finding is.</summary>
public enum Severity
{
    /// <summary>The rule could not run. That is not a pass.</summary>
    Skipped,

    /// <summary>Allowed, but probably not what was meant.</summary>
    Warning,

    /// <summary>A breach of the standard, or a reason to refuse the input.</summary>
    Error,
}

/// <summary>One thing that is wrong with a file or an input, or that could not be checked.</summary>
/// <param name="Rule">The rule's stable code.</param>
/// <param name="Severity">How grave it is.</param>
/// <param name="Message">What was found, and what was expected.</param>
public sealed record Finding(string Rule, Severity Severity, string Message)
{
    /// <summary>
    /// The attribute or variable concerned, as CDL names it: <c>:source_id</c>, <c>tas</c> or <c>tas:units</c>.
    /// </summary>
    public string? Place { get; init; }

    /// <summary>What would resolve it.</summary>
    public string? Remedy
    {
        get => Resolution?.Text;
        init => Resolution = value;
    }

    /// <summary>The remedy with its changes to the recipe. Only its words leave the process.</summary>
    internal Remedy? Resolution { get; init; }

    /// <summary>The change that resolves it, where there is one right answer.</summary>
    [JsonInclude]
    internal Mend? Mend { get; init; }
}

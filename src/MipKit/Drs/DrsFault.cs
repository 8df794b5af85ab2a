using MipKit.Checking;

namespace MipKit.Drs;

/// <summary>What is wrong with a name, a path or an id.</summary>
public sealed record DrsFault
{
    private const string RuleOfNames = "NAM002";

    internal DrsFault(string? part, string message) =>
        Finding = new(RuleOfNames, Severity.Error, message) { Place = part };

    /// <summary>The facet at fault, such as <c>member_id</c>; null when the fault is in the whole.</summary>
    public string? Part => Finding.Place;

    /// <summary>A sentence that says what was found and what is expected.</summary>
    public string Message => Finding.Message;

    internal Finding Finding { get; }
}

namespace MipKit.Drs;

/// <summary>What is wrong with a name, a path or an id.</summary>
public sealed record DrsFault
{
    internal DrsFault(string? part, string message) => (Part, Message) = (part, message);

    /// <summary>The facet at fault, such as <c>member_id</c>; null when the fault is in the whole, as when a part is missing.</summary>
    public string? Part { get; }

    /// <summary>A sentence that says what was found and what is expected.</summary>
    public string Message { get; }
}

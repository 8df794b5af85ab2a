namespace MipKit.Drs;

/// <summary>What is wrong with a name, a path or an id.</summary>
/// <param name="Part">The facet at fault, such as <c>member_id</c>; null when the fault is in the whole, as when a part is missing.</param>
/// <param name="Message">A sentence that says what was found and what is expected.</param>
public sealed record DrsFault(string? Part, string Message);

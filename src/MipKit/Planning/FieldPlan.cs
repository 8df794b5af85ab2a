using MipKit.Fields;
using MipKit.Planning.Space;

namespace MipKit.Planning;

/// <summary>A variable of one input, and how its numbers become the output's.</summary>
internal sealed record InputRead(StoredValues Stored, ValuePlan Plan)
{
    /// <summary>It goes into a computation, and so is not the table's quantity.</summary>
    public bool IsOperand { get; init; }

    /// <summary>Its name in an expression or under "with".</summary>
    public string? Name { get; init; }
}

/// <summary>A formula term that is streamed beside the field.</summary>
/// <param name="Term">Its name and attributes in the output.</param>
/// <param name="Dimensions">In the input.</param>
/// <param name="Field">Joined and converted. It has the steps of the field that it serves.</param>
/// <param name="Reads">One for each input.</param>
internal sealed record TermPlan(
    StreamedTerm Term,
    IReadOnlyList<string> Dimensions,
    Field Field,
    IReadOnlyList<InputRead> Reads
);

/// <summary>A field matched to a table's entry. Nothing here depends on a file's name or version.</summary>
/// <param name="Field">With the entry's units, sign and time steps.</param>
/// <param name="Reads">One for each input.</param>
/// <param name="Space">The entry's other axes, and where each of their indices lies in the field.</param>
/// <param name="Members">Each gets files of its own.</param>
internal sealed record FieldPlan(
    PlanContext Context,
    Field Field,
    IReadOnlyList<InputRead> Reads,
    SpacePlan Space,
    IReadOnlyList<TermPlan> Terms,
    IReadOnlyList<Member> Members
);

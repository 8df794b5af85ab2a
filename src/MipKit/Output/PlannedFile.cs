using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;

namespace MipKit.Output;

/// <summary>A variable of an output file whose values are streamed from a field.</summary>
/// <param name="Target">The variable in the file. Its first dimension is time, if the field has steps.</param>
/// <param name="Axes">Its other dimensions.</param>
/// <param name="Field">With the steps of this file alone.</param>
/// <param name="Reads">One for each input.</param>
internal sealed record OutputVariable(
    NcVariable Target,
    IReadOnlyList<OutputAxis> Axes,
    Field Field,
    IReadOnlyList<InputRead> Reads
)
{
    public int? SignificantBits { get; init; }

    /// <summary>Null for a variable without time, which is read from the first input.</summary>
    public IReadOnlyList<Step>? Steps => Field.Time?.Steps;
}

/// <summary>One output file, decided in full but for its version, and not yet written.</summary>
/// <param name="Variables">The variables to stream, with the field first.</param>
/// <param name="Digest">Of the plan and its inputs, so that a rerun knows what is up to date.</param>
internal sealed record PlannedFile(
    MemoryDataset Dataset,
    IReadOnlyList<OutputVariable> Variables,
    string Digest,
    OutputNames Name
)
{
    public OutputVariable Main => Variables[0];

    /// <summary>The global attributes that tell of this run, such as its date, and not of the data.</summary>
    public IReadOnlyCollection<string> RunAttributes { get; init; } = [];
}

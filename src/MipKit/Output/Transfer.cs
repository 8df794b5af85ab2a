using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;

namespace MipKit.Output;

/// <summary>One variable in one input: the dimension along which its steps run, and how its numbers become the output's.</summary>
internal sealed record InputRead(string Variable, string? TimeDimension, ValuePlan Values);

/// <summary>All that is needed to fill one variable of one output file.</summary>
/// <param name="Target">The output variable, whose first dimension is time if it has steps.</param>
/// <param name="Axes">Its other dimensions.</param>
/// <param name="Fixed">The index to read along any further dimension of the input; by default the first.</param>
/// <param name="Steps">Null for a variable without time, which is read from the first input.</param>
/// <param name="Reads">One for each input.</param>
internal sealed record Transfer(
    NcVariable Target,
    IReadOnlyList<OutputAxis> Axes,
    IReadOnlyDictionary<string, long> Fixed,
    IReadOnlyList<Step>? Steps,
    IReadOnlyList<InputRead> Reads)
{
    public bool IsClimatology { get; init; }

    public int? SignificantBits { get; init; }

    public IEnumerable<int> InputsRead => Steps?.Select(step => step.Source?.Input).OfType<int>().Distinct() ?? [0];

    public double FillValue => Target.Attributes.Number("_FillValue")!.Value;
}

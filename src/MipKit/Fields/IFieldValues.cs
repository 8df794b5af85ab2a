using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Fields;

/// <summary>The input's indices that make up one axis of a box.</summary>
/// <param name="Dimension">Null where the input has no such dimension, and the length is one.</param>
/// <param name="Indices">In the order in which they are wanted.</param>
internal readonly record struct AxisPick(string? Dimension, ArraySegment<int> Indices)
{
    /// <summary>Cuts a box in two, along its slowest axis of several indices.</summary>
    public static (AxisPick[] First, AxisPick[] Second) Halves(AxisPick[] picks)
    {
        int outer = Array.FindIndex(picks, pick => pick.Indices.Count > 1);
        ArraySegment<int> all = picks[outer].Indices;
        AxisPick[] With(ArraySegment<int> part) =>
            [.. picks[..outer], picks[outer] with { Indices = part }, .. picks[(outer + 1)..]];
        return (With(all[..(all.Count / 2)]), With(all[(all.Count / 2)..]));
    }

    /// <summary>How many values a box has.</summary>
    public static long CountOf(AxisPick[] picks) => picks.Aggregate(1L, (length, pick) => length * pick.Indices.Count);
}

/// <summary>A part of a field, in the order in which it is wanted.</summary>
/// <param name="Steps">The slowest axis; null for a field without time.</param>
/// <param name="Space">The other axes, slowest first. Along any further dimension the first index is taken.</param>
internal sealed record Box(IReadOnlyList<Step>? Steps, AxisPick[] Space)
{
    /// <summary>How many values one step has.</summary>
    public int StepLength => Space.Aggregate(1, (length, pick) => length * pick.Indices.Count);

    /// <summary>Cuts the box where its steps' keys change.</summary>
    public IEnumerable<Box> Runs<TKey>(Func<Step, TKey> keyOf) =>
        Steps is null ? [this] : Steps.Runs(keyOf).Select(run => this with { Steps = run });
}

/// <summary>Takes the next values of a box, NaN where missing. It may change them.</summary>
/// <param name="values">Few enough to stay in the processor's first cache.</param>
/// <param name="pending">
/// What must still be applied to them. Unpacking and conversions add to this map, and the writer applies it once, so
/// that they cost no pass over the values.
/// </param>
internal delegate void BlockHandler(Span<double> values, Linear pending);

/// <summary>A field's values. Any number of threads may read them, each with its own reader.</summary>
internal interface IFieldValues
{
    void Read(Box box, ValueReader reader, BlockHandler take);
}

/// <summary>The values of a variable of one source. Those of every other field are made from such.</summary>
internal sealed class StoredValues(IFieldSource source, string variable, string? timeDimension, ValueEncoding encoding)
    : IFieldValues
{
    public IFieldSource Source { get; } = source;

    public string Variable { get; } = variable;

    public string? TimeDimension { get; } = timeDimension;

    public ValueEncoding Encoding { get; } = encoding;

    public void Read(Box box, ValueReader reader, BlockHandler take)
    {
        foreach (Box run in box.Runs(step => step.Source is null))
        {
            if (run.Steps is [{ Source: null }, ..])
            {
                reader.ReadMissing(run, take);
            }
            else
            {
                reader.Read(this, run, take);
            }
        }
    }
}

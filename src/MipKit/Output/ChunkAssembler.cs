using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Planning;

namespace MipKit.Output;

/// <summary>Makes boxes of an output variable: gathers, masks, watches, converts and rounds, in that order. One thread uses one.</summary>
internal sealed class ChunkAssembler(Transfer transfer, InputPool inputs)
{
    /// <summary>So many doubles stay in the processor's first cache from masking to rounding.</summary>
    private const int BlockLength = 2048;
    private readonly Gatherer gatherer = new();
    private readonly ScratchBuffer raw = new(), earlier = new();
    private readonly double[] block = new double[BlockLength], baseline = new double[BlockLength];
    private readonly int size = transfer.Target.Type.Size();

    public ValueStore Store { get; } = new(transfer.Target.Type, transfer.FillValue, transfer.SignificantBits);

    /// <summary>Stored numbers mean something else under each plan, so each has its own watch.</summary>
    public Dictionary<ValuePlan, ValueWatch> Watches { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>How many values only the valid range masked.</summary>
    public long MaskedByRange { get; private set; }

    public void Fill(long[] start, long[] count, Span<byte> values)
    {
        int skipped = transfer.Steps is null ? 0 : 1;
        AxisPick[] space = [.. transfer.Axes.Select((axis, at) => new AxisPick(axis.Source, new(axis.Order, (int)start[at + skipped], (int)count[at + skipped])))];
        int stepLength = (int)Boxes.Length(count.AsSpan(skipped));
        if (transfer.Steps is not { } steps)
        {
            Convert(Gather(raw, 0, null, space, stepLength), transfer.Reads[0].Values, 1, values);
            return;
        }

        for (int first = (int)start[0], end = first + (int)count[0], run; first < end; first += run)
        {
            Step step = steps[first];
            run = 1;
            while (first + run < end && step.Baseline is null && steps[first + run] is { Baseline: null } next && next.Source?.Input == step.Source?.Input)
            {
                run++;
            }

            FillSteps(
                [.. Enumerable.Range(first, run).Select(index => steps[index])],
                space,
                stepLength,
                values.Slice((first - (int)start[0]) * stepLength * size, run * stepLength * size));
        }
    }

    /// <summary>Fills steps that all come from one input, or are all absent.</summary>
    private void FillSteps(Step[] steps, AxisPick[] space, int stepLength, Span<byte> target)
    {
        if (steps[0].Source is not { Input: var input })
        {
            Array.Fill(block, double.NaN);
            for (int length; !target.IsEmpty; target = target[(length * size)..])
            {
                length = Math.Min(BlockLength, target.Length / size);
                Store.Store(block.AsSpan(0, length), Linear.Identity, target[..(length * size)]);
            }

            return;
        }

        ValuePlan plan = transfer.Reads[input].Values;
        ReadOnlySpan<byte> stored = Gather(raw, input, [.. steps.Select(step => step.Source!.Value.Index)], space, stepLength);
        if (steps[0].Baseline is { } before)
        {
            Subtract(
                stored,
                plan,
                Gather(earlier, before.Input, [before.Index], space, stepLength),
                transfer.Reads[before.Input].Values,
                plan.FactorFor(steps[0], transfer.IsClimatology),
                target);
            return;
        }

        int parts = plan is { StepPower: 0, Per: null } ? 1 : steps.Length;
        for (int part = 0; part < parts; part++)
        {
            Convert(
                stored.Slice(part * (stored.Length / parts), stored.Length / parts),
                plan,
                plan.FactorFor(steps[part], transfer.IsClimatology),
                target.Slice(part * (target.Length / parts), target.Length / parts));
        }
    }

    private Span<byte> Gather(ScratchBuffer buffer, int input, int[]? indices, AxisPick[] space, int stepLength)
    {
        using InputPool.Lease lease = inputs.Acquire(transfer, input);
        Span<byte> stored = buffer.Take((indices?.Length ?? 1) * stepLength * lease.View.ValueSize);
        gatherer.Gather(lease.View, indices is null ? space : [new(transfer.Reads[input].TimeDimension, indices), .. space], transfer.Fixed, stored);
        return stored;
    }

    private Span<double> Decode(ReadOnlySpan<byte> stored, int first, int length, ValuePlan plan, double[] buffer)
    {
        Span<double> values = buffer.AsSpan(0, length);
        MaskedByRange += plan.Encoding.Decode(stored[(first * plan.Encoding.Type.Size())..], values);
        (Watches.TryGetValue(plan, out ValueWatch? watch) ? watch : Watches[plan] = new(plan.Encoding.Packing)).Observe(values);
        return values;
    }

    private void Convert(ReadOnlySpan<byte> stored, ValuePlan plan, double factor, Span<byte> target)
    {
        Linear map = plan.FromStored.Then(new(factor));
        for (int first = 0, total = target.Length / size; first < total; first += BlockLength)
        {
            int length = Math.Min(BlockLength, total - first);
            Store.Store(Decode(stored, first, length, plan, block), map, target.Slice(first * size, length * size));
        }
    }

    private void Subtract(ReadOnlySpan<byte> stored, ValuePlan plan, ReadOnlySpan<byte> storedBefore, ValuePlan planBefore, double factor, Span<byte> target)
    {
        (Linear map, Linear mapBefore) = (plan.FromStored, planBefore.FromStored);
        for (int first = 0, total = target.Length / size; first < total; first += BlockLength)
        {
            int length = Math.Min(BlockLength, total - first);
            Span<double> values = Decode(stored, first, length, plan, block), before = Decode(storedBefore, first, length, planBefore, baseline);
            for (int index = 0; index < length; index++)
            {
                values[index] = map.Apply(values[index]) - mapBefore.Apply(before[index]);
            }

            Store.Store(values, new(factor), target.Slice(first * size, length * size));
        }
    }
}

using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>
/// Values that are made on demand from others, a slab at a time, in double precision and with NaN where missing.
/// </summary>
internal abstract class ComputedValues : IFieldValues
{
    private readonly ComputedValues[] operands;

    /// <param name="axes">Slowest first. Any but time that has the length one is left out.</param>
    protected ComputedValues(IEnumerable<ValueAxis> axes, params ComputedValues[] operands)
    {
        Axes = [.. axes.Where(axis => axis.Length != 1 || axis.Name == Slab.Time)];
        Dimensions = [.. Axes.Select(axis => axis.Name)];
        this.operands = operands;
        Spread = operands.Select(operand => operand.Spread).DefaultIfEmpty(1).Max();
        InputCount = operands.Sum(operand => operand.InputCount);
    }

    public IReadOnlyList<ValueAxis> Axes { get; }

    public string[] Dimensions { get; }

    /// <summary>About how many neighbouring values of an input go into one of these.</summary>
    public double Spread { get; protected init; }

    /// <summary>At most so many variables are read side by side.</summary>
    public int InputCount { get; protected init; }

    public bool IsConstant => InputCount == 0 && Axes.Count == 0;

    /// <summary>The one value of what <see cref="IsConstant"/>.</summary>
    public double Constant()
    {
        double[] value = [0];
        Fill(new([]), ValueReader.OfNothing(), value);
        return value[0];
    }

    public bool Has(string dimension) => Dimensions.Contains(dimension);

    public ValueAxis Axis(string dimension) => Axes.FirstOrDefault(axis => axis.Name == dimension, new(dimension, 1));

    /// <summary>Computes a slab, in the order of the <see cref="Dimensions"/>.</summary>
    /// <param name="target">Exactly as long as the slab.</param>
    public abstract void Fill(Slab slab, ValueReader reader, Memory<double> target);

    /// <summary>Computes a slab in another order, repeated along the dimensions that these values lack.</summary>
    public void Fill(Slab slab, ValueReader reader, Memory<double> target, string[] order)
    {
        bool IsLong(string dimension) => slab[dimension].Count > 1;
        if (order == Dimensions || order.Where(IsLong).SequenceEqual(Dimensions.Where(IsLong)))
        {
            Fill(slab, reader, target);
            return;
        }

        using Lent own = new(slab.Length(Dimensions));
        Fill(slab, reader, own.Memory);
        Buffers.Place(own.Span, slab, Dimensions, target.Span, slab, order);
    }

    public void Read(Box box, ValueReader reader, BlockHandler take) => new BoxComputer(this, reader).Read(box, take);

    public void AddTo(Fingerprint print)
    {
        print.Add(string.Join(' ', Axes.Select(axis => $"{axis.Name}={axis.Length}")));
        Describe(print);
        Array.ForEach(operands, operand => operand.AddTo(print));
    }

    /// <summary>Adds what decides these values, apart from their operands.</summary>
    protected abstract void Describe(Fingerprint print);

    /// <summary>The axes of all these values, in the order of those that have most, with time first.</summary>
    protected static IEnumerable<ValueAxis> Union(params IEnumerable<ComputedValues> all) =>
        all.OrderByDescending(values => values.Axes.Count)
            .SelectMany(values => values.Axes)
            .GroupBy(axis => axis.Name)
            .Select(same => same.MaxBy(axis => axis.Grain))
            .OrderBy(axis => axis.Name != Slab.Time);
}

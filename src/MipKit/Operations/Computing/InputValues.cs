using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>The values of a field that is read, as an operand.</summary>
internal sealed class InputValues : ComputedValues
{
    /// <summary>With more inputs, each is read a whole step at a time, or it would be opened for every tile.</summary>
    private const int MostFilesKeptOpen = 2;

    private readonly (string Name, AxisPick Whole)[] space;
    private readonly ReadPattern pattern;

    /// <param name="fitted">
    /// For each of its dimensions, the other operands' name for it, and its indices in their order.
    /// </param>
    public InputValues(Field field, IReadOnlyDictionary<string, AxisPick>? fitted = null)
        : base(AxesOf(field, fitted))
    {
        Field = field;
        InputCount = (field.Values as ComputedValues)?.InputCount ?? 1;
        space =
        [
            .. SpaceOf(field.Domain)
                .Select(each =>
                    (
                        NameOf(each, fitted),
                        new AxisPick(
                            each.Name,
                            fitted?[each.Name].Indices ?? Enumerable.Range(0, (int)each.Length).ToArray()
                        )
                    )
                ),
        ];
        pattern = new(
            field.Time is null ? null : 1,
            [.. space.Select(axis => (axis.Whole.Dimension, (long)axis.Whole.Indices.Count))]
        );
    }

    public Field Field { get; }

    /// <summary>The dimensions other than time along which a field's values vary.</summary>
    public static IEnumerable<NcDimension> SpaceOf(Domain domain) =>
        domain.Variable.Dimensions.Where(each =>
            each.Length != 1 && each.Name != domain.TimeDimension && !domain.Selected.ContainsKey(each.Name)
        );

    public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        AxisPick[] picks = Array.ConvertAll(space, axis =>
            axis.Whole with
            {
                Indices = axis.Whole.Indices.Slice(slab[axis.Name].Start, slab[axis.Name].Count),
            }
        );
        Stretch time = slab[Slab.Time];
        Step[]? steps = Field.Time is null ? null : [.. Field.Steps.Part(time.Start, time.Count)];
        reader.Pattern = pattern;
        if (steps is not { Length: > 1 } || Field.Domain.TimeDimension is not null)
        {
            reader.ReadInto(Field.Values, new(steps, picks), target);
            return;
        }

        // Without a time dimension, several steps may be the same map of one file.
        foreach ((int at, Step step) in steps.Index())
        {
            reader.ReadInto(Field.Values, new([step], picks), target[(target.Length / steps.Length * at)..]);
        }
    }

    protected override void Describe(Fingerprint print)
    {
        print.Add($"{Field.Name} {string.Join(' ', Field.Domain.Selected)} {Field.Derivation}");
        Array.ForEach(space, axis => print.Add<int>(axis.Whole.Indices));
        StepSource none = new(-1, 0);
        foreach (Step step in Field.Steps)
        {
            print.Add(step.Source ?? none, step.Baseline ?? none);
            print.Add(step.Start.Milliseconds, step.End.Milliseconds);
        }
    }

    private static string NameOf(NcDimension dimension, IReadOnlyDictionary<string, AxisPick>? fitted) =>
        fitted?[dimension.Name].Dimension ?? dimension.Name;

    private static IEnumerable<ValueAxis> AxesOf(Field field, IReadOnlyDictionary<string, AxisPick>? fitted)
    {
        if (field.Time is not null)
        {
            yield return new(Slab.Time, field.Steps.Count);
        }

        NcVariable variable = field.Variable;
        Dictionary<string, long> chunk = [];
        foreach ((NcDimension dimension, long length) in variable.Dimensions.Zip(variable.Storage.Chunks ?? []))
        {
            chunk[dimension.Name] = length;
        }

        // Chunks that span steps are staged, and then a step is best read whole.
        bool takesWholeSteps =
            field.Time?.Sources.Count > MostFilesKeptOpen
            || chunk.GetValueOrDefault(field.Domain.TimeDimension ?? "") > 1;
        bool isReadInParts = PlainChunks.Suits(variable);
        foreach (NcDimension dimension in SpaceOf(field.Domain))
        {
            long grain =
                field.Values is ComputedValues computed ? computed.Axis(dimension.Name).Grain
                : takesWholeSteps ? dimension.Length
                : isReadInParts ? 1
                : chunk.GetValueOrDefault(dimension.Name, 1);
            yield return new(
                NameOf(dimension, fitted),
                (int)dimension.Length,
                (int)Math.Clamp(grain, 1, dimension.Length)
            );
        }
    }
}

using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>A domain's dataset with some variables added or taken away, from which a new domain is made.</summary>
internal sealed class DomainDraft : IDataset
{
    private readonly Domain original;
    private readonly Dictionary<NcVariable, Func<Array>> added = [];

    public DomainDraft(Domain original)
    {
        this.original = original;
        Header = new() { Attributes = original.Dataset.Header.Attributes };
        Header.Dimensions.AddRange(original.Dataset.Header.Dimensions);
        Header.Variables.AddRange(original.Dataset.Header.Variables);
        Coordinates = [.. original.Coordinates.Where(each => !each.IsCoordinateVariable).Select(each => each.Name)];

        // That a named coordinate is absent is a sign that the axes are only nominal.
        Coordinates.AddRange(
            original.Variable.Attributes.Text("coordinates").Words().Where(name => original.Resolve(name) is null)
        );
    }

    public string Path => original.Path;

    public NcHeader Header { get; }

    /// <summary>The names of the new domain's auxiliary coordinates.</summary>
    public List<string> Coordinates { get; }

    public double[] ReadNumbers(NcVariable variable) =>
        added.TryGetValue(variable, out Func<Array>? read) ? (double[])read() : original.Dataset.ReadNumbers(variable);

    public string[] ReadText(NcVariable variable) =>
        added.TryGetValue(variable, out Func<Array>? read) ? (string[])read() : original.Dataset.ReadText(variable);

    /// <summary>Adds a variable, in place of any of that name.</summary>
    public NcVariable Add(
        string name,
        IReadOnlyList<NcDimension> dimensions,
        NcAttributes attributes,
        double[] values
    ) => Add(new(name, NcType.Double, dimensions, attributes), () => values);

    public NcVariable Add(NcVariable variable, Func<Array> read)
    {
        Header.Variables.RemoveAll(each => each.Name == variable.Name);
        Header.Variables.Add(variable);
        added[variable] = read;
        return variable;
    }

    public void Remove(Predicate<NcVariable> isGone)
    {
        Coordinates.RemoveAll(name => Header.Variable(name) is { } variable && isGone(variable));
        Header.Variables.RemoveAll(isGone);
    }

    /// <summary>Takes away all that lies along these dimensions.</summary>
    public void RemoveAlong(IReadOnlyCollection<string> dimensions) =>
        Remove(variable => variable.Dimensions.Any(each => dimensions.Contains(each.Name)));

    /// <summary>The domain of a variable like the original one, with the indices that were selected.</summary>
    public Domain Finish(IEnumerable<NcDimension> dimensions, NcAttributes? attributes = null, string? name = null)
    {
        NcVariable was = original.Variable;
        attributes = new(attributes ?? was.Attributes)
        {
            {
                "coordinates",
                string.Join(' ', Coordinates.Select(each => Header.Variable(each) is null ? each : "/" + each))
            },
        };
        NcVariable variable = new(name ?? was.Name, was.Type, [.. dimensions], attributes) { Storage = was.Storage };
        Header.Variables.RemoveAll(each => each == was && !each.IsCoordinateVariable);
        Header.Variables.Add(variable);
        Domain domain = new(this, variable, Policy.Lenient)
        {
            Time = original.Time,
            TimeDimension = original.TimeDimension,
        };
        return original
            .Selected.Where(choice => variable.Dimensions.Any(each => each.Name == choice.Key))
            .Aggregate(domain, (narrowed, choice) => narrowed.At(choice.Key, choice.Value));
    }
}

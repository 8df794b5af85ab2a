using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Inputs;

/// <summary>
/// An input's header with the coordinates, bounds and formula terms of one field, so that the file can be closed before
/// the field is planned. The rare variable that is needed beyond those is fetched by opening the source again.
/// </summary>
internal sealed class LoadedCoordinates : IDataset
{
    /// <summary>A longer variable is loaded only if it is a position or an axis.</summary>
    private const int MostValuesUnasked = 1 << 16;

    private readonly IFieldSource source;
    private readonly Dictionary<NcVariable, Array> loaded = [];

    /// <param name="domain">Over the source while it is open.</param>
    /// <param name="needed">The names of further variables to load.</param>
    public LoadedCoordinates(IFieldSource source, Domain domain, IEnumerable<string> needed)
    {
        (this.source, Header) = (source, domain.Dataset.Header);
        foreach (NcVariable coordinate in domain.Coordinates)
        {
            bool isPosition = CoordinateKinds.Of(coordinate) is CoordinateKind.Latitude or CoordinateKind.Longitude;
            Load(domain, coordinate, mayBeLarge: isPosition || coordinate.IsCoordinateVariable);
        }

        foreach (string name in needed)
        {
            Load(domain, Header.Variable(name), mayBeLarge: true);
        }
    }

    public string Path => source.Path;

    public NcHeader Header { get; }

    public double[] ReadNumbers(NcVariable variable) => (double[])ValuesOf(variable);

    public string[] ReadText(NcVariable variable) => (string[])ValuesOf(variable);

    private static Array Read(IDataset dataset, NcVariable variable) =>
        variable.Type.IsText() ? dataset.ReadText(variable) : dataset.ReadNumbers(variable);

    private void Load(Domain domain, NcVariable? variable, bool mayBeLarge)
    {
        if (variable is null || variable == domain.Variable || loaded.ContainsKey(variable))
        {
            return;
        }

        bool changesWithTime = variable.Dimensions.Any(each => each.Name == domain.TimeDimension && each.Length > 1);
        if (variable.Length > MostValuesUnasked && (changesWithTime || !mayBeLarge))
        {
            return;
        }

        try
        {
            loaded[variable] = Read(domain.Dataset, variable);
        }
        catch (NetCdfException)
        {
            // That matters only if the values are asked for, and then it shows again.
            return;
        }

        Load(domain, domain.Resolve(variable.Attributes.Text("bounds"), variable), mayBeLarge);
        foreach ((_, string term) in CoordinateKinds.Pairs(variable.Attributes.Text("formula_terms")))
        {
            Load(domain, domain.Resolve(term, variable), mayBeLarge: false);
        }
    }

    private Array ValuesOf(NcVariable variable)
    {
        if (!loaded.TryGetValue(variable, out Array? values))
        {
            using OpenSource open = source.Open();
            values = loaded[variable] = Read(open.Dataset, open.Dataset.Header.Variable(variable.Name)!);
        }

        return values;
    }
}

using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Inputs;

/// <summary>An input's header with the values that describe one field, so that planning needs no open file.</summary>
internal sealed class LoadedCoordinates : IDataset
{
    /// <summary>A longer variable of several dimensions is a field itself, unless it holds positions.</summary>
    private const int MostValuesOfLevels = 1 << 16;

    /// <summary>Numbers, text, or why they cannot be read, which matters only if they are asked for.</summary>
    private readonly Dictionary<NcVariable, object> loaded = [];

    /// <param name="named">Further variables that are needed.</param>
    public LoadedCoordinates(Domain domain, IEnumerable<string> named)
    {
        (Path, Header) = (domain.Path, domain.Dataset.Header);
        foreach (NcVariable variable in named.SelectMany(Named))
        {
            Load(domain, variable);
        }

        IEnumerable<NcVariable> interfaces = Header.Variables.Where(each => MayBeInterfaces(domain, each));
        foreach (NcVariable coordinate in domain.Coordinates.Concat(interfaces))
        {
            if (
                IsSmall(coordinate)
                || CoordinateKinds.Of(coordinate) is CoordinateKind.Latitude or CoordinateKind.Longitude
            )
            {
                Load(domain, coordinate);
            }
        }
    }

    public string Path { get; }

    public NcHeader Header { get; }

    public double[] ReadNumbers(NcVariable variable) => Loaded<double[]>(variable);

    public string[] ReadText(NcVariable variable) => Loaded<string[]>(variable);

    private static bool IsSmall(NcVariable variable) =>
        variable.Length <= MostValuesOfLevels
        || variable.Dimensions.Count(dimension => dimension.Length > 1) <= (variable.Type == NcType.Char ? 2 : 1);

    // Models give the bounds of their formula terms on a coordinate of the layers' interfaces.
    private static bool MayBeInterfaces(Domain domain, NcVariable variable) =>
        variable.IsCoordinateVariable
        && variable.Attributes.Has("formula_terms")
        && domain.Variable.Dimensions.Any(dimension => dimension.Length + 1 == variable.Length);

    private IEnumerable<NcVariable> Named(string? name) =>
        Header.Variables.Where(variable => variable.BaseName == name?[(name.LastIndexOf('/') + 1)..]);

    private void Load(Domain domain, NcVariable variable)
    {
        bool changesWithTime = variable.Dimensions.Any(each => each.Name == domain.TimeDimension && each.Length > 1);
        if (
            loaded.ContainsKey(variable)
            || variable == domain.Variable
            || (changesWithTime && variable.Length > MostValuesOfLevels)
        )
        {
            return;
        }

        try
        {
            loaded[variable] = variable.Type.IsText()
                ? domain.Dataset.ReadText(variable)
                : domain.Dataset.ReadNumbers(variable);
        }
        catch (NetCdfException fault)
        {
            loaded[variable] = fault;
        }

        NcAttributes attributes = variable.Attributes;
        IEnumerable<NcVariable> terms = CoordinateKinds
            .Pairs(attributes.Text("formula_terms"))
            .SelectMany(pair => Named(pair.Variable));
        IEnumerable<NcVariable> bounds = Named(attributes.Text("bounds")).Concat(Named(attributes.Text("edges")));
        foreach (NcVariable other in bounds.Concat(terms.Where(IsSmall)))
        {
            Load(domain, other);
        }
    }

    private T Loaded<T>(NcVariable variable) =>
        loaded.GetValueOrDefault(variable) switch
        {
            T values => values,
            NetCdfException fault => throw fault,
            _ => throw new NetCdfException(
                Path,
                FileFault.Unreadable,
                $"{variable} cannot serve as a coordinate of the field."
            ),
        };
}

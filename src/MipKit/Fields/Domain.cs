using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Fields;

/// <summary>How far a reader goes beyond what CF says.</summary>
internal enum Policy
{
    /// <summary>For raw input: coordinates are also found by name, and common departures are understood.</summary>
    Lenient,

    /// <summary>For a file that claims to comply: only what it declares counts.</summary>
    Strict,
}

/// <summary>A variable's dimensions and the coordinates that describe them.</summary>
internal sealed record Domain
{
    private readonly Dictionary<NcVariable, double[]> unpacked = [];

    public Domain(IDataset dataset, NcVariable variable, Policy policy)
    {
        (Dataset, Variable, Policy) = (dataset, variable, policy);
        IReadOnlyList<NcVariable> declared = CoordinateKinds.CoordinatesOf(variable, dataset.Header);
        Coordinates = policy == Policy.Strict ? declared : [.. declared.Concat(Undeclared(declared)).Where(Spans)];
    }

    public IDataset Dataset { get; init; }

    public NcVariable Variable { get; }

    public Policy Policy { get; }

    public string Path => Dataset.Path;

    public IReadOnlyList<NcVariable> Coordinates { get; }

    /// <summary>The time coordinate, or failing that the lead time.</summary>
    public NcVariable? Time { get; init; }

    /// <summary>The dimension along which the steps run; null for a fixed field or a scalar time.</summary>
    public string? TimeDimension { get; init; }

    /// <summary>The one index that is taken along each dimension which the field no longer has.</summary>
    public IReadOnlyDictionary<string, long> Selected { get; private init; } = new Dictionary<string, long>();

    public Grid Grid => new(this, Position(CoordinateKind.Latitude), Position(CoordinateKind.Longitude));

    /// <summary>The vertical coordinate, if there are several levels.</summary>
    public NcVariable? Levels => OfKind(CoordinateKind.Vertical).FirstOrDefault(level => level.Length > 1);

    /// <summary>The dimension of an ensemble's members, if there are several.</summary>
    public NcDimension? Members =>
        Variable.Dimensions.FirstOrDefault(dimension =>
            dimension.Length > 1
            && (
                CoordinateKinds.ByName(dimension.Name) == CoordinateKind.Member
                || OfKind(CoordinateKind.Member).Any(member => member.Dimensions.Contains(dimension))
            )
        );

    public Domain At(string dimension, long index) =>
        this with
        {
            Selected = new Dictionary<string, long>(Selected) { [dimension] = index },
        };

    public IEnumerable<NcVariable> OfKind(CoordinateKind kind) =>
        Coordinates.Where(coordinate => CoordinateKinds.Of(coordinate) == kind);

    /// <summary>A variable that an attribute or the recipe names. Leniently, it may be in any group.</summary>
    public NcVariable? Resolve(string? name, NcVariable? from = null)
    {
        NcVariable? found = Dataset.Header.Resolve(name, from ?? Variable);
        if (found is not null || name is null || Policy == Policy.Strict)
        {
            return found;
        }

        return Dataset.Header.Variables.FindAll(variable => variable.BaseName == name) is [var only] ? only : null;
    }

    /// <summary>True when each of a coordinate's dimensions is the field's, or of length one.</summary>
    public bool Spans(NcVariable coordinate) =>
        coordinate.ValueDimensions.All(dimension => dimension.Length == 1 || Variable.Dimensions.Contains(dimension));

    /// <summary>The field's dimensions along which a coordinate lies, less the selected ones.</summary>
    public List<NcDimension> Along(NcVariable coordinate) =>
        [
            .. coordinate.ValueDimensions.Where(each =>
                Variable.Dimensions.Contains(each) && !Selected.ContainsKey(each.Name)
            ),
        ];

    /// <summary>Those of them that are longer than one.</summary>
    public List<NcDimension> Extent(NcVariable coordinate) => Along(coordinate).FindAll(each => each.Length > 1);

    /// <summary>A coordinate's unpacked values, NaN where missing. The caller must not change them.</summary>
    public double[] Values(NcVariable coordinate)
    {
        if (!unpacked.TryGetValue(coordinate, out double[]? values))
        {
            ValueEncoding encoding = ValueEncoding.Of(coordinate);
            if (Policy == Policy.Lenient)
            {
                encoding = encoding.WithoutRange();
            }

            values = encoding.Unpacked(Dataset.ReadNumbers(coordinate));
            if (coordinate.Dimensions is not [var first, ..] || first.Name != TimeDimension)
            {
                unpacked[coordinate] = values;
            }
        }

        return values;
    }

    /// <summary>A coordinate's bounds, two for each value; null unless the variable can be those.</summary>
    public double[]? Bounds(NcVariable? bounds, NcVariable coordinate, int count) =>
        bounds?.Type.IsNumeric() == true
            ? CellBounds.AsPairs(Values(bounds), count, IsTransposed(bounds, coordinate))
            : null;

    /// <summary>True for bounds stored as (2, n), where CF has (n, 2).</summary>
    public static bool IsTransposed(NcVariable bounds, NcVariable coordinate) =>
        bounds.Dimensions is [_, var last] && coordinate.Dimensions is [var own] && last == own;

    // A two-dimensional latitude or longitude wins, since the axes beside it are then only nominal.
    private NcVariable? Position(CoordinateKind kind)
    {
        List<NcVariable> found = [.. OfKind(kind).Where(each => each.Type.IsNumeric())];
        return found.Count < 2 ? found.FirstOrDefault()
            : Policy == Policy.Strict ? found.MaxBy(each => each.Dimensions.Count)
            : found.MaxBy(each => (Extent(each).Count, each.IsCoordinateVariable));
    }

    // Raw files often hold their latitude, longitude or time without naming it in "coordinates".
    private IEnumerable<NcVariable> Undeclared(IReadOnlyList<NcVariable> declared)
    {
        HashSet<CoordinateKind> known = [.. declared.Select(CoordinateKinds.Of), CoordinateKind.Vertical];
        return CoordinateKinds
            .In(Dataset.Header)
            .Where(other => other != Variable && other.Type.IsNumeric() && other.Dimensions.Count <= 2)
            .Where(other => !known.Contains(CoordinateKinds.Of(other)))
            .OrderBy(other => other.Group != Variable.Group)
            .ThenBy(other => CoordinateKinds.ByName(other.BaseName) == CoordinateKind.None);
    }
}

using MipKit.Cf;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Inputs;

/// <summary>The variable to rewrite, in one input, with the coordinates that may describe it.</summary>
internal sealed class SourceField
{
    public SourceField(IDataset dataset, NcVariable variable)
    {
        (Dataset, Variable) = (dataset, variable);
        IReadOnlyList<NcVariable> declared = CoordinateKinds.CoordinatesOf(variable, dataset.Header);
        HashSet<CoordinateKind> known = [.. declared.Select(CoordinateKinds.Of), CoordinateKind.None, CoordinateKind.Vertical];

        // Raw files often hold their latitude, longitude or time without naming it in "coordinates".
        IEnumerable<NcVariable> undeclared = dataset.Header.Variables
            .Where(other => other != variable && other.Type.IsNumeric() && other.Dimensions.Count <= 2)
            .Where(other => !known.Contains(CoordinateKinds.Of(other)))
            .OrderBy(other => other.Group != variable.Group)
            .ThenBy(other => CoordinateKinds.ByName(other.BaseName) == CoordinateKind.None);
        Coordinates = [.. declared.Concat(undeclared).Where(Spans)];
    }

    public IDataset Dataset { get; }

    public NcVariable Variable { get; }

    public string Path => Dataset.Path;

    public IReadOnlyList<NcVariable> Coordinates { get; }

    /// <summary>The variables that the plan depends on, which must be the same in every input.</summary>
    public HashSet<NcVariable> Consulted { get; } = [];

    /// <summary>Finds the variable that the recipe names, else the one that has the entry's name or standard name.</summary>
    public static SourceField? Find(IDataset dataset, VariableRecipe recipe, IReadOnlyList<VariableEntry> entries, Report report)
    {
        List<NcVariable> all = dataset.Header.Variables;
        List<NcVariable> Named(string name) => all.FindAll(variable => variable.Name == name.TrimStart('/')) is { Count: > 0 } exact
            ? exact
            : all.FindAll(variable => variable.BaseName == name);
        List<NcVariable> found = recipe.From is { } from ? Named(from)
            : entries.SelectMany(entry => Named(entry.Key).Concat(Named(entry.OutName))).Distinct().ToList() is { Count: > 0 } named ? named
            : all.FindAll(variable => entries[0].StandardName is { } standardName && variable.Attributes.Text("standard_name") == standardName);
        if (found is [var only] && only.Type.IsNumeric())
        {
            return new(dataset, only);
        }

        IEnumerable<string> choices = (found.Count > 1 ? found : FileIdentity.DataVariables(dataset.Header)).Select(variable => variable.Name);
        string wanted = recipe.From ?? entries[0].OutName, problem = found switch
        {
            [] => $"There is no variable '{wanted}'.{Spelling.Suggest(wanted, choices)} The file holds: {choices.Listed()}.",
            [var text] => $"'{text.Name}' is of type {text.Type.CdlName()}, not numeric.",
            _ => $"Several variables could be '{wanted}': {choices.Listed()}.",
        };
        report.Error(
            Codes.Variable,
            dataset.Path,
            problem,
            Remedy.Set("from", $"\"{(choices.Count() == 1 ? choices.First() : "<name>")}\"") + " (or use --from)");
        return null;
    }

    /// <summary>A variable by the name that the recipe or an attribute gives, in any group if that leaves no doubt.</summary>
    public NcVariable? Resolve(string? name, NcVariable? from = null) =>
        Dataset.Header.Resolve(name, from ?? Variable) ?? (Dataset.Header.Variables.FindAll(variable => variable.BaseName == name) is [var only] ? only : null);

    /// <summary>True when each of a coordinate's dimensions is the field's, or of length one.</summary>
    public bool Spans(NcVariable coordinate) => ValueDimensions(coordinate).All(dimension => dimension.Length == 1 || Variable.Dimensions.Contains(dimension));

    /// <summary>The field's dimensions along which a coordinate lies.</summary>
    public IReadOnlyList<NcDimension> DimensionsOf(NcVariable coordinate) => [.. ValueDimensions(coordinate).Where(Variable.Dimensions.Contains)];

    public IEnumerable<NcVariable> OfKind(CoordinateKind kind) => Coordinates.Where(coordinate => CoordinateKinds.Of(coordinate) == kind);

    /// <summary>A coordinate's unpacked values, NaN where missing.</summary>
    public double[] Values(NcVariable coordinate)
    {
        Consulted.Add(coordinate);
        return Unpacked(coordinate);
    }

    /// <summary>
    /// As <see cref="Values"/>, for a variable that may differ between inputs.
    /// Coordinates' valid ranges are often stale, so they mask nothing.
    /// </summary>
    public double[] Unpacked(NcVariable coordinate) =>
        ValueEncoding.Of(coordinate).WithUnpackedRange(double.NegativeInfinity, double.PositiveInfinity).Unpack(Dataset.ReadNumbers(coordinate));

    public string[] Labels(NcVariable coordinate)
    {
        Consulted.Add(coordinate);
        return Dataset.ReadText(coordinate);
    }

    /// <summary>A one-dimensional coordinate's bounds, two for each value, from any of the ways that raw files hold them; else null.</summary>
    public static double[]? AsBounds(IReadOnlyList<double> numbers, int count, bool isTransposed = false) =>
        numbers.Count == count * 2 ? [.. Enumerable.Range(0, count * 2).Select(index => numbers[isTransposed ? (index / 2) + (index % 2 * count) : index])]
        : numbers.Count == count + 1 ? [.. Enumerable.Range(0, count * 2).Select(index => numbers[(index + 1) / 2])]
        : null;

    /// <summary>True for bounds stored as (2, n), where CF has (n, 2).</summary>
    public static bool IsTransposed(NcVariable bounds, NcVariable coordinate) =>
        bounds.Dimensions is [_, var last] && coordinate.Dimensions is [var own] && last == own;

    private static IEnumerable<NcDimension> ValueDimensions(NcVariable coordinate) => coordinate.Dimensions.SkipLast(coordinate.Type == NcType.Char ? 1 : 0);
}

using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;

namespace MipKit.Planning;

/// <summary>The first input's grid and levels, which every other input must have too.</summary>
internal sealed class GridReference(SourceField first, string? timeDimension)
{
    private readonly string path = first.Path, dimensions = Dimensions(first, timeDimension);

    private readonly List<(NcVariable Variable, double[]? Numbers, string[]? Labels)> coordinates =
        [.. first.Consulted.Select(variable => (
            variable,
            variable.Type.IsText() ? null : first.Unpacked(variable),
            variable.Type.IsText() ? first.Dataset.ReadText(variable) : null))];

    public void Compare(SourceField other, string? otherTimeDimension, Report report)
    {
        string own = Dimensions(other, otherTimeDimension);
        string? fault = own != dimensions ? $"Its dimensions are ({own}), but those of {path} are ({dimensions})."
            : coordinates.Find(each => !IsSame(each.Variable, each.Numbers, each.Labels, other)).Variable is { } changed
                ? $"Its '{changed.Name}' is not that of {path}."
            : null;
        if (fault is not null)
        {
            report.Error(
                Codes.Grid,
                other.Path,
                fault,
                "Files are joined only if they share one grid and one set of levels. "
                    + "Put them on one first, or give them entries of their own.");
        }
    }

    private static string Dimensions(SourceField source, string? time) => string.Join(", ", source.Variable.Dimensions
        .Where(dimension => dimension.Name != time && dimension.Length != 1)
        .Select(dimension => $"{dimension.Name} = {dimension.Length}")
        .Order(StringComparer.Ordinal));

    private static IEnumerable<string> LongDimensions(NcVariable variable) =>
        variable.Dimensions.Where(dimension => dimension.Length > 1).Select(dimension => dimension.Name);

    // One file may hold in single precision what another holds in double.
    private static bool IsSame(NcVariable variable, double[]? numbers, string[]? labels, SourceField other)
    {
        if (other.Dataset.Header.Variable(variable.Name) is not { } twin
            || twin.Length != variable.Length
            || twin.Type.IsText() != variable.Type.IsText()
            || !LongDimensions(twin).SequenceEqual(LongDimensions(variable))
            || twin.Attributes.Text("positive") != variable.Attributes.Text("positive")
            || (twin.Attributes.Text("units"), variable.Attributes.Text("units")) is ({ } a, { } b)
                && a != b && UnitSpelling.Conversion(a, b)?.IsIdentity != true)
        {
            return false;
        }

        if (numbers is null)
        {
            return other.Dataset.ReadText(twin).SequenceEqual(labels!);
        }

        double[] values = other.Unpacked(twin);
        return values.AsSpan().SequenceEqual(numbers) || values.Zip(numbers).All(pair =>
            pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= 2e-7 * Math.Max(1, Math.Abs(pair.Second)));
    }
}

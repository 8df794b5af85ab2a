using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;

namespace MipKit.Planning;

/// <summary>The first input's grid and levels, which every other input must have too.</summary>
internal sealed class GridReference(Domain first, IReadOnlyCollection<NcVariable> consulted)
{
    /// <summary>One file may hold in single precision what another holds in double.</summary>
    private const double RelativeSlack = 2e-7;

    private readonly string dimensions = Dimensions(first);

    public void Compare(Domain other, Report report)
    {
        string fault;
        string own = Dimensions(other);
        if (own != dimensions)
        {
            fault = $"Its dimensions are ({own}), but those of {first.Path} are ({dimensions}).";
        }
        else if (consulted.FirstOrDefault(variable => !IsSameIn(other, variable)) is { } changed)
        {
            fault = $"Its '{changed.Name}' is not that of {first.Path}.";
        }
        else
        {
            return;
        }

        report.Error(
            Codes.Grid,
            other.Path,
            fault,
            "Files are joined only if they share one grid and one set of levels. "
                + "Put them on one first, or give them entries of their own."
        );
    }

    private static string Dimensions(Domain domain) =>
        string.Join(
            ", ",
            domain
                .Variable.Dimensions.Where(dimension => dimension.Name != domain.TimeDimension && dimension.Length != 1)
                .Select(dimension => $"{dimension.Name} = {dimension.Length}")
                .Order(StringComparer.Ordinal)
        );

    private static IEnumerable<string> LongDimensions(NcVariable variable) =>
        variable.Dimensions.Where(dimension => dimension.Length > 1).Select(dimension => dimension.Name);

    private static bool AreDescribedAlike(NcVariable one, NcVariable other)
    {
        (string? units, string? otherUnits) = (one.Attributes.Text("units"), other.Attributes.Text("units"));
        return one.Length == other.Length
            && one.Type.IsText() == other.Type.IsText()
            && LongDimensions(one).SequenceEqual(LongDimensions(other))
            && one.Attributes.Text("positive") == other.Attributes.Text("positive")
            && (units is null || otherUnits is null || UnitSpelling.Conversion(units, otherUnits)?.IsIdentity == true);
    }

    private static bool AreNear(double value, double expected) =>
        value.Equals(expected) || Math.Abs(value - expected) <= RelativeSlack * Math.Max(1, Math.Abs(expected));

    private bool IsSameIn(Domain other, NcVariable variable)
    {
        if (other.Dataset.Header.Variable(variable.Name) is not { } twin || !AreDescribedAlike(twin, variable))
        {
            return false;
        }

        if (variable.Type.IsText())
        {
            return other.Dataset.ReadText(twin).SequenceEqual(first.Dataset.ReadText(variable));
        }

        (double[] values, double[] expected) = (other.Values(twin), first.Values(variable));
        return values.AsSpan().SequenceEqual(expected) || values.Zip(expected, AreNear).All(isNear => isNear);
    }
}

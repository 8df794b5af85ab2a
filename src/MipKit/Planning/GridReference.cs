using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning.Space;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>The first input's grid and levels, which every other input must have too.</summary>
internal sealed class GridReference(Field field, SourceSpace space)
{
    /// <summary>One file may hold in single precision what another holds in double.</summary>
    private const double RelativeSlack = 2e-7;

    private readonly Domain first = field.Domain;
    private readonly string dimensions = Dimensions(field.Domain);

    /// <summary>
    /// The first input's coordinates that say what an index means, though the plan takes no values from them.
    /// </summary>
    public IReadOnlyList<NcVariable> Identifying { get; } =
    [.. field.Domain.Coordinates.Except(space.Consulted).Where(each => Identifies(field.Domain, each))];

    /// <param name="plan">Plans another domain; null if the first could not be planned.</param>
    public void Compare(Field later, Func<Domain, SpacePlan?>? plan)
    {
        Domain other = later.Domain;
        string own = Dimensions(other);
        string? fault =
            own != dimensions ? $"Its dimensions are ({own}), but those of {first.Path} are ({dimensions})."
            : (
                space.Consulted.FirstOrDefault(variable => !IsSameIn(other, variable))
                ?? Identifying.FirstOrDefault(variable => !MeansTheSameIn(other, variable))
            )
                is { } changed
                ? $"Its '{changed.Name}' is not that of {first.Path}."
            : Parameters(other) is var mapping && mapping != Parameters(first)
                ? $"Its grid mapping is ({mapping}), but that of {first.Path} is ({Parameters(first)})."
            : plan is not null && Further(other) is { } further && !GivesSamePlaces(plan(other))
                ? $"Its '{further.Name}' puts it elsewhere than {first.Path}, which has no such coordinate."
            : null;
        ReportStatistic(later);
        if (fault is null)
        {
            return;
        }

        space.Report.Error(
            Codes.Grid,
            other.Path,
            fault,
            "Files are joined only if they share one grid and one set of levels. "
                + "Put them on one first, or give them entries of their own."
        );
    }

    private static bool Identifies(Domain domain, NcVariable coordinate) =>
        CoordinateKinds.Of(coordinate)
            is not (CoordinateKind.Time or CoordinateKind.ReferenceTime or CoordinateKind.LeadTime)
        && domain.Along(coordinate).TrueForAll(dimension => dimension.Name != domain.TimeDimension)
        && (
            domain.Extent(coordinate).Count == 1
            || (domain.Extent(coordinate).Count == 0 && CoordinateKinds.Of(coordinate) == CoordinateKind.Member)
        );

    // A mapping matters only where it is written, and its words may differ where its numbers do not.
    private string Parameters(Domain domain) =>
        domain.Grid is { Mapping: { } mapping, Kind: not GridKind.Rectilinear }
            ? string.Join(
                ", ",
                mapping
                    .Attributes.Where(each =>
                        each.Text is null
                            && !each.Name.StartsWith('_')
                            && first.Grid.Mapping?.Attributes.Has(each.Name) != false
                        || each.Name == "grid_mapping_name"
                    )
                    .Select(each =>
                        $"{each.Name} = {each.Text ?? string.Join(' ', each.Numbers.Select(number => number.Show()))}"
                    )
                    .Order(StringComparer.Ordinal)
            )
            : "none";

    private void ReportStatistic(Field later)
    {
        (List<string> expected, List<string> own) = (
            StatisticReview.OfSamples(field.CellMethods),
            StatisticReview.OfSamples(later.CellMethods)
        );
        if (expected is [var one, ..] && own is [var other, ..] && one != other)
        {
            space.Report.Error(
                Codes.Variable,
                later.Path,
                $"Its cell method is 'time: {other}', but that of {first.Path} is 'time: {one}'.",
                "Give inputs of one kind. "
                    + Remedy.Set("cell_methods", $"\"time: {one}\"", "If it is only the label that differs")
            );
        }
    }

    /// <summary>A position or a level that the first input does not state.</summary>
    private NcVariable? Further(Domain other) =>
        other.Coordinates.FirstOrDefault(each =>
            CoordinateKinds.Of(each) is CoordinateKind.Vertical or CoordinateKind.Latitude or CoordinateKind.Longitude
            && !first.Coordinates.Any(known => known.Name == each.Name)
        );

    private bool GivesSamePlaces(SpacePlan? other)
    {
        MemoryDataset frame = space.Plan.Frame;
        return other is not null
            && other.Frame.Header.Variables.Count == frame.Header.Variables.Count
            && frame
                .Header.Variables.Where(each => each.Type.IsNumeric())
                .All(each =>
                    other.Frame.Header.Variable(each.Name) is { } twin
                    && twin.Length == each.Length
                    && other.Frame.ReadNumbers(twin).Zip(frame.ReadNumbers(each), AreNear).All(isNear => isNear)
                );
    }

    // The recipe may have replaced values that are inexact, but each index must still be nearest to its own.
    private bool MeansTheSameIn(Domain other, NcVariable variable)
    {
        if (
            other.Dataset.Header.Variable(variable.Name) is not { } twin
            || twin.Length != variable.Length
            || twin.Type.IsText() != variable.Type.IsText()
        )
        {
            return true;
        }

        long? chosen =
            first.Extent(variable) is [var along]
            && space.Source.Selected.TryGetValue(along.Name, out long index)
            && space.Context.Settings.Select.ContainsKey(along.Name)
                ? index
                : null;
        IEnumerable<T> Used<T>(T[] all) => chosen is { } only ? [all[only]] : all;
        if (variable.Type.IsText())
        {
            return Used(other.Dataset.ReadText(twin)).SequenceEqual(Used(first.Dataset.ReadText(variable)));
        }

        double[] expected = first.Values(variable);
        double slack =
            expected.Order().ToList().Neighbours().Select(pair => pair.Later - pair.Earlier).DefaultIfEmpty().Min() / 2;
        bool isLongitude = CoordinateKinds.Of(variable) == CoordinateKind.Longitude;
        return (slack == 0 && expected.Length > 1)
            || Used(other.Values(twin))
                .Zip(Used(expected))
                .All(pair =>
                    !(
                        Math.Abs(
                            (isLongitude ? CellBounds.LongitudeNear(pair.First, pair.Second) : pair.First) - pair.Second
                        ) > slack
                    )
                );
    }

    private static string Dimensions(Domain domain) =>
        string.Join(
            ", ",
            domain
                .Variable.Dimensions.Where(dimension =>
                    dimension.Name != domain.TimeDimension
                    && dimension.Length != 1
                    && !domain.Selected.ContainsKey(dimension.Name)
                )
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

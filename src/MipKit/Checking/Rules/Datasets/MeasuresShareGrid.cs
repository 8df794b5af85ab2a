using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class MeasuresShareGrid()
    : DatasetRule(
        "SET030",
        "A field and its cell measures are on one grid",
        "Where the areas or volumes that a field names are checked with it, and are of the same source, experiment "
            + "and grid label, they must be those of its cells. A staggered field, whose grid has other positions "
            + "or one more row or column, is a warning.",
        "Write the cell measure on the field's grid, or give each grid a label of its own."
    )
{
    /// <summary>In degrees. The positions in two variables' files are often rounded differently.</summary>
    private const double Slack = 0.01;

    protected override string CommonClause => "CF 7.2";

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets)
    {
        List<FileResult> maps =
        [
            .. datasets
                .SelectMany(dataset => dataset.Files)
                .Where(file => file.Traits is { Measures: not null, Grid.Map.Count: > 0 }),
        ];
        ILookup<(string, string), FileResult> byName = maps.ToLookup(file =>
            (file.Traits!.Measures!.Run, file.Traits.Measures.Variable)
        );
        foreach (var alike in maps.GroupBy(file => (file.Traits!.Measures!, file.Traits.Grid!.Key)))
        {
            FileTraits field = alike.First().Traits!;
            foreach (string name in field.Measures!.Named.Words())
            {
                // Of several versions or members, one that fits is enough.
                List<Finding?> verdicts =
                [
                    .. byName[(field.Measures.Run, name)]
                        .DistinctBy(measure => measure.Traits!.Grid!.Key)
                        .Select(measure => Compare(field, measure)),
                ];
                if (verdicts.Count > 0 && !verdicts.Contains(null))
                {
                    foreach (FileResult file in alike)
                    {
                        yield return (file, verdicts[0]!);
                    }
                }
            }
        }
    }

    private Finding? Compare(FileTraits field, FileResult measure)
    {
        (GridTraits own, GridTraits other) = (field.Grid!, measure.Traits!.Grid!);
        string name = field.Measures!.Variable;
        string place = name + ":cell_measures";
        string named = $"the {measure.Traits.Measures!.Variable} that it names, in {NameOf(measure)}";
        if (!own.Map.SequenceEqual(other.Map))
        {
            string message =
                $"'{name}' has {string.Join(" x ", own.Map)} cells, but {named}, has {string.Join(" x ", other.Map)}.";
            bool isStaggered =
                own.Map.Count == other.Map.Count
                && own.Map.Zip(other.Map).All(pair => Math.Abs(pair.First - pair.Second) <= 1);
            return isStaggered ? Doubt(place, message) : Breach(place, message);
        }

        foreach (AxisTraits axis in own.Axes.Where(axis => axis.Kind != CoordinateKind.None))
        {
            // One file may give as two-dimensional what the other gives as axes.
            if (
                other.Axes.FirstOrDefault(each => each.Kind == axis.Kind && each.Length == axis.Length) is { } match
                && axis.SampledDistance(match, ignoresTurns: true) is > Slack and var distance
            )
            {
                return Doubt(
                    place,
                    $"'{axis.Name}' differs by about {Roughly(distance)} degrees between '{name}' and {named}."
                );
            }
        }

        return null;
    }
}

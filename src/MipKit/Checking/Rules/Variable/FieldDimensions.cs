using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FieldDimensions()
    : FileRule(
        "VAR003",
        "The variable has the table's dimensions, in order",
        "Time comes first and longitude last. On a curvilinear, rotated, projected or unstructured grid, "
            + "the dimensions of the auxiliary latitude and longitude stand for the horizontal ones.",
        "Rename or reorder the dimensions; 'mipkit rewrite' does both."
    )
{
    // An absent nominal_resolution is computed before the grid is judged.
    public override IReadOnlyList<Type> After => [typeof(RequiredAttributes)];

    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        List<FieldAxis> axes = [.. file.Layout.Axes.Where(axis => !axis.IsScalar)];
        string expected = $"{file.Variable.Name}({string.Join(", ", axes.Select(axis => axis.Name))})";
        if (file.Layout.UnknownAxes.Count > 0)
        {
            yield return Skip(
                $"The table is at fault: its entry {file.Entry} uses the axis {file.Layout.UnknownAxes.Listed()}, "
                    + "which no table defines."
            );
        }
        else if (!axes.Select(axis => axis.Dimension).SequenceEqual(file.Variable.Dimensions))
        {
            yield return Breach(
                file.Variable.Name,
                $"The variable is {file.Variable}, but the table entry {file.Entry} has {expected}."
            );
        }
        else
        {
            foreach (FieldAxis axis in axes.Where(axis => axis.Dimension!.Name != axis.Name))
            {
                yield return Breach(
                    axis.Dimension!.Name,
                    $"The dimension {Quote(axis.Dimension.Name)} must be named '{axis.Name}'."
                );
            }
        }

        foreach (NcDimension empty in file.Variable.Dimensions.Where(dimension => dimension.Length == 0))
        {
            yield return Breach(
                empty.Name,
                $"The dimension {Quote(empty.Name)} has length 0, so the file holds no data."
            ) with
            {
                Remedy = "Write the file again.",
            };
        }
    }
}

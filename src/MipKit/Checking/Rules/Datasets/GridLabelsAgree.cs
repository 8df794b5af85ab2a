using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class GridLabelsAgree()
    : DatasetRule(
        "SET005",
        "A model's grid labels agree between its datasets",
        "Where a variable is reported on the native grid, its regridded form is gr1 to gr9, and not gr. "
            + "Each of those numbered labels stands for one grid in all of a model's variables. "
            + "Only the files that are checked together are compared.",
        "Give the regridded data the first of gr1 to gr9 that no other grid of the model has."
    )
{
    private const string Place = ":grid_label";

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Checks.HasPrimaryGrid;

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets)
    {
        List<FileResult> firsts =
        [
            .. datasets.Select(each => each.Files[0]).Where(file => file.Traits!.Label is not null),
        ];
        HashSet<string> series = [.. firsts.Select(file => file.Traits!.Series)];
        foreach (FileResult file in firsts)
        {
            string label = file.Traits!.Label!.Text;
            if (
                label is ['g', 'r'] or ['g', 'r', 'z' or 'a' or 'g']
                && file.Traits.Series.Replace("_" + label, "_gn" + label[2..], StringComparison.Ordinal) is var native
                && native != file.Traits.Series
                && series.Contains(native)
            )
            {
                yield return (
                    file,
                    Breach(Place, $"grid_label is '{label}', but the variable is on its native grid too, in {native}.")
                );
            }
        }

        var numbered = firsts
            .Where(file => file.Traits!.Label!.Grid is not null)
            .GroupBy(file => (file.Traits!.Label!.Source, file.Traits.Label.Text));
        foreach (var files in numbered)
        {
            var grids = files
                .GroupBy(file => file.Traits!.Label!.Grid)
                .OrderByDescending(grid => grid.Count())
                .ToList();
            foreach (FileResult file in grids.Skip(1).SelectMany(grid => grid))
            {
                string message =
                    $"grid_label '{files.Key.Text}' stands for {file.Traits!.Label!.Grid} here, "
                    + $"but for {grids[0].Key} in {NameOf(grids[0].First())} of the same model.";
                yield return (file, Breach(Place, message));
            }
        }
    }
}

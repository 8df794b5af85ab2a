using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class OneDatasetToAFolder()
    : DatasetRule(
        "SET006",
        "A version's folder holds one dataset",
        "Where obs4MIPs' folders are named after the resolution, two grids or two sites can share one. "
            + "ESGF's publisher opens every file of a folder, and merges the datasets or fails on them.",
        "Name the folders after grid_label."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Drs.OtherDirectories.Count > 0;

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets)
    {
        var folders = datasets
            .Where(dataset => DatasetVersion.OfFolder(dataset.Folder) is not null)
            .GroupBy(dataset => (dataset.Files[0].Standard, dataset.Folder), dataset => dataset.Files[0])
            .Where(folder => folder.Count() > 1);
        return from folder in folders
            from shared in Judge(StandardCatalog.Named(folder.Key.Standard!), folder.Select(file => file.Path))
            select (folder.First(file => file.Path == shared.Path), shared.Finding);
    }

    /// <summary>Of the files of one folder, one of each dataset that shares it with an earlier file's.</summary>
    public IEnumerable<(string Path, Finding Finding)> Judge(Standard standard, IEnumerable<string> paths)
    {
        if (!AppliesTo(standard))
        {
            return [];
        }

        DatasetFolders datasets = new(standard);
        DrsForm? sharing = datasets
            .Others.Prepend(DrsForm.Named(standard, DrsForm.Directory))
            .FirstOrDefault(layout => !datasets.Separates(layout));
        if (sharing is null || datasets.Separating is not { } separating)
        {
            return [];
        }

        string template = string.Concat(separating.Slots.Select(slot => $"<{slot.Facet}>"));
        return from alike in paths
                .DistinctBy(path => datasets.KeyOf(path))
                .GroupBy(path => datasets.KeyOf(path, sharing))
            from path in alike.Skip(1)
            let message = $"{Path.GetFileName(path)} shares its folder with {Path.GetFileName(alike.First())}, "
                + "which is of another dataset, and ESGF's publisher takes a folder for one."
            select (
                path,
                Doubt(null, message) with
                {
                    Remedy =
                        "Write them to another tree, with this in the recipe: \"output_path_template\": "
                        + $"\"{template}\"",
                }
            );
    }
}

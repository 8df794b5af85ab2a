using MipKit.Drs;

namespace MipKit.Checking;

/// <summary>The files of one variable, run and version, in the order of time.</summary>
/// <param name="Name">Their name without the time range.</param>
/// <param name="Folder">Their folder; empty where they lie in several.</param>
/// <param name="Files">Each has <see cref="FileResult.Traits"/>.</param>
internal sealed record Dataset(string Name, string Folder, IReadOnlyList<FileResult> Files)
{
    /// <summary>
    /// Each version's folder is a dataset of its own. Elsewhere files are joined across folders, as when each year has
    /// one, unless a name occurs twice, which shows that the folders are copies.
    /// </summary>
    public static List<Dataset> Group(IEnumerable<FileResult> results)
    {
        var allSeries = results
            .Where(file => file.Traits is not null)
            .SelectMany(file => FoldersOf(file).Select(folder => (File: file, Folder: folder)))
            .GroupBy(each => (each.File.Standard, each.File.Traits!.Series, IsVersion(each.Folder) ? each.Folder : ""));
        List<Dataset> datasets = [];
        foreach (var series in allSeries)
        {
            bool hasCopies = series.DistinctBy(each => Path.GetFileName(each.File.Path)).Count() < series.Count();
            foreach (var members in series.GroupBy(each => hasCopies ? each.Folder : ""))
            {
                string folder = members.First().Folder;
                IEnumerable<FileResult> files = members
                    .Select(each => each.File)
                    .DistinctBy(file => file.Path)
                    .OrderBy(file => file.Traits!.Time is { } time ? Coverage.Year(time.Date(time.First)) : 0);
                datasets.Add(
                    new(series.Key.Series, members.All(each => each.Folder == folder) ? folder : "", [.. files])
                );
            }
        }

        return datasets;
    }

    /// <summary>Each file with a time axis, beside the earlier file that reaches furthest. No climatologies.</summary>
    public IEnumerable<(FileResult Earlier, FileResult Later)> Successions()
    {
        FileResult? furthest = null;
        foreach (FileResult file in Files.Where(file => file.Traits!.Time is { IsClimatology: false }))
        {
            if (furthest is not null)
            {
                yield return (furthest, file);
            }

            Coverage time = file.Traits!.Time!;
            Coverage? reached = furthest?.Traits!.Time;
            if (reached is null || reached.Calendar != time.Calendar || reached.Last <= time.Last)
            {
                furthest = file;
            }
        }
    }

    private static IEnumerable<string> FoldersOf(FileResult file) =>
        (file.Aliases ?? []).Select(FolderOf).Where(IsVersion).Prepend(FolderOf(file.Path));

    private static bool IsVersion(string folder) => DatasetVersion.OfFolder(folder) is not null;

    private static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";
}

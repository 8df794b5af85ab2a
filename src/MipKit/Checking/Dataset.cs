using MipKit.Drs;

namespace MipKit.Checking;

/// <summary>The files of one variable, run and version, in the order of time.</summary>
/// <param name="Name">Their name without the time range.</param>
/// <param name="Folder">Their folder; empty where they lie in several.</param>
/// <param name="Files">Each has <see cref="FileResult.Traits"/>.</param>
internal sealed record Dataset(string Name, string Folder, IReadOnlyList<FileResult> Files)
{
    /// <summary>
    /// Each version's folder is a dataset of its own. Elsewhere files are joined across folders, as when each year has one,
    /// unless a name occurs twice, which shows that the folders are copies.
    /// </summary>
    public static List<Dataset> Group(IEnumerable<FileResult> results) =>
        [
            .. from file in results
            where file.Traits is not null
            from path in (file.Aliases ?? [])
                .Where(alias => DatasetVersion.OfFolder(FolderOf(alias)) is not null)
                .Prepend(file.Path)
            let folder = FolderOf(path)
            group (File: file, Folder: folder) by (
                file.Standard,
                file.Traits!.Series,
                DatasetVersion.OfFolder(folder) is null ? "" : folder
            ) into series
            let hasCopies = series.DistinctBy(each => Path.GetFileName(each.File.Path)).Count() < series.Count()
            from members in series.GroupBy(each => hasCopies ? each.Folder : "")
            select new Dataset(
                series.Key.Series,
                members.All(each => each.Folder == members.First().Folder) ? members.First().Folder : "",
                [
                    .. members
                        .Select(each => each.File)
                        .DistinctBy(each => each.Path)
                        .OrderBy(each => each.Traits!.Time is { } time ? Coverage.Year(time.Date(time.First)) : 0),
                ]
            ),
        ];

    /// <summary>Each file with a time axis, beside the earlier file that reaches furthest. Climatologies are left out.</summary>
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
            furthest =
                furthest?.Traits!.Time is { } reached && reached.Calendar == time.Calendar && reached.Last > time.Last
                    ? furthest
                    : file;
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";
}

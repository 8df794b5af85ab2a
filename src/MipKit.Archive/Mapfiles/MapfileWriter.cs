using System.Security.Cryptography;
using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Archive.Mapfiles;

/// <summary>Writes a mapfile for each dataset version, whole or not at all.</summary>
/// <param name="VersionMark">What joins an id and its version's number: <c>#</c> or <c>.v</c>.</param>
/// <param name="ExtraFields">Fields for every line.</param>
internal sealed record MapfileWriter(
    string Folder,
    string VersionMark,
    IReadOnlyList<(string Name, string Value)> ExtraFields
)
{
    /// <summary>Returns the mapfiles written, and a message for each file that kept one from being written.</summary>
    /// <param name="unmapped">Paths of no known dataset. A version that holds one would be incomplete.</param>
    public (List<string> Written, List<string> Problems) Write(
        IReadOnlyList<(FileStamp File, string DatasetId, string Version)> files,
        IReadOnlyList<string> unmapped,
        Hashing hashing
    )
    {
        ILookup<string?, string> strays = unmapped.ToLookup(VersionFolder);
        var digests = hashing.Run(files.Select(each => (each.File, HashAlgorithmName.SHA256)));
        (List<string> written, List<string> problems) = ([], []);
        var datasets = files
            .GroupBy(each => (each.DatasetId, each.Version), each => each.File)
            .OrderBy(group => group.Key.DatasetId + group.Key.Version, StringComparer.Ordinal);
        foreach (var dataset in datasets)
        {
            hashing.Cancellation.ThrowIfCancellationRequested();
            string id = DatasetVersion.InstanceId(dataset.Key.DatasetId, dataset.Key.Version);
            ILookup<string, FileStamp> byName = dataset.ToLookup(file => file.Name);
            List<string> faults =
            [
                .. dataset
                    .Select(file =>
                        digests[(file, HashAlgorithmName.SHA256)].Problem ?? Objection(file, byName[file.Name].First())
                    )
                    .OfType<string>(),
            ];
            faults.AddRange(
                dataset
                    .Select(file => VersionFolder(file.Path))
                    .OfType<string>()
                    .Distinct()
                    .SelectMany(folder => strays[folder])
                    .Select(path => $"{path}: its version would be incomplete without it.")
            );
            problems.AddRange(faults.Select(fault => $"{fault} No mapfile was written for {id}."));
            if (faults.Count == 0)
            {
                string name = dataset.Key.DatasetId + VersionMark + dataset.Key.Version[1..];
                IEnumerable<string> lines = dataset
                    .OrderBy(file => file.Path, StringComparer.Ordinal)
                    .Select(file => $"{Entry(name, file, digests[(file, HashAlgorithmName.SHA256)].Checksum!)}\n");
                written.Add(Path.Combine(Folder, id + MapEntry.Extension));
                PendingFile.WriteAllText(written[^1], string.Concat(lines));
            }
        }

        return (written, problems);
    }

    private static string? VersionFolder(string path)
    {
        string? parent = Path.GetDirectoryName(path);
        return new[] { parent, Path.GetDirectoryName(parent) }.FirstOrDefault(folder =>
            DatasetVersion.IsNumbered(Path.GetFileName(folder) ?? "")
        );
    }

    private static string? Objection(FileStamp file, FileStamp firstOfName) =>
        file.Path.Any(letter => letter == '|' || char.IsControl(letter))
            ? $"{file.Path}: a mapfile cannot hold a path with a bar or a line break. Rename it."
        : firstOfName != file
            ? $"{file.Path}: {firstOfName.Path} has the same dataset, version and name. "
                + "Map one copy of a tree at a time."
        : null;

    private MapEntry Entry(string dataset, FileStamp file, string checksum) =>
        new(
            dataset,
            file.Path,
            file.Size,
            [
                ("mod_time", (file.Modified / 1_000_000).ToString(CultureInfo.InvariantCulture)),
                ("checksum", checksum),
                ("checksum_type", "SHA256"),
                .. ExtraFields,
            ]
        );
}

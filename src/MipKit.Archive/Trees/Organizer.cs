using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Trees;

/// <summary>The plans for the datasets that can be placed, and why the other files cannot.</summary>
internal sealed record OrganizePlan(IReadOnlyList<VersionPlan> Versions, IReadOnlyList<string> Refusals)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>Places files in an archive. Each dataset's version is placed by itself, whole or not at all.</summary>
/// <param name="resumed">The interrupted run of this job, if there was one.</param>
/// <param name="scan">Reads files, and returns them in their order.</param>
internal sealed class Organizer(
    OrganizeOptions options,
    Journal? resumed,
    Func<IEnumerable<FileStamp>, ScanPurpose, IReadOnlyList<ScannedFile>> scan,
    CancellationToken cancellation
)
{
    /// <summary>Keeps a second run out of the archive.</summary>
    public static IDisposable Claim(string root) => LockFile.Claim(Path.Combine(root, ".mipkit-writing"), root);

    /// <summary>Changes nothing.</summary>
    public OrganizePlan Plan(IEnumerable<string> paths)
    {
        TreeWalk walk = new(
            paths.Where(path => resumed is null || Path.Exists(path)),
            NetCdfName.Extension,
            cancellation
        );
        walk = resumed is null ? walk.RequireFiles() : walk;

        // An archive that lies below a named folder is not among the inputs.
        bool IsInput(FileStamp file) =>
            !Disk.IsWithin(file.Path, options.Root)
            || walk.Roots.Any(root => Disk.IsWithin(root, options.Root) && Disk.IsWithin(file.Path, root));
        IReadOnlyList<ScannedFile> incoming = scan(walk.Files.Where(IsInput), ScanPurpose.Admit);
        List<(string Path, string Message)> unplaced =
        [
            .. walk.Problems,
            .. incoming.Where(file => file.Placement is null).Select(file => (file.Stamp.Path, file.Problem!)),
        ];
        var datasets = incoming
            .Where(file => file.Placement is not null)
            .GroupBy(file => VersionPlanner.FolderOf(options, file))
            .OrderBy(files => files.Key, StringComparer.Ordinal)
            .ToList();
        ILookup<string, ScannedFile> published = Published(datasets.Select(files => files.Key));
        HashSet<string> moved = resumed?.MovedNames() ?? [];
        (List<VersionPlan> plans, List<string> refusals) = ([], [.. unplaced.Select(file => file.Message)]);
        List<string> warnings = [];
        foreach (var files in datasets)
        {
            VersionPlanner planner = new(options, [.. files], [.. published[files.Key]], cancellation)
            {
                MovedNames = moved,
            };
            planner.Refusals.AddRange(
                unplaced
                    .Where(file => planner.WouldHold(file.Path))
                    .Take(1)
                    .Select(file =>
                        $"{files.Key}: no version was made, since it would lack {file.Path}. "
                        + "Correct that file, or leave it out."
                    )
            );
            if (planner.Plan() is { } plan)
            {
                plans.Add(plan);
                warnings.AddRange(
                    RuleCatalog
                        .SharedFolder.Judge(
                            StandardCatalog.Named(files.First().Placement!.Standard),
                            plan.Files.Select(file => file.Name)
                        )
                        .Take(1)
                        .Select(shared => $"{plan.VersionFolder}: {shared.Finding.Message} {shared.Finding.Remedy}")
                );
            }

            refusals.AddRange(planner.Refusals);
        }

        return new(plans, refusals) { Warnings = warnings };
    }

    /// <summary>The caller holds the <see cref="Claim"/>.</summary>
    public void Publish(OrganizePlan plan, Action<double> progress)
    {
        List<FileStamp> sources =
        [
            .. plan.Versions.SelectMany(version => version.Files).Select(file => file.Source).OfType<FileStamp>(),
        ];
        new Journal(
            options.Version,
            sources.Select(source => source.Path).Union(resumed?.Inputs.AsEnumerable() ?? []).ToHashSet()
        ).Write(options.Root);
        long total = Math.Max(1, sources.Sum(source => source.Size));
        long done = 0;
        foreach (VersionPlan version in plan.Versions)
        {
            cancellation.ThrowIfCancellationRequested();
            new VersionPublisher(
                options,
                version,
                bytes => progress((double)(done += bytes) / total),
                cancellation
            ).Publish();
        }

        Journal.Clear(options.Root);
    }

    private ILookup<string, ScannedFile> Published(IEnumerable<string> folders)
    {
        List<(string Folder, FileStamp File)> files =
        [
            .. from folder in folders
            let versions = VersionPlan.VersionsIn(folder)
            where !versions.Contains(options.Version)
            from version in versions
            from name in VersionPlan.NamesIn(Path.Combine(folder, version))
            let file = FileStamp.Of(Path.Combine(folder, version, name))
            where file is not null && NetCdfName.HasExtension(name)
            select (folder, file),
        ];
        return files
            .Zip(scan(files.Select(each => each.File), options.CarriesOver ? ScanPurpose.Admit : ScanPurpose.Identify))
            .ToLookup(pair => pair.First.Folder, pair => pair.Second);
    }
}

using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Trees;

/// <summary>Decides what happens to one dataset's incoming files, or refuses them all. It changes nothing.</summary>
/// <param name="incoming">Files with one <see cref="Placement.Folder"/>.</param>
/// <param name="published">The files of that folder's published versions.</param>
internal sealed class VersionPlanner(
    OrganizeOptions options,
    IReadOnlyList<ScannedFile> incoming,
    IReadOnlyList<ScannedFile> published,
    CancellationToken cancellation
)
{
    private readonly string folder = FolderOf(options, incoming[0]);

    /// <summary>Why there is no plan. Each names a file or the folder, and the remedy.</summary>
    public List<string> Refusals { get; } = [];

    /// <summary>The names of the inputs that an interrupted run of this job has moved already.</summary>
    public IReadOnlySet<string> MovedNames { get; init; } = new HashSet<string>();

    /// <summary>A dataset stays in the layout under which the archive has it.</summary>
    public static string FolderOf(OrganizeOptions options, ScannedFile file)
    {
        Placement place = file.Placement!;
        string usual = Path.Combine(options.Root, place.Folder);
        bool IsTaken(string folder) =>
            new DatasetFolders(StandardCatalog.Named(place.Standard)).Holds(folder, file.Stamp.Name);
        string? other = place.OtherFolders?.Select(each => Path.Combine(options.Root, each)).FirstOrDefault(IsTaken);
        return other is null || IsTaken(usual) ? usual : other;
    }

    /// <summary>True when a file that could not be placed would, by its name, be part of this dataset.</summary>
    public bool WouldHold(string path)
    {
        Placement place = incoming[0].Placement!;
        Standard standard = StandardCatalog.Named(place.Standard);
        IReadOnlyDictionary<string, string> named = DrsParser.FileName(standard, Path.GetFileName(path)).Facets;
        IReadOnlyDictionary<string, string> own = DrsParser.DatasetId(standard, place.DatasetId).Facets;
        List<string> shared = [.. named.Keys.Intersect(own.Keys)];
        return shared.Count > 0 && shared.TrueForAll(facet => named[facet] == own[facet]);
    }

    public VersionPlan? Plan()
    {
        Refusals.AddRange(incoming.SelectMany(Objections));
        Standard standard = StandardCatalog.Named(incoming[0].Placement!.Standard);
        if (new DrsComponent(standard, DrsComponent.Version).Fault(options.Version) is { } fault)
        {
            Refusals.Add($"{folder}: {fault.Message} Correct --dataset-version.");
        }

        SortedDictionary<string, FileStamp> sources = Sources();
        List<string> versions = VersionPlan.VersionsIn(folder);
        VersionPlan? plan =
            Refusals.Count > 0 ? null
            : versions.Contains(options.Version) ? Republished(sources)
            : NewVersion(sources, versions.LastOrDefault());
        return Refusals.Count > 0 ? null : plan;
    }

    private static string NameOf(ScannedFile file) => file.Placement!.Subfolder + file.Stamp.Name;

    private IEnumerable<string> Objections(ScannedFile file)
    {
        List<Finding> errors = [.. (file.Findings ?? []).Where(finding => finding.Severity == Severity.Error)];
        if (errors.Count > 0 && !options.AllowsErrors)
        {
            yield return $"{file.Stamp.Path}: it has {errors.Count.Counted("error")} "
                + $"({errors.Select(error => error.Rule).Distinct().Listed()}). {errors[0].Message} "
                + "Run 'mipkit check' on it and correct it, or place it as it is with --allow-errors.";
        }

        foreach (string fault in file.Placement!.Faults)
        {
            yield return $"{file.Stamp.Path}: it cannot be given a folder: {fault} Correct the attribute.";
        }

        if (file.Stamp.Name.StartsWith('.') || !NetCdfName.HasExtension(file.Stamp.Name))
        {
            yield return $"{file.Stamp.Path}: "
                + $"in an archive a name ends in {NetCdfName.Extension} and does not begin with a dot. Rename it.";
        }
    }

    private SortedDictionary<string, FileStamp> Sources()
    {
        SortedDictionary<string, FileStamp> sources = new(StringComparer.Ordinal);
        foreach (ScannedFile file in incoming)
        {
            FileStamp? companion = file.Companion is { } path ? FileStamp.Of(path) : null;
            foreach (FileStamp source in new[] { file.Stamp, companion }.OfType<FileStamp>())
            {
                string name = file.Placement!.Subfolder + source.Name;
                if (!sources.TryAdd(name, source) && !Same(sources[name].Path, source.Path))
                {
                    Refusals.Add(
                        $"{source.Path}: {sources[name].Path} has the same dataset and name, "
                            + "and other content. Leave one of them out."
                    );
                }
            }
        }

        return sources;
    }

    private bool Same(string one, string other) => File.Exists(other) && Disk.HaveSameContent(one, other, cancellation);

    private VersionPlan Republished(SortedDictionary<string, FileStamp> sources)
    {
        VersionPlan plan = new(
            folder,
            options.Version,
            true,
            [
                .. sources.Select(source => new VersionMember(
                    source.Key,
                    source.Value,
                    Path.Combine(folder, options.Version, source.Key)
                )),
            ]
        );
        Refusals.AddRange(
            plan.Files.Where(file => !Same(file.Source!.Path, file.Existing!))
                .Select(file =>
                    $"{file.Source!.Path}: {plan.VersionFolder} is published "
                    + $"{(File.Exists(file.Existing) ? "with other content under this name" : "without this file")}, "
                    + "and a published version is never altered. "
                    + "Give a later --dataset-version, with --carry-over to keep its other files."
                )
        );
        return plan;
    }

    private VersionPlan? NewVersion(SortedDictionary<string, FileStamp> sources, string? last)
    {
        if (last is not null && DatasetVersion.Rank(options.Version) <= DatasetVersion.Rank(last))
        {
            Refusals.Add(
                $"{folder}: {options.Version} is older than {last}, which is published. Give a later --dataset-version."
            );
            return null;
        }

        string? InLast(string name) => last is null ? null : Path.Combine(folder, last, name);
        List<string> lastNames = last is null ? [] : VersionPlan.NamesIn(InLast("")!);
        List<VersionMember> files =
        [
            .. sources.Select(source => new VersionMember(
                source.Key,
                source.Value,
                InLast(source.Key) is { } old && Same(source.Value.Path, old) ? old : null
            )),
        ];
        if (
            files.TrueForAll(file => file.Existing is not null)
            && (
                options.CarriesOver
                || lastNames.TrueForAll(name =>
                    sources.ContainsKey(name) || MovedNames.Contains(Path.GetFileName(name))
                )
            )
        )
        {
            return new(folder, last!, true, files);
        }

        List<VersionMember> carried = options.CarriesOver
            ?
            [
                .. lastNames
                    .Where(name => !sources.ContainsKey(name))
                    .Select(name => new VersionMember(name, null, InLast(name))),
            ]
            : [];
        HashSet<string> changed = [.. files.Where(file => file.Existing is null).Select(file => file.Name)];
        VersionPlan plan = new(
            folder,
            options.Version,
            false,
            [.. files.Concat(carried).OrderBy(file => file.Name, StringComparer.Ordinal)]
        );
        List<ScannedFile> fresh = [.. incoming.Where(file => changed.Contains(NameOf(file)))];
        RefuseReusedIds(fresh);
        RefuseOverlaps(fresh, [.. carried.Select(file => file.Existing!)]);
        if (!options.AllowsErrors && Refusals.Count == 0)
        {
            Refusals.AddRange(ErrorsAcross(plan));
        }

        RefuseObstacles(plan);
        return plan;
    }

    private void RefuseReusedIds(IEnumerable<ScannedFile> changed)
    {
        ILookup<string?, ScannedFile> byId = published.ToLookup(file => file.TrackingId);
        foreach (ScannedFile file in changed.Where(file => file.TrackingId is not null))
        {
            if (byId[file.TrackingId].Any() && !byId[file.TrackingId].Any(old => Same(file.Stamp.Path, old.Stamp.Path)))
            {
                Refusals.Add(
                    $"{file.Stamp.Path}: its content differs from that of {byId[file.TrackingId].Last().Stamp.Path}, "
                        + "but its tracking_id is the same. Give it a new tracking_id."
                );
            }
        }
    }

    // A longer series under a new name replaces the old one, which must not stay beside it.
    private void RefuseOverlaps(List<ScannedFile> changed, HashSet<string> carried)
    {
        static string Series(ScannedFile file) =>
            string.Join(
                '\n',
                file.Placement!.Facets.Where(facet =>
                        facet.Key is "variable_id" or "member_id" or "frequency" or "level_type"
                    )
                    .SelectMany(facet => facet.Value)
                    .Prepend(file.Placement.DatasetId)
                    .Append(file.Traits?.Series)
            );
        ILookup<string, ScannedFile> kept = published
            .Where(old => carried.Contains(old.Stamp.Path) && old is { Placement: not null, Coverage: not null })
            .ToLookup(Series);
        foreach (ScannedFile file in changed.Where(file => file.Coverage is not null))
        {
            (long start, long end) = (Instants.First(file.Coverage!.Start), Instants.Last(file.Coverage.End));
            Refusals.AddRange(
                kept[Series(file)]
                    .Where(old =>
                        Instants.First(old.Coverage!.Start) <= end && Instants.Last(old.Coverage.End) >= start
                    )
                    .Take(1)
                    .Select(old =>
                        $"{file.Stamp.Path}: it overlaps in time with {old.Stamp.Path}, which would be carried over. "
                        + "Leave out --carry-over, and name the files to keep beside the new ones."
                    )
            );
        }
    }

    // The files are judged as they would lie, so those that are carried over count too.
    private IEnumerable<string> ErrorsAcross(VersionPlan plan)
    {
        ILookup<string, ScannedFile> scanned = incoming
            .Concat(published)
            .Where(file => file.Placement is not null)
            .ToLookup(file => file.Stamp.Path);
        Dictionary<string, ScannedFile> members = plan
            .Files.SelectMany(file =>
                scanned[file.Source?.Path ?? file.Existing!]
                    .Take(1)
                    .Select(member => (Path.Combine(plan.VersionFolder, file.Name), member))
            )
            .ToDictionary();
        CheckReport report = new(
            members.Select(member => new FileResult(member.Key, member.Value.Placement!.Standard, [])
            {
                Traits = member.Value.Traits,
            }),
            new()
        );
        return report.Files.SelectMany(file =>
            file.Findings.Where(finding => finding.Severity == Severity.Error)
                .Select(finding =>
                    $"{members[file.Path].Stamp.Path}: in {plan.Version} it would have an error ({finding.Rule}). "
                    + $"{finding.Message} Correct the dataset, or place it as it is with --allow-errors."
                )
        );
    }

    private void RefuseObstacles(VersionPlan plan)
    {
        FileInfo latest = new(Path.Combine(folder, DatasetVersion.Latest));
        if (options.Layout == TreeLayout.Esgdrs && Path.Exists(latest.FullName) && latest.LinkTarget is null)
        {
            Refusals.Add($"{latest.FullName}: this is not a link. Rename it to the version that it holds.");
        }

        // A run that was killed between its two renames leaves a whole store, which is taken over.
        List<VersionMember> stored = [.. plan.Files.Where(file => file.Existing is null)];
        if (
            options.Layout == TreeLayout.Esgdrs
            && Directory.Exists(plan.StoreFolder)
            && !(
                VersionPlan.NamesIn(plan.StoreFolder).SequenceEqual(stored.Select(file => file.Name))
                && stored.TrueForAll(file => Same(file.Source!.Path, Path.Combine(plan.StoreFolder, file.Name)))
            )
        )
        {
            Refusals.Add(
                $"{plan.StoreFolder}: it holds other files, though {plan.Version} is not published. "
                    + "Move it away, or give another --dataset-version."
            );
        }
    }
}

using Microsoft.Win32.SafeHandles;
using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Archive.Trees;

/// <summary>
/// Carries out a plan. The version is built in a hidden folder and appears by one rename. A file that is to be moved is
/// linked or copied, and leaves its old place only once the version is on disk, so a kill at any moment loses nothing.
/// </summary>
internal sealed class VersionPublisher(
    OrganizeOptions options,
    VersionPlan plan,
    Action<long> advance,
    CancellationToken cancellation
)
{
    private readonly string staging = Path.Combine(plan.Folder, ".mipkit-staging");

    /// <exception cref="SetupException">The version could not be made; nothing of it is visible.</exception>
    public void Publish()
    {
        try
        {
            ClearStaging();
            if (!plan.IsPublished)
            {
                Build();
            }

            PointLatest();
        }
        catch (Exception error) when (DiskFault.Is(error))
        {
            throw new SetupException(
                $"{plan.VersionFolder}: cannot be made: {DiskFault.Cause(error)}. "
                    + $"{DiskFault.Remedy(plan.VersionFolder)} Then run the command again.",
                error
            );
        }
        finally
        {
            ClearStaging();
        }

        if (options.Transfer == Transfer.Move)
        {
            // Backwards, so that a checksum file goes before the file by which a rerun would find it.
            plan.Files.Where(IsSpare).Reverse().ToList().ForEach(file => File.Delete(file.Source!.Path));
        }
    }

    private static string WithFolder(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private static void Reveal(string staged, string final)
    {
        Directory
            .EnumerateDirectories(staged, "*", SearchOption.AllDirectories)
            .Append(staged)
            .ToList()
            .ForEach(Disk.FlushFolder);
        Directory.Move(staged, WithFolder(final));
        Disk.FlushFolder(Path.GetDirectoryName(final)!);
    }

    private void Build()
    {
        string version = Path.Combine(staging, "version");
        string store = Path.Combine(staging, "store");
        bool isLinked = options.Layout == TreeLayout.Esgdrs;
        bool isStored = isLinked && Directory.Exists(plan.StoreFolder);
        foreach (VersionMember file in plan.Files)
        {
            cancellation.ThrowIfCancellationRequested();
            string entry = WithFolder(Path.Combine(version, file.Name));
            if (file.Existing is null && !isStored)
            {
                Bring(file.Source!, isLinked ? WithFolder(Path.Combine(store, file.Name)) : entry);
            }

            if (isLinked)
            {
                File.CreateSymbolicLink(entry, LinkTarget(file));
            }
            else if (file.Existing is { } old && !Disk.TryHardLink(old, entry))
            {
                Copy(old, entry);
            }

            advance(file.Source?.Size ?? 0);
        }

        if (Directory.Exists(store))
        {
            Reveal(store, plan.StoreFolder);
        }

        if (!isLinked)
        {
            PublishedVersion.Mark(version);
        }

        Reveal(version, plan.VersionFolder);
    }

    // An earlier version's link stands as deep as the new one, so its target serves as it is.
    private string LinkTarget(VersionMember file) =>
        (file.Existing is null ? null : new FileInfo(file.Existing).LinkTarget)
        ?? Path.GetRelativePath(
            Path.GetDirectoryName(Path.Combine(plan.VersionFolder, file.Name))!,
            file.Existing ?? Path.Combine(plan.StoreFolder, file.Name)
        );

    private void Bring(FileStamp source, string target)
    {
        // Moving a link must not tie the archive to a file that stays where it is.
        bool mayShare =
            options.Transfer == Transfer.Link
            || (options.Transfer == Transfer.Move && new FileInfo(source.Path).LinkTarget is null);
        if (options.Transfer == Transfer.Symlink)
        {
            File.CreateSymbolicLink(target, RealPath.Of(source.Path));
        }
        else if (!(mayShare && Disk.TryHardLink(source.Path, target)))
        {
            if (options.Transfer == Transfer.Link && File.Exists(source.Path))
            {
                throw new SetupException(
                    $"{source.Path}: cannot be hard-linked into {plan.Folder}, "
                        + "which is probably on another file system. Use --symlink, or copy."
                );
            }

            Copy(source.Path, target);
        }

        if (FileStamp.Of(source.Path) != source)
        {
            throw new SetupException(
                $"{source.Path}: it changed or vanished after it was checked, "
                    + $"so {plan.VersionFolder} was not made. Run the command again."
            );
        }
    }

    private void Copy(string source, string target)
    {
        string partial = Path.Combine(staging, "partial");
        File.Copy(source, partial);
        using (SafeFileHandle copy = File.OpenHandle(partial))
        {
            RandomAccess.FlushToDisk(copy);
        }

        File.Move(partial, target);
    }

    // A rerun on a published version mends the link only where the layout has one, and never points it back.
    private void PointLatest()
    {
        FileInfo link = new(Path.Combine(plan.Folder, DatasetVersion.Latest));
        string newest = VersionPlan.VersionsIn(plan.Folder)[^1];
        if (
            link.LinkTarget is { } target
                ? target != newest
                : options.Layout == TreeLayout.Esgdrs && !Path.Exists(link.FullName)
        )
        {
            Links.Replace(link.FullName, newest, WithFolder(Path.Combine(staging, DatasetVersion.Latest)));
        }
    }

    // A source may itself be part of the archive, or be what the archive's link leads to.
    private bool IsSpare(VersionMember file)
    {
        if (file.Source is not { } source || FileStamp.Of(source.Path) != source)
        {
            return false;
        }

        string place = Path.Combine(RealPath.OrNull(Path.GetDirectoryName(source.Path)!)!, source.Name);
        bool isArchived =
            Disk.IsWithin(place, RealPath.OrNull(plan.Folder)!)
            || (
                Disk.IsWithin(place, RealPath.OrNull(options.Root)!)
                && place
                    .Split('/')
                    .SkipLast(1)
                    .TakeLast(DatasetVersion.MostLevelsUp)
                    .Any(name => DatasetVersion.IsNumbered(name) || DatasetVersion.IsStored(name))
            );
        return !isArchived && RealPath.OrNull(Path.Combine(plan.VersionFolder, file.Name)) is { } kept && kept != place;
    }

    private void ClearStaging()
    {
        if (Directory.Exists(staging))
        {
            Directory.Delete(staging, recursive: true);
        }
    }
}

using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>
/// Puts a standard's tables in the user's data folder. Each revision is made in a hidden folder, and the standard's
/// name is a link that one rename turns to it, so a reader sees the old tables or the new and never a mixture.
/// </summary>
internal static class TableInstaller
{
    private const string RevisionFile = "REVISION";

    /// <summary>The revision that was recorded when a folder was installed.</summary>
    public static string? RevisionIn(string folder) => Recorded(folder, 0);

    /// <summary>The day of that revision.</summary>
    public static string? DateIn(string folder) => Recorded(folder, 2);

    /// <param name="sources">That of the tables, then those of their supplements. With none, the official ones.</param>
    /// <param name="home">The folder that holds every standard's installed tables.</param>
    /// <param name="note">Told what had to be left out.</param>
    /// <returns>The installed folder.</returns>
    public static string Install(
        Standard standard,
        IReadOnlyList<string> sources,
        string? revision,
        string home,
        Action<string> note,
        CancellationToken cancellation
    )
    {
        TableSource tables = standard.Tables;
        if (tables.Prefix is null)
        {
            throw new SetupException($"All the tables of {standard} are built in, so there is nothing to install.");
        }

        string origin = (sources.Count > 0 ? sources[0] : tables.Repository)
            ?? throw new SetupException($"{standard} names no repository of tables. Give their folder with --source.");
        string link = Path.Combine(home, standard.TablesName);
        using PendingFile pending = new(link);
        string? current = new DirectoryInfo(link).LinkTarget;
        if (current is null && Directory.Exists(link))
        {
            throw new SetupException($"{link} was not made by 'mipkit tables install'. Move it away first.");
        }

        string stem = $".{standard.TablesName}@";
        string fresh = Path.Combine(home, stem + Guid.NewGuid().ToString("N"));
        try
        {
            TableCheckouts checkouts = new(fresh, cancellation);
            Checkout main =
                sources.Count == 0
                    ? checkouts.At(origin, revision ?? tables.Revision)
                    : checkouts.Of(origin, revision, tables.Revision, folder =>
                        TableFolder.Open(folder, tables) is not null
                    );
            Directory.CreateDirectory(fresh);
            foreach (string file in TableFolder.Open(main.Folder, tables)?.Files ?? [])
            {
                Copy(file, fresh, link);
            }

            Verify(fresh, standard, origin);
            bool isNewer = revision is not null && main.Commit != tables.Revision;
            foreach (Supplement each in tables.Supplements.Where(each => !File.Exists(Path.Join(fresh, each.Name))))
            {
                if (Find(each, sources, isNewer && each.FollowsTables, checkouts) is { } file)
                {
                    Copy(file, fresh, link);
                    continue;
                }

                string lack =
                    $"{each.Name}, which holds {each.About}, was not found. It is in {each.Repository}: "
                    + "give a clone of that with a further --source.";
                note(
                    each.Name == tables.VocabularyFile ? throw new SetupException($"{lack} Nothing was changed.") : lack
                );
            }

            PendingFile.WriteAllText(Path.Combine(fresh, RevisionFile), $"{main.Commit}\n{origin}\n{main.Date}\n");
            cancellation.ThrowIfCancellationRequested();
            Links.Replace(link, Path.GetFileName(fresh), pending.Temporary);
            current = Path.GetFileName(fresh);
            return link;
        }
        finally
        {
            foreach (
                string leftover in Directory
                    .GetDirectories(home, stem + "*")
                    .Where(folder => Path.GetFileName(folder) != current)
            )
            {
                Directory.Delete(leftover, recursive: true);
            }
        }
    }

    private static string? Recorded(string folder, int line)
    {
        string file = Path.Combine(folder, RevisionFile);
        return File.Exists(file) ? File.ReadLines(file).ElementAtOrDefault(line).NullIfBlank() : null;
    }

    /// <summary>A user who names sources may have no network, so the official one is not tried then.</summary>
    private static string? Find(
        Supplement supplement,
        IReadOnlyList<string> sources,
        bool wantsNewest,
        TableCheckouts checkouts
    )
    {
        string? In(string folder) =>
            new[] { supplement.Path, supplement.Name }
                .Select(path => Path.Join(folder, path))
                .FirstOrDefault(File.Exists);
        string? pinned = wantsNewest ? null : supplement.Revision;
        if (sources.Count == 0)
        {
            return In(checkouts.At(supplement.Repository, pinned).Folder);
        }

        return sources
            .Skip(1)
            .Select(source => In(checkouts.Of(source, null, pinned, folder => In(folder) is not null).Folder))
            .FirstOrDefault(file => file is not null);
    }

    private static void Copy(string file, string to, string link)
    {
        if (new FileInfo(file).LinkTarget is not null)
        {
            return;
        }

        byte[] bytes = TextFile.ReadBytes(file, TableFolder.MostTableBytes);
        DiskFault.Guard(link, () =>
        {
            using FileStream copy = File.Create(Path.Combine(to, Path.GetFileName(file)));
            copy.Write(bytes);
            copy.Flush(flushToDisk: true);
        });
    }

    private static void Verify(string folder, Standard standard, string source)
    {
        if (
            TableFolder.Open(folder, standard.Tables) is not { } copied
            || !copied.VariableTables.Any(name => copied.Table(name)!.Variables.Count > 0)
        )
        {
            throw new MipKitException(
                $"{source}: it holds no {standard} tables (files named {standard.Tables.Prefix}_*, "
                    + "at its top or in Tables). Nothing was changed."
            );
        }

        // Tables that name no version are the user's own.
        List<string> versions = TableLocator.VersionsIn(copied);
        if (versions.Count == 0 || TableLocator.IsVersionOf(copied, standard))
        {
            return;
        }

        Standard? other = StandardCatalog.All.FirstOrDefault(each =>
            each.Tables.Prefix == standard.Tables.Prefix && TableLocator.IsVersionOf(copied, each)
        );
        throw new MipKitException(
            $"{source}: its tables are not those of {standard}, "
                + (other is null ? $"for their headers say {versions.Listed()}. " : $"but of {other}. ")
                + $"Give a clone that has the revision {standard.Tables.Revision}, without --revision "
                + "(in a shallow one, run: git fetch --unshallow)"
                + (other is null ? "." : $", or install these as {other}.")
                + " Nothing was changed."
        );
    }
}

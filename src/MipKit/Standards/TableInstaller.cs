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
    public static string? RevisionIn(string folder)
    {
        string file = Path.Combine(folder, RevisionFile);
        return File.Exists(file) ? File.ReadLines(file).FirstOrDefault().NullIfBlank() : null;
    }

    /// <param name="home">The folder that holds every standard's installed tables.</param>
    /// <returns>The installed folder.</returns>
    public static string Install(
        Standard standard,
        string? source,
        string? revision,
        string home,
        CancellationToken cancellation
    )
    {
        string prefix = standard.Tables.Prefix
            ?? throw new SetupException($"All the tables of {standard} are built in, so there is nothing to install.");
        string link = Path.Combine(home, standard.Name);
        using PendingFile pending = new(link);
        string? current = new DirectoryInfo(link).LinkTarget;
        if (current is null && Directory.Exists(link))
        {
            throw new SetupException($"{link} was not made by 'mipkit tables install'. Move it away first.");
        }

        string stem = $".{standard.Name}@";
        string fresh = Path.Combine(home, stem + Guid.NewGuid().ToString("N"));
        try
        {
            string checkout = Directory.CreateDirectory(fresh + ".git").FullName;
            string origin = source ?? standard.Tables.Repository!;
            Git git = new(checkout, cancellation);
            string? pinned = revision is null && source is not null ? FetchPinned(standard, source, git) : null;
            bool isAtHand =
                pinned is null
                && source is not null
                && revision is null
                && IsReadAsItLies(source, prefix, cancellation);
            string commit = isAtHand
                ? CommitOf(origin, cancellation)
                : pinned ?? Fetch(origin, revision ?? (source is null ? standard.Tables.Revision : null), git);
            Copy(isAtHand ? origin : checkout, Directory.CreateDirectory(fresh).FullName, prefix, link);
            Verify(fresh, standard, origin);
            PendingFile.WriteAllText(Path.Combine(fresh, RevisionFile), $"{commit}\n{origin}\n");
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

    private static string CommitOf(string folder, CancellationToken cancellation) =>
        Path.Exists(Path.Combine(folder, ".git"))
            ? new Git(folder, cancellation).Output("rev-parse", "HEAD") ?? ""
            : "";

    private static string TablesIn(string folder) =>
        Directory.Exists(Path.Combine(folder, "Tables")) ? Path.Combine(folder, "Tables") : folder;

    // A bare repository has no files of its own to read.
    private static bool IsReadAsItLies(string folder, string prefix, CancellationToken cancellation) =>
        Directory.Exists(folder)
        && (
            TableFolder.Open(TablesIn(folder), prefix) is not null
            || new Git(folder, cancellation).Output("rev-parse", "--git-dir") is null
        );

    private static void Copy(string from, string to, string prefix, string link)
    {
        foreach (
            string file in Directory
                .GetFiles(TablesIn(from), prefix + "_*")
                .Where(file => new FileInfo(file).LinkTarget is null)
        )
        {
            byte[] bytes = TextFile.ReadBytes(file, TableFolder.MostTableBytes);
            DiskFault.Guard(link, () =>
            {
                using FileStream copy = File.Create(Path.Combine(to, Path.GetFileName(file)));
                copy.Write(bytes);
                copy.Flush(flushToDisk: true);
            });
        }
    }

    private static void Verify(string folder, Standard standard, string source)
    {
        if (
            TableFolder.Open(folder, standard.Tables.Prefix!) is not { } copied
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

    private static string Address(string source) => Directory.Exists(source) ? Path.GetFullPath(source) : source;

    /// <summary>Checks out the revision that MipKit is tested with. Null where the source lacks it.</summary>
    private static string? FetchPinned(Standard standard, string source, Git git) =>
        standard.Tables.Revision is { } pinned && FetchOne(source, pinned, git).Status == 0
            ? CheckOut("FETCH_HEAD", git)
            : null;

    private static (int? Status, string Text) FetchOne(string source, string revision, Git git)
    {
        git.Run("init", "--quiet");
        return git.Run("fetch", "--quiet", "--depth=1", "--", Address(source), revision);
    }

    // Tables are known by their MD5, so their line ends must stay.
    private static string? CheckOut(string revision, Git git) =>
        git.Run("-c", "core.autocrlf=false", "checkout", "--quiet", revision, "--").Status == 0
            ? git.Output("rev-parse", "HEAD")
            : null;

    private static string Fetch(string source, string? revision, Git git)
    {
        string wanted = "FETCH_HEAD";
        if (revision?.StartsWith('-') == true)
        {
            throw new SetupException($"'{revision}' is not a revision. Give a commit, a tag or a branch.");
        }

        (int? status, string text) = FetchOne(source, revision ?? "HEAD", git);
        if (status != 0 && revision is not null && revision.All(char.IsAsciiHexDigit))
        {
            // A shortened commit id can only be found in the whole history.
            const string Branches = "+refs/heads/*:refs/remotes/origin/*";
            (status, text) = git.Run("fetch", "--quiet", "--tags", "--", Address(source), Branches);
            wanted = revision;
        }

        if (status != 0)
        {
            throw new SetupException(
                status is null
                    ? "git is not installed. Install it, or download the tables and give their folder with --source."
                    : $"{source}: cannot be fetched ({text.Split('\n')[0]}). Check the address and the revision. "
                        + "If there is no network here, copy the repository over and give its folder with --source. "
                        + "Nothing was changed."
            );
        }

        return CheckOut(wanted, git)
            ?? throw new SetupException($"{source}: it has no revision '{revision}'. Nothing was changed.");
    }
}

using System.Diagnostics;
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

    /// <returns>The installed folder.</returns>
    public static string Install(Standard standard, string? source, string? revision, CancellationToken cancellation)
    {
        string prefix = standard.Tables.Prefix
            ?? throw new SetupException($"All the tables of {standard} are built in, so there is nothing to install.");
        string link = Path.Combine(TableLocator.InstalledFolder, standard.Name);
        using PendingFile pending = new(link);
        string? current = new DirectoryInfo(link).LinkTarget;
        if (current is null && Directory.Exists(link))
        {
            throw new SetupException($"{link} was not made by 'mipkit tables install'. Move it away first.");
        }

        string stem = $".{standard.Name}@";
        string fresh = Path.Combine(TableLocator.InstalledFolder, stem + Guid.NewGuid().ToString("N"));
        try
        {
            string checkout = Directory.CreateDirectory(fresh + ".git").FullName;
            string origin = source ?? standard.Tables.Repository!;
            bool isAtHand = source is not null && revision is null && HasTables(source, prefix);
            string commit = isAtHand
                ? CommitOf(origin, cancellation)
                : Fetch(origin, revision ?? (source is null ? standard.Tables.Revision : null), checkout, cancellation);
            Copy(isAtHand ? origin : checkout, Directory.CreateDirectory(fresh).FullName, standard, origin);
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
                    .GetDirectories(TableLocator.InstalledFolder, stem + "*")
                    .Where(folder => Path.GetFileName(folder) != current)
            )
            {
                Directory.Delete(leftover, recursive: true);
            }
        }
    }

    private static string CommitOf(string folder, CancellationToken cancellation) =>
        Git(folder, ["rev-parse", "HEAD"], cancellation) is (0, var head)
        && Directory.Exists(Path.Combine(folder, ".git"))
            ? head
            : "";

    private static string TablesIn(string folder) =>
        Directory.Exists(Path.Combine(folder, "Tables")) ? Path.Combine(folder, "Tables") : folder;

    private static bool HasTables(string folder, string prefix) =>
        Directory.Exists(folder) && TableFolder.Open(TablesIn(folder), prefix) is not null;

    private static void Copy(string from, string to, Standard standard, string source)
    {
        foreach (
            string file in Directory
                .GetFiles(TablesIn(from), standard.Tables.Prefix + "_*")
                .Where(file => new FileInfo(file).LinkTarget is null)
        )
        {
            byte[] bytes = TextFile.ReadBytes(file, TableFolder.MostTableBytes);
            DiskFault.Guard(Path.Combine(TableLocator.InstalledFolder, standard.Name), () =>
            {
                using FileStream copy = File.Create(Path.Combine(to, Path.GetFileName(file)));
                copy.Write(bytes);
                copy.Flush(flushToDisk: true);
            });
        }

        if (
            TableFolder.Open(to, standard.Tables.Prefix!) is not { } copied
            || !copied.VariableTables.Any(name => copied.Table(name)!.Variables.Count > 0)
        )
        {
            throw new MipKitException(
                $"{source}: it holds no {standard} tables (files named {standard.Tables.Prefix}_*, "
                    + "at its top or in Tables). Nothing was changed."
            );
        }
    }

    private static string Fetch(string source, string? revision, string checkout, CancellationToken cancellation)
    {
        string address = Directory.Exists(source) ? Path.GetFullPath(source) : source;
        string wanted = "FETCH_HEAD";
        if (revision?.StartsWith('-') == true)
        {
            throw new SetupException($"'{revision}' is not a revision. Give a commit, a tag or a branch.");
        }

        Git(checkout, ["init", "--quiet"], cancellation);
        (int? status, string text) = Git(
            checkout,
            ["fetch", "--quiet", "--depth=1", "--", address, revision ?? "HEAD"],
            cancellation
        );
        if (status != 0 && revision is not null && revision.All(char.IsAsciiHexDigit))
        {
            // A shortened commit id can only be found in the whole history.
            (status, text) = Git(
                checkout,
                ["fetch", "--quiet", "--tags", "--", address, "+refs/heads/*:refs/remotes/origin/*"],
                cancellation
            );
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

        return Git(checkout, ["checkout", "--quiet", wanted, "--"], cancellation).Status == 0
            ? Git(checkout, ["rev-parse", "HEAD"], cancellation).Text
            : throw new SetupException($"{source}: it has no revision '{revision}'. Nothing was changed.");
    }

    private static (int? Status, string Text) Git(string folder, string[] arguments, CancellationToken cancellation)
    {
        string[] settings =
        [
            "-c",
            "http.lowSpeedLimit=1000",
            "-c",
            "http.lowSpeedTime=30",
            "-c",
            "core.autocrlf=false",
        ];
        ProcessStartInfo start = new("git", [.. settings, .. arguments]) { WorkingDirectory = folder };
        start.Environment["GIT_TERMINAL_PROMPT"] = "0";
        start.Environment.Remove("GIT_DIR");
        start.Environment.Remove("GIT_WORK_TREE");
        return Subprocess.Run(start, cancellation) is var (status, output, error)
            ? (status, (status == 0 ? output : error).Trim())
            : (null, "");
    }
}

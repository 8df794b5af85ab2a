namespace MipKit.Support;

/// <summary>
/// A file that is written under a temporary name beside its target, and takes the target's name only when whole and on
/// disk. A lock file keeps a second run away, and lets a later one take over what a killed run left.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly IDisposable claim;
    private readonly List<string> createdFolders = [];

    /// <exception cref="SetupException">The folder cannot be written, or another run is writing this file.</exception>
    public PendingFile(string target)
    {
        Target = Path.GetFullPath(target);
        string folder = Path.GetDirectoryName(Target)!;
        string hidden = Hidden(Target);
        Temporary = hidden + ".partial";
        for (string? level = folder; level is not null && !Path.Exists(level); level = Path.GetDirectoryName(level))
        {
            createdFolders.Add(level);
        }

        claim = LockFile.Claim(hidden + ".lock", Target);
        DiskFault.Guard(Target, () => File.Delete(Temporary));
    }

    public string Target { get; }

    /// <summary>Where to write. The name does not end as the target's does.</summary>
    public string Temporary { get; }

    public static void WriteAllText(string target, string text)
    {
        using PendingFile file = new(target);
        DiskFault.Guard(file.Target, () => File.WriteAllText(file.Temporary, text));
        file.Commit(overwrite: true);
    }

    /// <summary>Removes what a killed run left beside a file that needs no writing.</summary>
    public static void ClearLeftovers(string target)
    {
        if (File.Exists(Hidden(target) + ".lock") || File.Exists(Hidden(target) + ".partial"))
        {
            new PendingFile(target).Dispose();
        }
    }

    /// <summary>The files of a folder that are being written, or were when their run was killed.</summary>
    public static string[] TargetsIn(string folder) =>
        [
            .. (Directory.Exists(folder) ? Directory.GetFiles(folder, ".*") : [])
                .Where(path => Path.GetExtension(path) is ".partial" or ".lock")
                .Select(path => Path.Combine(folder, Path.GetFileNameWithoutExtension(path).TrimStart('.')))
                .Distinct(),
        ];

    /// <summary>Flushes the file to disk and renames it.</summary>
    public void Commit(bool overwrite)
    {
        if (!overwrite && Path.Exists(Target))
        {
            throw new SetupException($"{Target}: another run has written this file meanwhile. It was kept.");
        }

        DiskFault.Guard(Target, () =>
        {
            using (FileStream written = new(Temporary, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(Temporary, Target, overwrite);
        });
        createdFolders.Clear();
    }

    public void Dispose()
    {
        File.Delete(Temporary);
        claim.Dispose();
        try
        {
            createdFolders.ForEach(Directory.Delete);
        }
        catch (IOException)
        {
            // Another file has come into the folder meanwhile, so it stays.
        }
    }

    private static string Hidden(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, "." + Path.GetFileName(target));
}

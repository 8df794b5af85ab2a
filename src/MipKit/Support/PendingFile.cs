namespace MipKit.Support;

/// <summary>
/// A file that is written under a temporary name beside its target, and takes the target's name only when whole and on disk.
/// A lock file keeps a second run away, and lets a later one take over what a killed run left.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly FileStream claim;
    private readonly List<string> createdFolders = [];

    /// <exception cref="SetupException">The folder cannot be written, or another run is writing this file.</exception>
    public PendingFile(string target)
    {
        Target = Path.GetFullPath(target);
        string folder = Path.GetDirectoryName(Target)!, hidden = Hidden(Target);
        Temporary = hidden + ".partial";
        for (string? level = folder; level is not null && !Path.Exists(level); level = Path.GetDirectoryName(level))
        {
            createdFolders.Add(level);
        }

        try
        {
            Directory.CreateDirectory(folder);
            claim = new(hidden + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            File.Delete(Temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SetupException(
                error is IOException && File.Exists(hidden + ".lock")
                    ? $"{Target}: another run is writing this file. Wait for it to end, or choose another output folder."
                    : $"{Target}: cannot be written: {error.Message.TrimEnd('.')}. Check the folder's permissions and free space, or choose another output folder.",
                error);
        }
    }

    public string Target { get; }

    /// <summary>Where to write. The name does not end as the target's does.</summary>
    public string Temporary { get; }

    public static void WriteAllText(string target, string text)
    {
        using PendingFile file = new(target);
        File.WriteAllText(file.Temporary, text);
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

    /// <summary>Flushes the file to disk and renames it.</summary>
    public void Commit(bool overwrite)
    {
        using (FileStream written = new(Temporary, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0))
        {
            written.Flush(flushToDisk: true);
        }

        File.Move(Temporary, Target, overwrite);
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

    private static string Hidden(string target) => Path.Combine(Path.GetDirectoryName(target)!, "." + Path.GetFileName(target));
}

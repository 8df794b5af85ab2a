using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Archive.Trees;

/// <summary>
/// The version and the inputs of a job that has begun and not ended, kept in the archive's root. With it a rerun takes
/// the same version after midnight, and does not miss the inputs that it has moved already.
/// </summary>
internal sealed record Journal(string Version, IReadOnlySet<string> Inputs)
{
    /// <summary>Null when no job is unfinished.</summary>
    public static Journal? Read(string root) =>
        File.Exists(PathIn(root))
        && File.ReadAllText(PathIn(root)).Split('\0') is [var version, .. var inputs]
        && DatasetVersion.IsNumbered(version)
            ? new(version, inputs.ToHashSet())
            : null;

    public static void Clear(string root) => File.Delete(PathIn(root));

    /// <summary>True when the job had this path, or a file under it, as an input.</summary>
    public bool Covers(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return Inputs.Contains(full) || Inputs.Any(input => Disk.IsWithin(input, full));
    }

    /// <summary>The names of the inputs that are gone.</summary>
    public HashSet<string> MovedNames() =>
        [.. Inputs.Where(input => !File.Exists(input)).Select(input => Path.GetFileName(input))];

    public void Write(string root) =>
        PendingFile.WriteAllText(PathIn(root), string.Join('\0', Inputs.Prepend(Version)));

    private static string PathIn(string root) => Path.Combine(root, ".mipkit-unfinished");
}

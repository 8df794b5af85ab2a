using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Standards;

namespace MipKit.Rewriting;

/// <summary>What earlier runs of the same plan have left in the output folder.</summary>
internal sealed class EarlierRuns(RewriteJob job, Standard standard, Action<string> reading, Action working)
{
    private readonly Dictionary<(string Digest, string Path), bool> known = [];

    public bool IsUpToDate(PlannedFile file, string version)
    {
        string path = file.Name.PathIn(job.OutputFolder, version);
        return known.TryGetValue((file.Digest, path), out bool answer)
            ? answer
            : known[(file.Digest, path)] = IsAt(path, file);
    }

    private bool IsAt(string path, PlannedFile file)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        try
        {
            reading(path);
            using IOpenFile earlier = IOpenFile.OpenQuickly(path);
            string? changes = earlier.Header.Attributes.Text(standard.Encoding.ChangesAttribute);
            bool EndsWith(string marks) => changes?.EndsWith(marks, StringComparison.Ordinal) == true;
            string plan = PlanDigest.Mark(file.Digest);
            if (!EndsWith(plan))
            {
                return false;
            }

            // Other files of the same names, sizes and times may be copies, or may not.
            return (PlanDigest.InputsMark(file.Variables) is { } inputs && EndsWith(inputs + plan))
                || file.Variables.All(variable =>
                    EarlierValues.AreThoseOf(variable, earlier, job.OutputFolder, working)
                );
        }
        catch (NetCdfException)
        {
            return false;
        }
    }

    /// <summary>The newest version, up to the job's, under which any of the files is complete and unchanged.</summary>
    public string? VersionOf(IEnumerable<PlannedFile> files) =>
        files
            .SelectMany(file =>
                VersionsBeside(job, file)
                    .Where(version => string.CompareOrdinal(version, job.Version) <= 0 && IsUpToDate(file, version))
            )
            .Max(StringComparer.Ordinal);

    /// <summary>The versions that the file's dataset has in the output folder.</summary>
    public static IEnumerable<string> VersionsBeside(RewriteJob job, PlannedFile file)
    {
        string path = file.Name.PathIn(job.OutputFolder, job.Version);
        int at = path.LastIndexOf($"/{job.Version}/", StringComparison.Ordinal);
        if (at < job.OutputFolder.TrimEnd('/').Length || !Directory.Exists(path[..at]))
        {
            return [];
        }

        return Directory
            .EnumerateDirectories(path[..at], "v????????")
            .Select(folder => Path.GetFileName(folder))
            .Where(version => DatasetVersion.ParseDated(version) is not null);
    }
}

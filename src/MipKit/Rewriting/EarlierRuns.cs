using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Standards;

namespace MipKit.Rewriting;

/// <summary>What earlier runs of the same plan have left in the output folder.</summary>
internal sealed class EarlierRuns(RewriteJob job, Standard standard, Action<string> reading)
{
    public bool IsUpToDate(PlannedFile file, string version)
    {
        string path = file.Name.PathIn(job.OutputFolder, version);
        if (!File.Exists(path))
        {
            return false;
        }

        try
        {
            reading(path);
            using NetCdfFile earlier = NetCdfFile.Open(path);
            string? changes = earlier.Header.Attributes.Text(standard.Encoding.ChangesAttribute);
            return changes?.EndsWith(PlanDigest.Mark(file.Digest), StringComparison.Ordinal) == true;
        }
        catch (NetCdfException)
        {
            return false;
        }
    }

    /// <summary>The newest version, up to the job's, under which any of the files is complete and unchanged.</summary>
    public string? VersionOf(IEnumerable<PlannedFile> files) =>
        files
            .SelectMany(file => VersionsBeside(file).Where(version => IsUpToDate(file, version)))
            .Max(StringComparer.Ordinal);

    private IEnumerable<string> VersionsBeside(PlannedFile file)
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
            .Where(version =>
                DatasetVersion.ParseDated(version) is not null && string.CompareOrdinal(version, job.Version) <= 0
            );
    }
}

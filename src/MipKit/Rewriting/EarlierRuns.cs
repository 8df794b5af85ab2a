using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Output;

namespace MipKit.Rewriting;

/// <summary>What earlier runs of the same plan have left in the output folder.</summary>
internal sealed class EarlierRuns(Action<string> reading)
{
    public bool IsUpToDate(VariablePlan plan, PlannedFile file, string? path = null)
    {
        path ??= file.Path;
        try
        {
            if (!File.Exists(path))
            {
                return false;
            }

            reading(path);
            using NetCdfFile earlier = NetCdfFile.Open(path);
            string? changes = earlier.Header.Attributes.Text(plan.Context.Standard.Encoding.ChangesAttribute);
            return changes?.EndsWith(PlanDigest.Mark(file.Digest), StringComparison.Ordinal) == true;
        }
        catch (NetCdfException)
        {
            return false;
        }
    }

    /// <summary>The newest version, up to the planned one, under which any of the files is complete and unchanged.</summary>
    public string? VersionOf(IEnumerable<VariablePlan> plans, Destination destination) =>
        (from plan in plans
         from file in plan.Files
         let at = file.Path.LastIndexOf($"/{destination.Version}/", StringComparison.Ordinal)
         where at >= destination.Folder.TrimEnd('/').Length && Directory.Exists(file.Path[..at])
         from folder in Directory.EnumerateDirectories(file.Path[..at], "v????????")
         let version = Path.GetFileName(folder)
         where string.CompareOrdinal(version, destination.Version) <= 0
             && DatasetVersion.ParseDated(version) is not null
             && IsUpToDate(plan, file, folder + file.Path[(at + 1 + version.Length)..])
         select version).Max(StringComparer.Ordinal);
}

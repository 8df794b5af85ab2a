using MipKit.Support;

namespace MipKit.Rewriting.Continuing;

/// <summary>
/// Lets one run at a time continue an entry. A file's own lock is not enough: a second run may find more input, and
/// write the same times under another name.
/// </summary>
internal static class Turn
{
    /// <summary>Taken before the dataset's end is looked for. Null for a job that continues nothing.</summary>
    /// <exception cref="SetupException">Another run has it.</exception>
    public static IDisposable? Take(RewriteJob job, CarriedSteps carried) =>
        job.Continues && (!job.DryRun || job.TidiesUp)
            ? LockFile.Claim(
                Path.Combine(job.OutputFolder, $".mipkit-continuing-{carried.Entry}-{job.Entry}"),
                job.OutputFolder
            )
            : null;

    /// <summary>Removes what killed runs left of these files' series, under whatever range of time.</summary>
    public static void ClearLeftovers(IEnumerable<string> paths)
    {
        foreach (DatedPath series in paths.Select(DatedPath.Parse).OfType<DatedPath>().DistinctBy(each => each.Stem))
        {
            foreach (string target in PendingFile.TargetsIn(Path.GetDirectoryName(series.Path)!))
            {
                if (DatedPath.Parse(target)?.Stem == series.Stem)
                {
                    PendingFile.ClearLeftovers(target);
                }
            }
        }
    }
}

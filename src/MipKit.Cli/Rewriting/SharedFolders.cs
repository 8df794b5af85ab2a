using MipKit.Checking;
using MipKit.Cli.Workers;
using MipKit.NetCdf;
using MipKit.Rewriting;
using MipKit.Standards;

namespace MipKit.Cli.Rewriting;

/// <summary>Warns where outputs share a folder with another dataset, which no single job can see.</summary>
internal static class SharedFolders
{
    public static JobOutcome<RewriteResult>[] Noted(JobOutcome<RewriteResult>[] outcomes, RewriteJob job)
    {
        Standard standard = StandardCatalog.Named(job.Standard);
        if (!RuleCatalog.SharedFolder.AppliesTo(standard))
        {
            return outcomes;
        }

        var folders = outcomes
            .Index()
            .SelectMany(each => each.Item.Result?.Files ?? [], (each, file) => (each.Index, file.Path))
            .GroupBy(file => Path.GetDirectoryName(file.Path)!)
            .ToList();
        foreach (var folder in folders)
        {
            IEnumerable<string> present = Directory.Exists(folder.Key)
                ? Directory.GetFiles(folder.Key, "*" + NetCdfName.Extension).Order(StringComparer.Ordinal)
                : [];
            List<string> own = [.. folder.Select(file => file.Path)];
            foreach (
                (_, Finding finding) in RuleCatalog
                    .SharedFolder.Judge(standard, present.Except(own).Concat(own))
                    .Take(1)
            )
            {
                int index = folder.Last().Index;
                RewriteResult result = outcomes[index].Result!;
                Finding placed = finding with { Message = $"{folder.Key}: {finding.Message}" };
                outcomes[index] = new(result with { Findings = [.. result.Findings, placed] }, null);
            }
        }

        return outcomes;
    }
}

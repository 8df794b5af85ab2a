using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>What was found in one file.</summary>
public sealed class FileReport
{
    internal FileReport(FileResult result, IReadOnlyList<Finding> findings) => (Result, Findings) = (result, findings);

    /// <summary>The path, starting as the one that was given.</summary>
    public string Path => Result.Path;

    /// <summary>The standard; null where the file cannot be read, or bears the marks of none.</summary>
    public string? Standard => Result.Standard;

    /// <summary>Its own findings, then those on its dataset that show in this file.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    internal FileResult Result { get; }
}

/// <summary>What was found in all the files of one check.</summary>
public sealed class CheckReport
{
    /// <summary>Adds the findings across files. The order of the results does not matter.</summary>
    internal CheckReport(IEnumerable<FileResult> results, CheckOptions options)
    {
        List<FileResult> ordered = [.. results.OrderBy(result => result.Path, StringComparer.Ordinal)];
        Datasets = Dataset.Group(ordered);
        ILookup<string, Finding> across = RuleCatalog
            .DatasetRules.Where(rule => options.Reports(rule.Code))
            .SelectMany(rule =>
                rule.Check(Datasets)
                    .Select(found =>
                        (
                            found.File.Path,
                            Finding: rule.Settle(found.Finding, StandardCatalog.Find(found.File.Standard!))
                        )
                    )
            )
            .Distinct()
            .ToLookup(found => found.Path, found => found.Finding);
        Files =
        [
            .. ordered.Select(result => new FileReport(
                result,
                across.Contains(result.Path) ? [.. result.Findings, .. across[result.Path]] : result.Findings
            )),
        ];
        (Errors, Warnings, Skipped) = (Count(Severity.Error), Count(Severity.Warning), Count(Severity.Skipped));
    }

    /// <summary>The files, in the order of their paths.</summary>
    public IReadOnlyList<FileReport> Files { get; }

    /// <summary>How many findings are errors.</summary>
    public int Errors { get; }

    /// <summary>How many findings are warnings.</summary>
    public int Warnings { get; }

    /// <summary>How many findings say that a rule could not run.</summary>
    public int Skipped { get; }

    internal IReadOnlyList<Dataset> Datasets { get; }

    private int Count(Severity severity) =>
        Files.Sum(file => file.Findings.Count(finding => finding.Severity == severity));
}

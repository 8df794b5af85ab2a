using MipKit.Checking;

namespace MipKit.Findings;

/// <summary>
/// What planning found, and what it will change in the data. The same finding in many input files is kept once.
/// </summary>
internal sealed class Report
{
    private readonly OrderedDictionary<Finding, List<string>> findings = [];
    private readonly List<string> changes = [];
    private readonly List<string> assumptions = [];

    /// <summary>Says which errors count only as warnings. By default none does.</summary>
    public Predicate<Finding>? Tolerates { get; init; }

    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    public IReadOnlyList<string> Changes => changes;

    public IReadOnlyList<string> Assumptions => assumptions;

    public IReadOnlyList<Finding> Findings =>
        [
            .. findings.Select(pair =>
                pair.Value switch
                {
                    [] => pair.Key,
                    [var only] => pair.Key with { Message = $"{only}: {pair.Key.Message}" },
                    var files => pair.Key with
                    {
                        Message = $"{files[0]} and {files.Count - 1} more: {pair.Key.Message}",
                    },
                }
            ),
        ];

    public void Error(string code, string? file, string message, Remedy? remedy = null) =>
        Add(new(code, Severity.Error, message) { Resolution = remedy }, file);

    public void Warn(string code, string? file, string message, Remedy? remedy = null) =>
        Add(new(code, Severity.Warning, message) { Resolution = remedy }, file);

    public void Add(Finding finding, string? file = null)
    {
        if (finding.Severity == Severity.Error && Tolerates?.Invoke(finding) == true)
        {
            finding = finding with { Severity = Severity.Warning };
        }

        ErrorCount += finding.Severity == Severity.Error ? 1 : 0;
        findings.TryAdd(finding, []);
        if (file is not null && findings[finding].LastOrDefault() != file)
        {
            findings[finding].Add(file);
        }
    }

    /// <summary>All the errors as one exception, for a caller of the library.</summary>
    public MipKitException Refusal() =>
        new(
            string.Join(
                '\n',
                Findings
                    .Where(finding => finding.Severity == Severity.Error)
                    .Select(finding => $"{finding.Message} [{finding.Rule}] {finding.Remedy}".TrimEnd())
            )
        );

    /// <summary>Records what neither the input nor the recipe states, beside the changes.</summary>
    public void Assumed(string fact)
    {
        if (!assumptions.Contains($"assumed {fact}"))
        {
            assumptions.Add($"assumed {fact}");
        }
    }

    /// <summary>Records a change for the file's history, as a clause in the past tense.</summary>
    public void Changed(string change)
    {
        if (!changes.Contains(change))
        {
            changes.Add(change);
        }
    }
}

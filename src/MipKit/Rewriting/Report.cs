using MipKit.Checking;

namespace MipKit.Rewriting;

/// <summary>The codes of the findings that <c>rewrite</c> makes on recipes, inputs and values.</summary>
internal static class Codes
{
    public const string RecipeValue = "RCP001", RecipeKey = "RCP002", Blank = "RCP003", TableEntry = "RCP004", Name = "RCP005", Output = "RCP006";
    public const string InputFile = "INP001", Variable = "INP002", Axis = "INP003", Grid = "INP004", Time = "INP005";
    public const string Steps = "INP006", Units = "INP007", Sign = "INP008", Packing = "INP009";
    public const string UndeclaredFill = "VAL001", Implausible = "VAL002", Masked = "VAL003", Unstorable = "VAL004";
}

/// <summary>What planning found, and what it will change in the data. The same finding in many input files is kept once.</summary>
internal sealed class Report
{
    private readonly OrderedDictionary<Finding, List<string>> findings = [];
    private readonly List<string> changes = [];

    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    public IReadOnlyList<string> Changes => changes;

    public IReadOnlyList<Finding> Findings => [.. findings.Select(pair => pair.Value switch
    {
        [] => pair.Key,
        [var only] => pair.Key with { Message = $"{only}: {pair.Key.Message}" },
        var files => pair.Key with { Message = $"{files[0]} and {files.Count - 1} more: {pair.Key.Message}" },
    })];

    /// <summary>A remedy that is a line for the variable's entry in the recipe.</summary>
    public static string Line(string json, string condition = "") =>
        $"{(condition.Length > 0 ? condition + ", add" : "Add")} to the variable's entry in the recipe: {json}";

    public void Error(string code, string? file, string message, string? remedy = null) => Add(new(code, Severity.Error, message) { Remedy = remedy }, file);

    public void Warn(string code, string? file, string message, string? remedy = null) => Add(new(code, Severity.Warning, message) { Remedy = remedy }, file);

    public void Add(Finding finding, string? file = null)
    {
        ErrorCount += finding.Severity == Severity.Error ? 1 : 0;
        findings.TryAdd(finding, []);
        if (file is not null && findings[finding] is var files && files.LastOrDefault() != file)
        {
            files.Add(file);
        }
    }

    /// <summary>All the errors as one exception, for a caller of the library.</summary>
    public MipKitException Refusal() => new(string.Join('\n', Findings
        .Where(finding => finding.Severity == Severity.Error)
        .Select(finding => $"{finding.Message} [{finding.Rule}] {finding.Remedy}".TrimEnd())));

    /// <summary>Records a change for the file's history, as a clause in the past tense.</summary>
    public void Changed(string change)
    {
        if (!changes.Contains(change))
        {
            changes.Add(change);
        }
    }
}

using MipKit.Checking;
using MipKit.Findings;
using MipKit.Tables;
using MipKit.Writing;

namespace MipKit.Cmor.Files;

/// <summary>Where MipKit is stricter than CMOR, and how its findings are told to one who calls CMOR.</summary>
internal static class Leniency
{
    /// <summary>The rules that CMOR enforces too, on the attributes that the vocabulary requires.</summary>
    private static readonly string[] Enforced =
    [
        "ATT001",
        "ATT002",
        "ATT003",
        "ATT004",
        "ATT005",
        "ATT006",
        "ATT008",
        "ATT009",
    ];

    /// <summary>The families of the checker's rules, which judge a file that can be written all the same.</summary>
    private static readonly string[] CheckerFamilies = ["ATT", "COO", "FIL", "NAM", "SRC", "TIM", "VAR"];

    /// <summary>What a program does in place of each key of a recipe's entry.</summary>
    private static readonly Dictionary<string, string> Remedies = new()
    {
        ["units"] = "Check the units that variable is given.",
        ["positive"] = "Check the direction, positive, that variable is given.",
        ["flip_sign"] = "Check the direction, positive, that variable is given.",
        ["missing_values"] =
            "Give it to variable as missing_value. If it is data, list it under \"_not_missing\" in the user input.",
        ["axes"] = "Check the values, bounds and units that axis, zfactor and grid are given.",
    };

    public static Report NewReport(TableSet tables, Log log)
    {
        if (log.IsStrict)
        {
            return new();
        }

        bool IsEnforced(Finding finding) =>
            Enforced.Contains(finding.Rule)
            && finding.Place is [':', .. var name]
            && (
                name.StartsWith("parent_", StringComparison.Ordinal)
                || tables.Vocabulary.Find("required_global_attributes", name) is not null
            );
        return new()
        {
            Tolerates = finding =>
                finding.Rule == Codes.Time
                || IsDoubtOfSign(finding)
                || (CheckerFamilies.Contains(finding.Rule[..3]) && !IsEnforced(finding)),
        };
    }

    /// <summary>True for a fault in the dataset's attributes, after which CMOR lets a program go on.</summary>
    public static bool IsMinor(Finding finding) => Enforced.Contains(finding.Rule);

    public static string Tell(Finding finding)
    {
        string? remedy = finding.Resolution?.Changes is [{ IsAtTop: false, Settings: [var setting, ..] }, ..]
            ? Remedies.GetValueOrDefault(setting.Key, "Check the definition and the values.")
            : finding.Remedy;
        return $"{finding.Message} [{finding.Rule}] {remedy}"
            .Replace($"{AppendedInput.Name}: ", "")
            .Replace("the recipe", "the user input")
            .TrimEnd();
    }

    // The program has stated its direction, and only the values speak against it.
    private static bool IsDoubtOfSign(Finding finding) =>
        finding is { Rule: Codes.Sign, Resolution.Changes: [{ Settings: [{ Key: "flip_sign" }, ..] }, ..] };
}

using System.CommandLine;
using System.Text;
using System.Text.Json;
using MipKit.Checking;
using MipKit.Cli.Checking.Reports;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Checking;

internal static class RulesCommand
{
    private const string PageHead =
        "# Rules\n\nThis page is the output of `mipkit rules --format markdown`. `check`, "
        + "`fix` and the catalogue report the families FIL to DAT. `rewrite` reports those too, and RCP to SRC. "
        + "The severity is that of a breach; where a rule's text says so, a lesser case is a warning.\n";

    public static Command Create()
    {
        CommonOptions common = new();
        Argument<string?> code = new("code")
        {
            Description = "A rule's code, or a family's three letters",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> format = CommonOptions.Format("text", "json", "markdown");
        common.Standard.Description = "Show only this standard's rules";
        return new Command("rules", "List the codes of all findings, or explain one.\n\nExample: mipkit rules TIM002")
        {
            code,
            common.Standard,
            format,
        }.Runs(
            (parsed, _) =>
            {
                List<Standard> standards = common.StandardOf(parsed) is { } only ? [only] : [.. StandardCatalog.All];
                Print(StartingWith(parsed.GetValue(code) ?? "", standards), standards, parsed.GetValue(format)!);
                return ExitCode.Done;
            }
        );
    }

    public static string Markdown(IReadOnlyList<Rule> rules, IReadOnlyList<Standard> standards)
    {
        StringBuilder page = new(PageHead);
        foreach (RuleFamily family in RuleCatalog.Families.Where(family => rules.Any(family.Has)))
        {
            page.Append(CultureInfo.InvariantCulture, $"\n## {family.Subject}\n");
            page.AppendJoin("", rules.Where(family.Has).Select(rule => Section(rule, standards)));
        }

        return page.ToString();
    }

    private static string Section(Rule rule, IReadOnlyList<Standard> standards)
    {
        IEnumerable<string> rows = Uses(rule, standards)
            .Select(use => $"| {use.Standards} | {use.Severity} | {use.Clause} |\n");
        return $"\n### {rule.Code}\n\n**{Escaped(rule.Title)}.** {Escaped(rule.Explanation)}\n\n"
            + $"Remedy: {Escaped(rule.Remedy)}\n\n| Standard | Severity | Clause |\n"
            + $"|---|---|---|\n{string.Concat(rows)}";
    }

    private static string Escaped(string text) => text.Replace("<", "\\<").Replace("_", "\\_");

    private static List<Rule> StartingWith(string start, List<Standard> standards)
    {
        List<Rule> rules =
        [
            .. RuleCatalog.All.Where(rule =>
                rule.Code.StartsWith(start, StringComparison.OrdinalIgnoreCase) && standards.Exists(rule.AppliesTo)
            ),
        ];
        if (rules.Count == 0)
        {
            throw new SetupException(
                $"There is no rule '{start}'{(standards is [var one] ? $" in {one}" : "")}."
                    + $"{Spelling.Suggest(start, RuleCatalog.All.Select(rule => rule.Code))} 'mipkit rules' lists them."
            );
        }

        return rules;
    }

    private static void Print(List<Rule> rules, List<Standard> standards, string format)
    {
        if (format == "json")
        {
            StandardOutput.Json(json => WriteJson(json, rules, standards));
        }
        else if (format == "markdown")
        {
            Console.Out.Write(Markdown(rules, standards));
        }
        else if (rules is [var rule])
        {
            Console.Out.Write($"{rule.Code}  {rule.Title}\n\n{rule.Explanation}\n\nRemedy: {rule.Remedy}\n\n");
            StandardOutput.Table(
                ["standard", "severity", "clause"],
                Uses(rule, standards).Select(use => (string[])[use.Standards, use.Severity, use.Clause])
            );
        }
        else
        {
            string Severities(Rule each) =>
                string.Join(
                    '/',
                    Uses(each, standards).Select(use => use.Severity).Distinct().Order(StringComparer.Ordinal)
                );
            StandardOutput.Table(
                ["code", "severity", "rule"],
                rules.Select(each => (string[])[each.Code, Severities(each), each.Title])
            );
        }
    }

    private static IEnumerable<Use> Uses(Rule rule, IReadOnlyList<Standard> standards) =>
        standards
            .Where(rule.AppliesTo)
            .GroupBy(standard => (Severity: rule.SeverityIn(standard), Clause: rule.ClauseIn(standard)))
            .Select(alike => new Use(NamesOf([.. alike]), alike.Key.Severity.Word(), alike.Key.Clause));

    // A project's name stands for all of its versions.
    private static string NamesOf(List<Standard> standards)
    {
        if (standards.Count == StandardCatalog.Names.Count)
        {
            return "all";
        }

        bool IsWhole(string project) =>
            StandardCatalog.All.Where(each => each.Project == project).All(standards.Contains);
        return standards.Select(each => IsWhole(each.Project) ? each.Project : each.Name).Distinct().Listed();
    }

    private static void WriteJson(Utf8JsonWriter json, List<Rule> rules, List<Standard> standards) =>
        json.WriteObjects(rules, rule =>
        {
            json.WriteString("code", rule.Code);
            json.WriteString("title", rule.Title);
            json.WriteString("explanation", rule.Explanation);
            json.WriteString("remedy", rule.Remedy);
            json.WriteObjects("standards", standards.Where(rule.AppliesTo), standard =>
            {
                json.WriteString("standard", standard.Name);
                json.WriteString("severity", rule.SeverityIn(standard).Word());
                json.WriteString("clause", rule.ClauseIn(standard));
            });
        });

    private sealed record Use(string Standards, string Severity, string Clause);
}

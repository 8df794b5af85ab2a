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
    public static Command Create()
    {
        CommonOptions common = new();
        Argument<string?> code = new("code") { Description = "A rule's code, or a family's three letters", Arity = ArgumentArity.ZeroOrOne };
        Option<string> format = CommonOptions.Format("text", "json", "markdown");
        common.Standard.Description = "Show only this standard's rules";
        return new Command("rules", "List the checker's rules, or explain one.\n\nExample: mipkit rules TIM002") { code, common.Standard, format }.Runs((parsed, _) =>
        {
            string start = parsed.GetValue(code) ?? "";
            List<Standard> standards = common.StandardOf(parsed) is { } only ? [only] : [.. StandardCatalog.All];
            List<Rule> rules = [.. RuleCatalog.All.Where(rule => rule.Code.StartsWith(start, StringComparison.OrdinalIgnoreCase) && standards.Exists(rule.AppliesTo))];
            if (rules.Count == 0)
            {
                throw new SetupException(
                    $"There is no rule '{start}'{(standards is [var one] ? $" in {one}" : "")}."
                    + $"{Spelling.Suggest(start, RuleCatalog.All.Select(rule => rule.Code))} 'mipkit rules' lists them.");
            }

            Print(rules, standards, parsed.GetValue(format)!);
            return ExitCode.Done;
        });
    }

    /// <summary>The manual's page of rules.</summary>
    public static string Markdown(IReadOnlyList<Rule> rules, IReadOnlyList<Standard> standards)
    {
        static string Text(string text) => text.Replace("<", "\\<", StringComparison.Ordinal).Replace("_", "\\_", StringComparison.Ordinal);
        StringBuilder page = new(
            "# Rules\n\nThis page is the output of `mipkit rules --format markdown`. "
            + "The severity is that of a breach; where a rule's text says so, a lesser case is a warning.\n");
        foreach ((string letters, string subject) in RuleCatalog.Families)
        {
            foreach ((int index, Rule rule) in rules.Where(rule => rule.Code.StartsWith(letters, StringComparison.Ordinal)).Index())
            {
                page.Append(index == 0 ? $"\n## {subject}\n" : "")
                    .Append(CultureInfo.InvariantCulture, $"\n### {rule.Code}\n\n**{Text(rule.Title)}.** {Text(rule.Explanation)}\n\nRemedy: {Text(rule.Remedy)}\n\n");
                page.Append("| Standard | Severity | Clause |\n|---|---|---|\n").AppendJoin("", Uses(rule, standards).Select(use => $"| {string.Join(" | ", use)} |\n"));
            }
        }

        return page.ToString();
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
            StandardOutput.Table(["standard", "severity", "clause"], Uses(rule, standards));
        }
        else
        {
            string Severities(Rule each) => string.Join('/', Uses(each, standards).Select(use => use[1]).Distinct().Order(StringComparer.Ordinal));
            StandardOutput.Table(["code", "severity", "rule"], rules.Select(each => (string[])[each.Code, Severities(each), each.Title]));
        }
    }

    // Standards that use a rule alike share a row.
    private static IEnumerable<string[]> Uses(Rule rule, IReadOnlyList<Standard> standards) =>
        from standard in standards
        where rule.AppliesTo(standard)
        group standard by (Severity: rule.SeverityIn(standard).Word(), Clause: rule.ClauseIn(standard)) into alike
        let names = alike.Select(each => StandardCatalog.All.Where(other => other.Project == each.Project).All(alike.Contains) ? each.Project : each.Name).Distinct()
        select (string[])[alike.Count() == StandardCatalog.Names.Count ? "all" : names.Listed(), alike.Key.Severity, alike.Key.Clause];

    private static void WriteJson(Utf8JsonWriter json, List<Rule> rules, List<Standard> standards)
    {
        json.WriteStartArray();
        foreach (Rule rule in rules)
        {
            json.WriteStartObject();
            json.WriteString("code", rule.Code);
            json.WriteString("title", rule.Title);
            json.WriteString("explanation", rule.Explanation);
            json.WriteString("remedy", rule.Remedy);
            json.WriteStartArray("standards");
            foreach (Standard standard in standards.Where(rule.AppliesTo))
            {
                json.WriteStartObject();
                json.WriteString("standard", standard.Name);
                json.WriteString("severity", rule.SeverityIn(standard).Word());
                json.WriteString("clause", rule.ClauseIn(standard));
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

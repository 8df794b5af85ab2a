using System.Text;
using System.Text.RegularExpressions;

namespace MipKit.Tables;

/// <summary>Reads CMOR 2's text tables, as CMIP5 has them: lines of "key: value ! comment".</summary>
internal static partial class TextTableReader
{
    private static readonly string[] ListKeys = ["expt_id_ok", "requested", "requested_bounds"];

    public static MipTable Read(string name, string origin, string text)
    {
        MipTable table = new(name, origin);
        List<(string Kind, string Key, PropertyList Properties)> entries = [];
        PropertyList current = table.Header;
        foreach ((int index, string raw) in text.Split('\n').Index())
        {
            string line = WithoutComment(raw).Trim();
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                if (line.Length > 0)
                {
                    table.Faults.Add($"line {index + 1} is not of the form 'key: value'");
                }
            }
            else if (key.EndsWith("_entry", StringComparison.Ordinal))
            {
                entries.Add((key, value, current = new()));
            }
            else if (ListKeys.Contains(key))
            {
                current.Append(key, value);
            }
            else
            {
                current.Set(key, value);
            }
        }

        foreach ((_, string key, PropertyList properties) in entries.Where(entry => entry.Kind == "axis_entry"))
        {
            table.Axes[key] = new(key, properties);
        }

        // Formula terms are variable entries too, but have no realm.
        HashSet<string> terms =
        [
            .. table
                .Axes.Values.SelectMany(axis => axis.FormulaTerms.Concat(axis.BoundsFormulaTerms))
                .Select(pair => pair.Variable),
        ];
        foreach ((_, string key, PropertyList properties) in entries.Where(entry => entry.Kind == "variable_entry"))
        {
            VariableEntry entry = new(key, properties, table);
            bool isTerm = terms.Contains(key) || terms.Contains(entry.OutName);
            if (isTerm)
            {
                table.FormulaTerms.TryAdd(key, entry);
            }

            if (!isTerm || properties["modeling_realm"] is not null)
            {
                table.Variables[key] = entry;
            }
        }

        return table;
    }

    /// <summary>The experiments that a table's header allows, each with its long name.</summary>
    public static IEnumerable<Term> Experiments(MipTable table) =>
        from line in table.Header.List("expt_id_ok")
        let match = QuotedPair().Match(line)
        where match.Success
        select new Term(match.Groups[2].Value, match.Groups[1].Value, new());

    // Inside double quotes "!" is text, and a doubled quote stands for one.
    private static string WithoutComment(string line)
    {
        StringBuilder kept = new();
        bool quoted = false;
        for (int index = 0; index < line.Length && (quoted || line[index] != '!'); index++)
        {
            if (line[index] != '"')
            {
                kept.Append(line[index]);
            }
            else if (index + 1 < line.Length && line[index + 1] == '"')
            {
                kept.Append(line[index++]);
            }
            else
            {
                quoted = !quoted;
            }
        }

        return kept.ToString();
    }

    [GeneratedRegex(@"^'(.*)'\s+'(.*)'$")]
    private static partial Regex QuotedPair();
}

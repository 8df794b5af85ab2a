using System.IO.Enumeration;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cli.Rewriting;

/// <summary>The variables that <c>--select</c> asks for, as patterns of the form TABLE.VARIABLE.</summary>
internal sealed class Selection(IReadOnlyList<(string Table, string Variable)> patterns, TableSet tables)
{
    private const long MostBytes = 16 << 20;

    /// <summary>Null where there are no values.</summary>
    /// <exception cref="SetupException">A list cannot be read, or a pattern has another form.</exception>
    public static Selection? Parse(IReadOnlyList<string> values, Func<TableSet> tables) =>
        values.Count == 0 ? null : new([.. values.SelectMany(Words).Distinct().Select(Pattern)], tables());

    public bool Takes(VariableRecipe entry) => NamesOf(entry).Any(name => patterns.Any(pattern => Fits(pattern, name)));

    /// <summary>What is selected, in the tables or by its whole name, but has no entry in the recipe.</summary>
    public List<string> Unmapped(IReadOnlyList<VariableRecipe> entries)
    {
        HashSet<(string Table, string Variable)> mapped = [.. entries.SelectMany(NamesOf)];
        List<string> lacking = [];
        foreach ((string Table, string Variable) pattern in patterns)
        {
            List<(string Table, string Variable)> asked =
            [
                .. tables
                    .TableNames.Where(table => Fits(pattern.Table, table))
                    .SelectMany(table => tables.Table(table)?.Variables.Keys.Select(key => (table, key)) ?? [])
                    .Where(name => Fits(pattern, name)),
            ];
            bool isUnknown = asked.Count == 0 && !mapped.Any(name => Fits(pattern, name));
            lacking.AddRange(
                (isUnknown ? [pattern] : asked.Except(mapped)).Select(name => $"{name.Table}.{name.Variable}")
            );
        }

        return [.. lacking.Distinct()];
    }

    private static IEnumerable<string> Words(string value)
    {
        string text = value is ['@', .. var path]
            ? File.Exists(path)
                ? TextFile.Read(path, MostBytes)
                : throw new SetupException($"--select {value}: there is no such file.")
            : value;
        return text.Split('\n').SelectMany(line => line.Split('#')[0].Replace(',', ' ').Words());
    }

    private static (string Table, string Variable) Pattern(string word) =>
        word.Split('.') switch
        {
            [var variable] => ("*", variable),
            [[_, ..] table, [_, ..] variable] => (table, variable),
            _ => throw new SetupException($"--select takes TABLE.VARIABLE, such as Amon.tas or 'day.*', not '{word}'."),
        };

    private static bool Fits(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    private static bool Fits((string Table, string Variable) pattern, (string Table, string Variable) name) =>
        Fits(pattern.Table, name.Table) && Fits(pattern.Variable, name.Variable);

    // An entry may leave out its table, and may give a variable's out_name for its key.
    private IEnumerable<(string Table, string Variable)> NamesOf(VariableRecipe entry)
    {
        string variable = entry.Variable ?? "";
        IEnumerable<MipTable> homes =
            entry.Table is null ? tables.Tables
            : tables.Table(entry.Table) is { } named ? [named]
            : [];
        return homes
            .SelectMany(table =>
                (
                    table.Variables.ContainsKey(variable)
                        ? [variable]
                        : table.Variables.Values.Where(each => each.OutName == variable).Select(each => each.Key)
                ).Select(key => (table.Name, key))
            )
            .Append((entry.Table ?? "", variable));
    }
}

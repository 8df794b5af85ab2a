using System.CommandLine;
using MipKit.Cli.Terminal;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cli.Commands;

internal sealed class TablesCommand
{
    private static readonly string[] EntryHeadings =
    [
        "standard",
        "table",
        "variable",
        "frequency",
        "units",
        "standard_name",
        "long_name",
    ];
    private readonly CommonOptions common = new();
    private readonly Option<string> format = CommonOptions.Format("text", "json");

    public static Command Create()
    {
        TablesCommand tables = new();
        return new(
            "tables",
            "Install the official tables, and look variables up in them.\n\n"
                + "Example: mipkit tables search sea surface temperature"
        )
        {
            InstallTablesCommand.Create(),
            tables.ListCommand(),
            tables.ShowCommand(),
            tables.SearchCommand(),
        };
    }

    private static string?[] Row(Standard standard, VariableEntry entry) =>
        [
            standard.Name,
            entry.Table.Name,
            entry.Key,
            entry.Frequency?.Name,
            entry.Units,
            entry.StandardName,
            entry.LongName,
        ];

    private Command ListCommand()
    {
        Argument<string?> table = new("table")
        {
            Description = "List this table's variables",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Command list = new(
            "list",
            "List the tables in use, or one table's variables.\n\nExample: mipkit tables list Amon --standard CMIP6"
        )
        {
            table,
        };
        return Lookup(list, (parsed, sets, json) =>
        {
            if (parsed.GetValue(table) is { } name)
            {
                StandardOutput.Table(
                    EntryHeadings,
                    TablesNamed(name, sets)
                        .SelectMany(found => found.Table.Variables.Values.Select(entry => Row(found.Standard, entry))),
                    json
                );
                return;
            }

            var tables = sets.SelectMany(set => set.Tables.Tables.Select(each => (set.Standard, Table: each))).ToList();
            StandardOutput.Table(
                ["standard", "table", "variables", "origin", "revision"],
                tables.Select(found =>
                    new[]
                    {
                        found.Standard.Name,
                        found.Table.Name,
                        found.Table.Variables.Count.ToString(CultureInfo.InvariantCulture),
                        found.Table.Origin,
                        found.Table.Origin == TableSet.BuiltIn
                            ? null
                            : TableInstaller.RevisionIn(Path.GetDirectoryName(found.Table.Origin)!),
                    }
                ),
                json
            );
            tables.ForEach(found =>
                found.Table.Faults.ForEach(fault =>
                    Messages.Warning($"{found.Table.Origin}: the table is at fault: {fault}.")
                )
            );
        });
    }

    private Command ShowCommand()
    {
        Argument<string> table = new("table") { Description = "The table, such as Amon" };
        Argument<string?> variable = new("variable")
        {
            Description = "The variable's key or out_name. By default, all",
            Arity = ArgumentArity.ZeroOrOne,
        };
        return Lookup(
            new("show", "Show a variable's table entry.\n\nExample: mipkit tables show Amon tas --standard CMIP6")
            {
                table,
                variable,
            },
            (parsed, sets, json) =>
            {
                string? name = parsed.GetValue(variable);
                var tables = TablesNamed(parsed.GetValue(table)!, sets);
                var entries = tables
                    .SelectMany(found =>
                        (name is null ? [.. found.Table.Variables.Values] : found.Table.Find(name)).Select(entry =>
                            (found.Standard, Entry: entry)
                        )
                    )
                    .ToList();
                if (entries.Count == 0)
                {
                    throw new MipKitException(
                        $"The table {tables[0].Table.Name} has no variable '{name}'."
                            + $"{Spelling.Suggest(name ?? "", tables.SelectMany(found => found.Table.Variables.Keys))} "
                            + "Try: mipkit tables search WORD"
                    );
                }

                string[] keys = [.. entries.SelectMany(found => found.Entry.Properties.Keys).Distinct()];
                string[] headings = ["standard", "table", "variable", .. keys];
                List<string?[]> rows =
                [
                    .. entries.Select(found =>
                        (string?[])
                            [
                                found.Standard.Name,
                                found.Entry.Table.Name,
                                found.Entry.Key,
                                .. keys.Select(key => found.Entry.Properties[key]),
                            ]
                    ),
                ];
                if (json)
                {
                    StandardOutput.Table(headings, rows, asJson: true);
                    return;
                }

                string Block(string?[] row) =>
                    string.Concat(
                        headings
                            .Zip(row)
                            .Where(pair => pair.Second is not null)
                            .Select(pair => $"{pair.First, -16} {pair.Second}\n")
                    );
                Console.Write(Messages.Printable(string.Join("\n", rows.Select(Block))));
            }
        );
    }

    private Command SearchCommand()
    {
        Argument<string[]> words = new("words")
        {
            Description =
                "Words that the name, standard name or long name must all hold, or a CMIP6 name such as Amon.tas",
            Arity = ArgumentArity.OneOrMore,
        };
        Command search = new(
            "search",
            "Find variables by name or description.\n\n"
                + "Example: mipkit tables search water vapor --standard obs4MIPs-2.5"
        )
        {
            words,
        };
        return Lookup(search, (parsed, sets, json) =>
        {
            string[] wanted = [.. parsed.GetValue(words)!.SelectMany(word => word.Words())];
            List<string?[]> rows =
            [
                .. sets.SelectMany(set => Successors(wanted, set.Standard, set.Tables)),
                .. from set in sets
                from entry in set.Tables.Tables.SelectMany(each => each.Variables.Values)
                let text = $"{entry.Key} {entry.OutName} {entry.StandardName} {entry.LongName}"
                where wanted.All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase))
                orderby !wanted.Contains(entry.OutName)
                select Row(set.Standard, entry),
            ];
            StandardOutput.Table(EntryHeadings, rows, json);
            if (rows.Count == 0)
            {
                Messages.Note(
                    "No variable matches. The built-in tables are short; for the official ones, "
                        + "run: mipkit tables install STANDARD"
                );
            }
        });
    }

    /// <summary>The rows for names of an earlier standard, such as Amon.tasmax.</summary>
    private static IEnumerable<string?[]> Successors(string[] words, Standard standard, TableSet tables)
    {
        foreach (string name in words.Where(word => word.Contains('.')))
        {
            if (standard.Succession?.Of(name, tables) is { } next)
            {
                Messages.Note(
                    $"In {standard}, {name} is {next.Entry.Key}, "
                        + $"at the frequency {next.Frequency} in the region {next.Region}."
                );
                yield return Row(standard, next.Entry.With("frequency", next.Frequency));
            }
        }
    }

    private static List<(Standard Standard, MipTable Table)> TablesNamed(
        string name,
        List<(Standard Standard, TableSet Tables)> sets
    ) =>
        sets.Where(set => set.Tables.TableNames.Contains(name))
            .Select(set => (set.Standard, set.Tables.Table(name)!))
            .ToList()
            is { Count: > 0 } found
            ? found
            : throw new MipKitException(
                $"There is no table '{name}'.{Spelling.Suggest(name, sets.SelectMany(set => set.Tables.TableNames))} "
                    + "Run 'mipkit tables list' to see them."
            );

    private Command Lookup(
        Command command,
        Action<ParseResult, List<(Standard Standard, TableSet Tables)>, bool> print
    ) =>
        command
            .With(common.Standard, common.Tables, format)
            .Runs(
                (parsed, _) =>
                {
                    TableLocator locator = common.TablesOf(parsed);
                    IEnumerable<Standard> standards =
                        common.StandardOf(parsed) is { } chosen ? [chosen]
                        : locator.StandardsInNamedFolders() is { Count: > 0 } named ? named
                        : StandardCatalog.All;
                    print(
                        parsed,
                        [.. standards.Select(standard => (standard, locator.For(standard)))],
                        parsed.GetValue(format) == "json"
                    );
                    return ExitCode.Done;
                }
            );
}

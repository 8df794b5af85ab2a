using MipKit.Cf;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Finds the table entries that a recipe's variable may mean.</summary>
internal sealed class EntryLookup(
    Recipe recipe,
    VariableRecipe settings,
    Standard standard,
    TableSet tables,
    Report report
)
{
    private static readonly string[] DefiningKeys = ["long_name", "units", "dimensions"];

    private string Hint =>
        tables.LacksOfficial
            ? $"Only the starter tables are at hand. Run: mipkit tables install {standard.Argument} (or give --tables)"
            : $"Look for it with: mipkit tables search WORDS --standard {standard.Argument}";

    /// <summary>The entry of that key, else those of that out_name; none after an error.</summary>
    public IReadOnlyList<VariableEntry> Find()
    {
        IReadOnlyList<VariableEntry> entries = Tabled();
        if (
            standard.Facets.GetValueOrDefault(DrsComponent.Geography)?.Pattern is not { } form
            || Stated(DrsComponent.Geography) is not { } text
            || !Patterns.MatchesWhole(form, text)
        )
        {
            return entries;
        }

        if (new DrsComponent(standard, DrsComponent.Geography).Fault(text) is { } fault)
        {
            report.Error(Codes.Name, recipe.PlaceOf(DrsComponent.Geography), fault.Message, "Correct it.");
            return [];
        }

        GeographicalIndicator indicator = GeographicalIndicator.Parse(text);
        return [.. entries.Select(entry => indicator.Applied(entry, tables, isKept: _ => false)).Where(IsWritable)];
    }

    private string? Stated(string name) =>
        settings.Attributes.GetValueOrDefault(name) ?? recipe.Attributes.GetValueOrDefault(name);

    private IReadOnlyList<VariableEntry> Tabled()
    {
        if (settings.Variable is not { } variable)
        {
            return Refuse(
                "No variable is named.",
                Remedy.SetAtTop(
                    new RecipeSetting(
                        "variables",
                        "[{\"table\": \"Amon\", \"variable\": \"tas\", \"inputs\": [\"raw/*.nc\"]}]"
                    )
                ) + " (or use --table and --variable)"
            );
        }

        // CMOR's scripts name a table by its file, as in obs4MIPs_Amon.json.
        string? name = Path.GetFileName(settings.Table)?.Replace(".json", "").Replace(standard.Tables.Prefix + "_", "");
        MipTable? table = name is null ? null : tables.Table(name);
        IEnumerable<MipTable> searched =
            name is null ? tables.Tables
            : table is null ? []
            : [table];
        List<VariableEntry> found = [.. searched.SelectMany(each => EntriesIn(each, variable))];
        if (settings.Definition is { } definition)
        {
            if (found.Count == 0)
            {
                if (standard.Checks.AnyVariableWhen is null)
                {
                    report.Warn(
                        Codes.TableEntry,
                        recipe.Path,
                        $"'{variable}' is the recipe's own variable, which the tables lack.",
                        "Have it registered before the data is published."
                    );
                }

                return Defined(variable, definition, table ?? HomeOfOwnVariable(name));
            }

            if (
                definition.GetValueOrDefault("frequency") is { } frequency
                && !found.Exists(entry => AtStatedFrequency(entry).Frequency?.Name == frequency)
            )
            {
                return Refuse(
                    $"The tables have {found[0]} at the frequency {found[0].Frequency}, "
                        + $"but the recipe defines it at {frequency}.",
                    "Give the variable another name or another table, or remove \"definition\"."
                );
            }

            report.Warn(
                Codes.TableEntry,
                recipe.Path,
                $"The tables have {found[0]}, so the recipe's definition of it is not used.",
                "Remove \"definition\", or give the variable another name."
            );
        }

        if (
            found.Count == 0
            && standard.Succession?.Of(name is null ? variable : $"{name}.{variable}", tables) is { } next
        )
        {
            return Refuse(
                $"{next.EarlierName} is a name of {standard.Succession.Era}. In {standard} it is {next.Entry}.",
                $"Write \"table\": \"{next.Entry.Table.Name}\", \"variable\": \"{next.Entry.Key}\", "
                    + $"with the frequency {next.Frequency} and the region {next.Region}."
            );
        }

        if (name is not null && table is null)
        {
            return Refuse(
                $"{standard} has no table '{name}' ({tables.Origin})."
                    + $"{Spelling.Suggest(name, tables.TableNames)} Its tables: {tables.TableNames.Listed(60)}.",
                Hint
            );
        }

        if (found.Count == 0 && table is { Variables.Count: 0, Faults: [var fault, ..] })
        {
            return Refuse($"The table {table.Origin} cannot be read: {fault}.", "Correct it, or use another revision.");
        }

        if (found.Count == 0)
        {
            return RefuseAbsent(variable, table);
        }

        List<string> homes = [.. found.Select(entry => entry.Table.Name).Distinct()];
        if (homes.Count > 1)
        {
            return Refuse(
                $"'{variable}' is in several tables: {homes.Listed(40)}.",
                Remedy.Set("table", $"\"{homes[0]}\"") + " (or use --table)"
            );
        }

        List<VariableEntry> writable = [.. found.Select(AtStatedFrequency).Where(IsWritable)];
        return standard.OpenEntries is null
            ? writable
            : OpenEntries.Choose(writable, new(recipe, settings, standard, tables, found[0], report));
    }

    private VariableEntry[] RefuseAbsent(string variable, MipTable? table)
    {
        string[] elsewhere = [.. tables.Tables.Where(each => each.Find(variable).Count > 0).Select(each => each.Name)];
        IEnumerable<string> keys = (table is null ? tables.Tables : [table]).SelectMany(each => each.Variables.Keys);
        string near =
            elsewhere.Length > 0 ? $" It is in: {elsewhere.Listed()}." : Spelling.Suggest(variable, keys.Distinct());
        return Refuse(
            $"{(table is null ? standard.Name : $"The table {table.Name}")} has no variable '{variable}'.{near}",
            Hint + "\n" + Remedy.Set("definition", "{...}", "For a variable that the tables lack")
        );
    }

    private MipTable? HomeOfOwnVariable(string? name)
    {
        if (name is not null)
        {
            return new(name, recipe.Path);
        }

        return tables.TableNames is [var sole] ? tables.Table(sole) : null;
    }

    public static void ReportFault(VariableEntry entry, string fault, Remedy remedy, Recipe recipe, Report report)
    {
        (string place, string culprit) = entry.IsInTables ? (entry.Table.Origin, "table") : (recipe.Path, "definition");
        report.Error(Codes.TableEntry, place, $"The {culprit} is at fault: {entry} {fault}.", remedy);
    }

    private static IReadOnlyList<VariableEntry> EntriesIn(MipTable table, string variable)
    {
        IReadOnlyList<VariableEntry> all = table.Find(variable);
        return all is [var first, ..] && first.Key == variable ? [first] : all;
    }

    private IReadOnlyList<VariableEntry> Defined(
        string variable,
        IReadOnlyDictionary<string, string> definition,
        MipTable? table
    )
    {
        PropertyList properties = new();
        foreach ((string key, string value) in definition)
        {
            properties.Set(key, value);
        }

        if (table is null)
        {
            return Refuse(
                $"The variable '{variable}' is defined, but no table is named for it.",
                Remedy.Set("table", "\"<the nearest table, such as Amon>\"")
            );
        }

        VariableEntry entry = new(variable, properties, table) { IsInTables = false };
        List<string> absent = [.. DefiningKeys.Where(key => properties[key] is null)];
        if (entry.Frequency is null)
        {
            absent.Add("frequency");
        }

        if (absent.Count > 0)
        {
            return Refuse(
                $"The definition of '{variable}' lacks a valid {absent.Listed()}.",
                $"For example: \"definition\": {EntryKeys.Named("definition")!.Example}"
            );
        }

        // Instants would be moved to the middles of periods.
        bool hasPeriods = entry.Dimensions.Any(key =>
            tables.Axis(table, key) is { Kind: CoordinateKind.Time, MustHaveBounds: true, IsClimatology: false }
        );
        if (hasPeriods && entry.Frequency!.Name.EndsWith("Pt", StringComparison.Ordinal))
        {
            return Refuse(
                $"The definition of '{variable}' has the frequency {entry.Frequency}, which is that of instants, "
                    + "but a time axis of periods.",
                "For instants, give it the dimension time1 and the cell method 'time: point'. For means, "
                    + $"give it the frequency {entry.Frequency.Base}."
            );
        }

        return IsWritable(entry) ? [entry] : [];
    }

    private bool IsWritable(VariableEntry entry)
    {
        bool isPlain = entry.OutName.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');
        string? fault =
            entry.Type == NcType.Char ? "is text, not numbers"
            : entry.Dimensions.All(key => tables.Axis(entry.Table, key)?.IsScalar == true) ? "has no dimensions"
            : !isPlain ? $"is named '{entry.OutName}', which cannot be part of a file name"
            : null;
        if (fault is not null)
        {
            ReportFault(entry, fault, "Correct the entry.", recipe, report);
        }

        return fault is null;
    }

    private VariableEntry AtStatedFrequency(VariableEntry entry)
    {
        string? stated = Stated("frequency");
        return entry.Properties["other_frequencies"].Words().Contains(stated)
            ? entry.With("frequency", stated!)
            : standard.AtToleratedFrequencies(entry).FirstOrDefault(other => other.Frequency?.Name == stated) ?? entry;
    }

    private VariableEntry[] Refuse(string message, Remedy remedy)
    {
        report.Error(Codes.TableEntry, recipe.Path, message, remedy);
        return [];
    }
}

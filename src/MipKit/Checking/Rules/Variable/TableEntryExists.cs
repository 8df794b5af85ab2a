using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class TableEntryExists()
    : FileRule(
        "VAR001",
        "The file holds a variable of its table",
        "The variable is looked up by its key, else by its out_name, and then chosen by its dimensions. "
            + "A file that names no table is matched by variable, frequency and realm. A second field is a warning. "
            + "CMIP5's product 'unsolicited' may hold any variable.",
        "Name the variable and the table as the tables do. "
            + "'mipkit tables search WORDS' finds entries; a new variable must be registered."
    )
{
    public override IReadOnlyList<Type> After => [typeof(RegisteredRelations)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        (TableSet tables, string? name) = (file.Identity.Tables, file.Identity.Facts["table"]);
        if (file.Identity.Variable is not { } field)
        {
            yield return file.Identity.GridForm is null
                ? Breach(null, "The file has no data variable.")
                : Skip("The file describes a grid, which no table does.");
        }
        else if (file.Identity.Entry is { } entry)
        {
            if (name is not null && name != entry.Table.Name && entry.IsInTables)
            {
                yield return Breach(
                    ":table_id",
                    $"'table_id' names the table {Quote(name)}, but the file's name and content are those of {entry}.",
                    Mend.Set(file.Identity.Facts.Derived("table_id"))
                );
            }

            if (entry.OutName != field.Name)
            {
                yield return Breach(
                    field.Name,
                    $"The variable is named {Quote(field.Name)}, "
                        + $"but the table entry {entry} is written as '{entry.OutName}'."
                );
            }

            if (!file.Standard.Checks.PrescribesStorage && FurtherField(file.Header, field) is { } other)
            {
                yield return Doubt(
                    other.Name,
                    $"The file holds {other} too, but archives know one field in each file."
                ) with
                {
                    Remedy = "Write each field to a file of its own.",
                };
            }
        }
        else if (file.Standard.Checks.AnyVariableWhen is { } condition && file.Identity.Facts.Holds(condition))
        {
            yield break;
        }
        else if (file.LacksOfficialTables)
        {
            yield return SkipForTables(file);
        }
        else if (
            file.Header.Attributes.Text("exploratory_product") == "Y"
            || file.Header.Attributes.Text("CMIP6_consistency_variable") == "N"
        )
        {
            yield return Doubt(
                field.Name,
                $"The variable {Quote(field.Name)} is not in the tables, as the file's flags say."
            );
        }
        else if (file.Standard.OpenEntries is { } open)
        {
            string? key = open
                .Keys.Select(each => each.Render(file.Identity.Facts.Stated))
                .FirstOrDefault(text => text is not null);
            IEnumerable<string> own = tables
                .Tables.SelectMany(table => table.Find(field.Name))
                .Select(each => each.Key)
                .Distinct();
            yield return Breach(
                field.Name,
                (key is null ? "The attributes name no entry of the tables." : $"No table has the entry {Quote(key)}.")
                    + (own.Any() ? $" Those of {Quote(field.Name)} are: {own.Listed()}." : "")
            );
        }
        else if (name is not null && tables.Table(name) is null)
        {
            yield return Breach(
                ":table_id",
                $"There is no table {Quote(name)} in {file.Standard}.{Spelling.Suggest(name, tables.TableNames)}"
            );
        }
        else if (name is not null && tables.Table(name) is { Faults: [var fault, ..], Variables.Count: 0 } broken)
        {
            yield return Skip($"The table {broken.Origin} is at fault: {fault}.");
        }
        else
        {
            List<MipTable> holders = [.. tables.Tables.Where(table => table.Find(field.Name).Count > 0)];
            string hint =
                holders.Count > 0
                    ? $" It is in: {holders.Select(table => table.Name).Listed()}."
                    : Spelling.Suggest(
                        field.Name,
                        tables
                            .Tables.Where(table => name is null || table.Name == name)
                            .SelectMany(table => table.Variables.Values)
                            .Select(each => each.OutName)
                    );
            yield return Breach(
                field.Name,
                $"The variable {Quote(field.Name)} is not in "
                    + $"{(name is null ? "any table of its frequency" : "the table " + name)}.{hint}"
            );
        }
    }

    private static NcVariable? FurtherField(NcHeader header, NcVariable field) =>
        header.Variables.FindAll(each =>
            each != field && each.Dimensions.Count > 1 && each.Dimensions.SequenceEqual(field.Dimensions)
        )
            is [_, ..] alike
            ? alike.Intersect(FieldReader.DataVariables(header)).FirstOrDefault()
            : null;
}

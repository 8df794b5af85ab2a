using System.Text.RegularExpressions;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>Reads a column of numbers with either decimal mark. One that could be read two ways, as 1,234 can, needs the other cells to settle it.</summary>
internal sealed partial class NumberColumn
{
    private static readonly string[] MissingWords =
        ["", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "null", "none", "missing", "-", "--", "---", "\u2013", "\u2014", "."];
    private readonly StationTable table;
    private readonly int column;
    private readonly StationRecipe recipe;
    private readonly double[] markers;
    private readonly HashSet<char> marks, groupings;
    private readonly bool hasWholeHundreds;

    public NumberColumn(StationTable table, int column, IReadOnlyList<TableRow> rows, StationRecipe recipe)
    {
        (this.table, this.column, this.recipe) = (table, column, recipe);
        markers = [.. recipe.Missing.Select(marker => PlainText.Of(marker).Replace(',', '.').ToNumber()).OfType<double>()];
        List<string> own = [.. rows.Select(row => PlainText.Of(row[column]))];
        marks = [.. own.Select(DecimalMarkOf).OfType<char>()];
        groupings = [.. own
            .Where(text => text.Contains('.') && text.Contains(',') && DecimalMarkOf(text) is not null)
            .Select(text => Other(DecimalMarkOf(text)!.Value))];
        hasWholeHundreds = own.Exists(text => text.Length == 3 && text.All(char.IsAsciiDigit) && text != "999");
        if (marks.Count == 0)
        {
            marks = [.. table.Sample.SelectMany(row => row.Cells).Select(cell => DecimalMarkOf(PlainText.Of(cell))).OfType<char>()];
        }
    }

    public static bool IsNumber(string cell) => PlainText.Of(cell) is var text && (Read(text, '.') ?? Read(text, ',')) is not null;

    public static bool IsMissing(string cell) => MissingWords.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The row's number; NaN where it is missing.</summary>
    public double Read(TableRow row)
    {
        string cell = row[column], text = PlainText.Of(cell);
        if (IsMissing(cell) || recipe.Missing.Contains(cell, StringComparer.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        return Read(text, recipe.DecimalMark ?? DecimalMarkOf(text) ?? Settle(text, row)) is { } number
            ? markers.Contains(number) ? double.NaN : number
            : throw new RefusalException(
                Codes.StationTable,
                table.Place(row.Line),
                $"'{cell}' in the column '{table.Columns[column]}' is not a number"
                    + $"{(recipe.DecimalMark is { } mark ? $" with the decimal mark '{mark}'" : "")}.",
                "Write it as a plain number, such as -12.5, without units or brackets. "
                    + StationRecipe.Set("missing", $"[\"{cell}\"]", "If it means missing"));
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    /// <summary>The decimal mark, where only one makes a number of the text.</summary>
    private static char? DecimalMarkOf(string text) => !text.AsSpan().ContainsAny('.', ',') ? null : (Read(text, '.'), Read(text, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    private static double? Read(string text, char mark)
    {
        string pointed = mark == '.' ? text : string.Concat(text.Select(letter => letter is '.' or ',' ? Other(letter) : letter));
        double? parsed = pointed.ToNumber()
            ?? (Grouped().IsMatch(pointed) ? string.Concat(pointed.Where(letter => letter is not (',' or ' ' or '\''))).ToNumber() : null);
        return parsed is { } number && double.IsFinite(number) ? number : null;
    }

    private char Settle(string text, TableRow row)
    {
        if (!text.AsSpan().ContainsAny('.', ',') || Read(text, '.') is null)
        {
            return '.';
        }

        char seen = text.Contains(',') ? ',' : '.';

        // Beside 998, the number 1.012 may well be a thousand and twelve.
        bool isUsual = table.Separator == ',' ? seen == '.' : !hasWholeHundreds && (seen == '.' || table.Separator == ';');
        return groupings.Contains(seen) && !marks.Contains(seen) ? Other(seen)
            : !marks.Contains(Other(seen)) && (marks.Contains(seen) || isUsual) ? seen
            : throw new RefusalException(
                Codes.StationTable,
                table.Place(row.Line),
                $"'{row[column]}' in the column '{table.Columns[column]}' "
                    + $"may be {Read(text, seen)!.Value.Exact()} or {Read(text, Other(seen))!.Value.Exact()}.",
                StationRecipe.Set("decimal", "\".\"") + " (or \",\")");
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<gap>[, '])[0-9]{3}(?:\k<gap>[0-9]{3})*(?:\.[0-9]*)?$")]
    private static partial Regex Grouped();
}

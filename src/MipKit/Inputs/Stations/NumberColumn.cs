using System.Text.RegularExpressions;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>
/// Reads a column of numbers with either decimal mark. One that could be read two ways, as 1,234 can, needs the other
/// cells to settle it, so every row is observed before any is read.
/// </summary>
internal sealed partial class NumberColumn(StationTable table, int column, StationRecipe recipe)
{
    private static readonly HashSet<string> MissingWords = new(
        [
            "",
            "na",
            "n/a",
            "n.a.",
            "#n/a",
            "<na>",
            "nan",
            "-nan",
            "null",
            "none",
            "missing",
            "-",
            "--",
            "---",
            "\u2013",
            "\u2014",
            ".",
        ],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly double[] markers =
    [
        .. recipe.Missing.Select(marker => PlainText.Of(marker).Replace(',', '.').ToNumber()).OfType<double>(),
    ];
    private readonly HashSet<char> ownMarks = [];
    private readonly HashSet<char> groupings = [];
    private HashSet<char>? tableMarks;
    private bool hasWholeHundreds;

    // A position, for one, is the same in row after row.
    private string? lastObserved;
    private string? lastRead;
    private double lastNumber;

    /// <summary>The decimal marks that the column shows beyond doubt, or else the table's first rows.</summary>
    private HashSet<char> Marks =>
        ownMarks.Count > 0
            ? ownMarks
            : tableMarks ??= [
                .. table.Sample.SelectMany(row => row.Cells).Select(PlainText.Of).Select(DecimalMarkOf).OfType<char>(),
            ];

    public static bool IsNumber(string cell)
    {
        string text = PlainText.Of(cell);
        return (Read(text, '.') ?? Read(text, ',')) is not null;
    }

    public static bool IsMissing(string cell) => MissingWords.Contains(cell);

    public void Observe(TableRow row)
    {
        if (row[column] == lastObserved)
        {
            return;
        }

        lastObserved = row[column];
        string text = PlainText.Of(lastObserved);
        hasWholeHundreds |= text.Length == 3 && text != "999" && text.All(char.IsAsciiDigit);
        if (DecimalMarkOf(text) is { } mark)
        {
            ownMarks.Add(mark);
            if (text.Contains('.') && text.Contains(','))
            {
                groupings.Add(Other(mark));
            }
        }
    }

    /// <summary>The row's number; NaN where it is missing.</summary>
    public double Read(TableRow row)
    {
        if (row[column] != lastRead)
        {
            (lastRead, lastNumber) = (row[column], NumberOf(row));
        }

        return lastNumber;
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    /// <summary>The decimal mark, where only one makes a number of the text.</summary>
    private static char? DecimalMarkOf(string text) =>
        !text.AsSpan().ContainsAny('.', ',')
            ? null
            : (Read(text, '.'), Read(text, ',')) switch
            {
                (not null, null) => '.',
                (null, not null) => ',',
                _ => null,
            };

    private static double? Read(string text, char mark)
    {
        string pointed = mark == '.' ? text : WithMarksSwapped(text);
        double? parsed = pointed.ToNumber();
        if (parsed is null && Grouped().IsMatch(pointed))
        {
            parsed = string.Concat(pointed.Where(letter => letter is not (',' or ' ' or '\''))).ToNumber();
        }

        return parsed is { } number && double.IsFinite(number) ? number : null;
    }

    private static string WithMarksSwapped(string text) => string.Create(text.Length, text, (swapped, letters) =>
        {
            for (int index = 0; index < letters.Length; index++)
            {
                swapped[index] = letters[index] is '.' or ',' ? Other(letters[index]) : letters[index];
            }
        });

    private double NumberOf(TableRow row)
    {
        string cell = row[column];
        string text = PlainText.Of(cell);
        if (IsMissing(cell) || recipe.Missing.Contains(cell, StringComparer.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        double number = Read(text, recipe.DecimalMark ?? DecimalMarkOf(text) ?? Settle(text, row))
            ?? throw table.RefusalAt(
                row.Line,
                $"'{cell}' in the column '{table.Columns[column]}' is not a number"
                    + $"{(recipe.DecimalMark is { } mark ? $" with the decimal mark '{mark}'" : "")}.",
                "Write it as a plain number, such as -12.5, without units or brackets. "
                    + StationRecipe.Set("missing", $"[\"{cell}\"]", "If it means missing")
            );
        return markers.Contains(number) ? double.NaN : number;
    }

    private char Settle(string text, TableRow row)
    {
        if (!text.AsSpan().ContainsAny('.', ',') || Read(text, '.') is null)
        {
            return '.';
        }

        char seen = text.Contains(',') ? ',' : '.';
        if (groupings.Contains(seen) && !Marks.Contains(seen))
        {
            return Other(seen);
        }

        // Beside 998, the number 1.012 may well be a thousand and twelve.
        bool isUsual =
            table.Separator == ',' ? seen == '.' : !hasWholeHundreds && (seen == '.' || table.Separator == ';');
        if (!Marks.Contains(Other(seen)) && (Marks.Contains(seen) || isUsual))
        {
            return seen;
        }

        throw table.RefusalAt(
            row.Line,
            $"'{row[column]}' in the column '{table.Columns[column]}' "
                + $"may be {Read(text, seen)!.Value.Exact()} or {Read(text, Other(seen))!.Value.Exact()}.",
            StationRecipe.Set("decimal", "\".\"") + StationRecipe.Offer("decimal", "\",\"", " (or \",\")")
        );
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<gap>[, '])[0-9]{3}(?:\k<gap>[0-9]{3})*(?:\.[0-9]*)?$")]
    private static partial Regex Grouped();
}

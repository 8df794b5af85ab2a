using System.Text;
using System.Text.RegularExpressions;
using MipKit.Findings;
using MipKit.Support;
using nietras.SeparatedValues;

namespace MipKit.Inputs.Stations;

/// <summary>The chosen cells of one row, by column; the others are empty.</summary>
internal readonly record struct TableRow(int Line, int[] Slots, string[] Cells)
{
    public string this[int column] => Cells[Slots[column]];
}

/// <summary>A CSV or TSV file as people save it: its header is found below any titles and comments.</summary>
internal sealed partial class StationTable
{
    public const long MostBytes = 512 << 20;
    private const int MostHeadLines = 1000;
    private const int MostWrappedLines = 100;
    private const int SampleRows = 200;
    private const string Separators = ",;\t|";
    private static readonly string[] Extensions = [".csv", ".tsv", ".tab", ".txt", ".dat"];
    private readonly TableText text;
    private readonly int headerLine;
    private readonly int bodyStart;
    private string? lastLine;

    private StationTable(string path, TableText text, Header header)
    {
        (Path, Separator, Columns) = (path, header.Separator, header.Cells);
        (this.text, headerLine, bodyStart) = (text, header.LastLine, header.End);
        Sample = [.. Rows([.. Enumerable.Range(0, Columns.Count)], new()).Take(SampleRows)];
    }

    public string Path { get; }

    public char Separator { get; }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>The first rows, whole.</summary>
    public IReadOnlyList<TableRow> Sample { get; }

    /// <summary>Empty, unless the file ends without a line end.</summary>
    private string LastLine => lastLine ??= Body().Last();

    /// <summary>True for a file with a table's extension, unless it starts as a binary format does.</summary>
    public static bool IsTable(string path)
    {
        if (!HasTableName(path))
        {
            return false;
        }

        Span<byte> start = stackalloc byte[4];
        try
        {
            using FileStream stream = File.OpenRead(path);
            return !(
                stream.CanSeek
                && stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
                && (
                    start.SequenceEqual("GRIB"u8)
                    || start
                        is [0x89, (byte)'H', ..]
                            or [(byte)'C', (byte)'D', (byte)'F', < 6]
                            or [0x0E, 3, ..]
                            or [0x1F, 0x8B, ..]
                            or [(byte)'P', (byte)'K', 3, 4]
                )
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    /// <param name="separator">Null to recognise it.</param>
    /// <param name="expected">Column names, by which the header is told from a title.</param>
    /// <exception cref="RefusalException">The file has no header.</exception>
    public static StationTable Open(string path, char? separator, IReadOnlyList<string> expected)
    {
        TableText text = new(path, MostBytes);
        List<Header> lines = [];
        foreach (Header line in HeadLines(text))
        {
            foreach (char mark in (separator?.ToString() ?? Separators).Where(line.Text.Contains))
            {
                lines.Add(line with { Separator = mark, Cells = Split(line.Text.TrimStart('#', ' '), mark) });
            }
        }

        Header? best = lines
            .Where(line => line.MayBeHeader)
            .OrderByDescending(line => line.KnownNames(expected))
            .ThenBy(line => line.IsComment)
            .ThenByDescending(line => line.Names)
            .FirstOrDefault();
        if (best is null)
        {
            throw text.Blocks().All(string.IsNullOrWhiteSpace)
                ? Refusal(path, "The file is empty.", "Export it again.")
                : Refusal(
                    path,
                    "No row of column names was found.",
                    "Give the table a header, and separate its cells by commas, semicolons or tabs."
                );
        }

        // Files that were joined end to end repeat their header.
        Header header = lines.First(line => line.Separator == best.Separator && line.Cells.SequenceEqual(best.Cells));
        if (lines.Find(line => line.End < header.End && line.Separator == header.Separator && line.IsData) is { } stray)
        {
            throw Refusal(
                $"{path}, line {stray.LastLine}",
                $"This looks like a row of data, but it stands above the header, on line {header.LastLine}.",
                "Give each table a file of its own. If the line is a note, start it with '#'."
            );
        }

        return new(path, text, header);
    }

    public string Place(int line) => $"{Path}, line {line}";

    public string Names(IEnumerable<int> columns) => columns.Select(column => $"'{Columns[column]}'").Listed();

    public RefusalException RefusalAt(int line, string problem, Remedy remedy) => Refusal(Place(line), problem, remedy);

    public static RefusalException Refusal(string place, string problem, Remedy remedy) =>
        new(Codes.StationTable, place, problem, remedy);

    public static bool HasTableName(string path) =>
        Extensions.Contains(System.IO.Path.GetExtension(path).ToLowerInvariant());

    /// <summary>Refuses one month's column in a table with a row a year: it would pass for a yearly series.</summary>
    public void RefuseMonthsAcross(int column)
    {
        if (
            DateText.MonthNamed(Columns[column]) is not null
            && Columns.Select(DateText.MonthNamed).OfType<int>().Distinct().Count() == 12
        )
        {
            throw RefusalAt(
                headerLine,
                "The table has a column for each month.",
                "Reshape it to a row for each month, with columns for the year, the month and the value."
            );
        }
    }

    /// <summary>The column of that name; null when there is none.</summary>
    public int? Find(string name)
    {
        List<int> near = Indices.Where(Columns.Count, column => ColumnNames.Matches(Columns[column], name));
        return (near.FindAll(column => Columns[column] == name) is { Count: > 0 } exact ? exact : near) switch
        {
            [] => null,
            [var only] => only,
            var several => throw RefusalAt(
                headerLine,
                $"Columns {string.Join(" and ", several.Select(column => column + 1))} could each be '{name}'.",
                "Give them different names, and use the exact one."
            ),
        };
    }

    public int Column(string name, Remedy remedy) =>
        Find(name)
        ?? throw RefusalAt(
            headerLine,
            $"There is no column '{name}'.{Spelling.Suggest(name, Columns)} "
                + $"The columns are: {Columns.Where(column => column.Length > 0).Listed(40)}.",
            remedy
        );

    /// <summary>The rows below the header that hold anything. Each enumeration reads the file.</summary>
    public IEnumerable<TableRow> Rows(int[] columns, Report report)
    {
        int[] slots = [.. Enumerable.Range(0, Columns.Count).Select(column => Array.IndexOf(columns, column))];
        int width = Columns.Select((name, index) => name.Length > 0 ? index + 1 : 0).Max();
        bool warned = false;
        using IEnumerator<string> blocks = Body().GetEnumerator();
        using BlockReader body = new(blocks);
        using SepReader reader = Options(Separator).From(body);

        // Sep's own line number is one too high for the first row.
        for (int line = headerLine + 1; reader.MoveNext(); line += reader.Current.Span.Count('\n') + 1)
        {
            if (Cells(reader.Current, line, columns, width) is not var (count, cells) || RepeatsHeader(columns, cells))
            {
                continue;
            }

            if (count < width && count > 1 && !warned)
            {
                warned = true;
                report.Warn(
                    Codes.StationTable,
                    Place(line),
                    $"The row has {count} cells, and the header {width}. "
                        + "Short rows are read as if their last cells were empty.",
                    "Check that the row is whole."
                );
            }

            yield return new(line, slots, cells);
        }
    }

    private static SepReaderOptions Options(char separator) =>
        Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true });

    private static string Unquoted(ReadOnlySpan<char> cell) =>
        cell.Trim() is ['"', .. var inner, '"']
            ? inner.Trim().ToString().Replace("\"\"", "\"")
            : cell.Trim().ToString();

    private static string[] Split(string line, char separator)
    {
        using SepReader reader = Options(separator).FromText(line);
        string[] cells = new string[reader.MoveNext() ? reader.Current.ColCount : 0];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = PlainText.Of(Unquoted(reader.Current[column].Span)).Squeezed();
        }

        return cells;
    }

    // A spreadsheet's heading may be wrapped within its quotes.
    private static IEnumerable<Header> HeadLines(TableText whole)
    {
        StringBuilder head = new();
        int lines = 0;
        foreach (string block in whole.Blocks().TakeWhile(_ => lines < MostHeadLines + MostWrappedLines))
        {
            head.Append(block);
            lines += block.AsSpan().Count('\n');
        }

        string text = head.ToString();
        for (int start = 0, line = 0; start < text.Length && line < MostHeadLines; )
        {
            Match match = LogicalLine().Match(text, start);
            line += match.ValueSpan.Count('\n') + 1;
            start += match.Length + 1;
            yield return new(match.Value, line, start);
        }
    }

    // Comments are emptied, not removed, so that lines keep their numbers.
    private IEnumerable<string> Body()
    {
        int above = bodyStart;
        foreach (string block in text.Blocks())
        {
            int skipped = Math.Min(above, block.Length);
            above -= skipped;
            yield return Comment().Replace(block[skipped..], "");
        }
    }

    private bool RepeatsHeader(int[] columns, string[] cells)
    {
        for (int slot = 0; slot < cells.Length; slot++)
        {
            if (Columns[columns[slot]] != PlainText.Of(cells[slot]))
            {
                return false;
            }
        }

        return true;
    }

    private (int Count, string[] Cells)? Cells(SepReader.Row row, int line, int[] columns, int width)
    {
        if (row.Span.Trim([Separator, ' ', '\t', '"', '\u00A0']).IsEmpty)
        {
            return null;
        }

        for (int column = row.Span.Contains('"') ? 0 : width; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim();
            if (cell.ContainsAny('\n', Separator) && cell is not ['"', .., '"'])
            {
                throw RefusalAt(
                    line,
                    $"Cell {column + 1} has a stray quote, so it is not clear where it ends.",
                    "Remove the quote, or put the cell in quotes and double those inside it."
                );
            }

            if (column >= Columns.Count && Unquoted(cell).Length > 0)
            {
                throw RefusalAt(
                    line,
                    $"The row has {row.ColCount} cells, but the header has {Columns.Count}.",
                    $"Name every column, and put in quotes any cell that holds a '{Separator}', "
                        + "such as a number with a decimal comma."
                );
            }
        }

        if (
            row.ColCount < width
            && row.ColCount > 1
            && row.Span.SequenceEqual(LastLine)
            && char.IsAsciiDigit(row.Span.TrimEnd(Separator)[^1])
        )
        {
            throw RefusalAt(
                line,
                $"The file ends inside this row, after {row.ColCount} of {width} cells.",
                "Copy the file again, or remove the row."
            );
        }

        string[] cells = new string[columns.Length];
        for (int slot = 0; slot < cells.Length; slot++)
        {
            cells[slot] = columns[slot] < row.ColCount ? Unquoted(row[columns[slot]].Span) : "";
        }

        return (row.ColCount, cells);
    }

    [GeneratedRegex("""\G(?:(?!#)(?:"[^"\n]*(?:\n[^"\n]*){0,3}"(?=[,;\t|\n])|[^"\n])*(?=\n|\z)|[^\n]*)""")]
    private static partial Regex LogicalLine();

    // A spreadsheet's errors start with '#' too.
    [GeneratedRegex(
        """^[ \t\uFEFF]*(?:"?#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?|NULL!|###+[,;\t|][^,;\t|\n])|```|//).*$""",
        RegexOptions.Multiline
    )]
    private static partial Regex Comment();

    /// <summary>A line near the top of the file, which may be the header.</summary>
    private sealed record Header(string Text, int LastLine, int End)
    {
        public char Separator { get; init; }

        public string[] Cells { get; init; } = [];

        public bool IsComment => Comment().IsMatch(Text);

        public bool IsData =>
            !IsComment
            && Cells.Any(NumberColumn.IsNumber)
            && Cells.Take(2).Any(cell => DateText.Parse(cell) is not null)
            && Figures >= 2
            && Figures * 2 > Filled;

        /// <summary>How many cells could name a column; none in a row that holds a date or is half numbers.</summary>
        public int Names => Cells.Any(DateText.IsDate) || Cells.Count(NumberColumn.IsNumber) * 2 >= Filled ? 0 : Filled;

        /// <summary>pandas and R leave the first column, their index, without a name.</summary>
        public bool MayBeHeader => Names >= 2 || (Names == 1 && Cells is ["", _]);

        private int Figures => Cells.Count(cell => NumberColumn.IsNumber(cell) || DateText.IsDate(cell));

        private int Filled => Cells.Count(cell => cell.Length > 0);

        /// <summary>How many of the expected columns it has. Columns of times count as one more.</summary>
        public int KnownNames(IReadOnlyList<string> expected) =>
            expected.Count(name => Cells.Any(cell => ColumnNames.Matches(cell, name)))
            + (Cells.Any(cell => ColumnNames.RoleOf(cell).IsTime()) ? 1 : 0);
    }
}

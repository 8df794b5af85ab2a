using System.Text.Encodings.Web;
using System.Text.Json;

namespace MipKit.Cli.Terminal;

internal static class StandardOutput
{
    private static InterruptibleStream? redirected;

    /// <summary>A signal has ended the wait for a reader, and the rest of the results was dropped.</summary>
    public static bool IsCutShort => redirected?.IsCutShort == true;

    /// <summary>Keeps a full pipe, on standard output or error, from holding up an interrupted command.</summary>
    public static void YieldTo(CancellationToken interruption)
    {
        static StreamWriter Writer(Stream stream) => new(stream, Console.OutputEncoding) { AutoFlush = true };
        if (Console.IsOutputRedirected)
        {
            redirected = new(Console.OpenStandardOutput(), descriptor: 1, interruption);
            Console.SetOut(Writer(redirected));
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(Writer(new InterruptibleStream(Console.OpenStandardError(), descriptor: 2, interruption)));
        }
    }

    public static Stream Open() => redirected ?? Console.OpenStandardOutput();

    public static void Json(Action<Utf8JsonWriter> write)
    {
        using Stream output = Open();
        Json(output, write);
    }

    public static void Json(Stream output, Action<Utf8JsonWriter> write)
    {
        using (
            Utf8JsonWriter json = new(
                output,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            write(json);
        }

        output.WriteByte((byte)'\n');
    }

    /// <summary>Prints one object with the members that <paramref name="write"/> supplies.</summary>
    public static void Object(Action<Utf8JsonWriter> write) =>
        Json(json =>
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        });

    /// <summary>Rows in aligned columns, or as JSON objects keyed by the headings.</summary>
    public static void Table(string[] headings, IEnumerable<string?[]> rows, bool asJson = false)
    {
        if (asJson)
        {
            Json(json => json.WriteObjects(rows, row =>
                {
                    foreach ((string heading, string? cell) in headings.Zip(row))
                    {
                        json.WriteString(heading, cell);
                    }
                }));
            return;
        }

        Console.Out.Write(Columns(headings, rows));
    }

    public static string Columns(string[] headings, IEnumerable<string?[]> rows)
    {
        List<string[]> lines =
        [
            .. rows.Prepend(headings)
                .Select(row => row.Select(cell => Messages.Printable(cell ?? "").ReplaceLineEndings(" ")).ToArray()),
        ];
        int[] widths = [.. headings.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Concat(
            lines.Select(line =>
                string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n"
            )
        );
    }
}

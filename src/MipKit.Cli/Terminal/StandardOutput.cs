using System.Text.Encodings.Web;
using System.Text.Json;

namespace MipKit.Cli.Terminal;

/// <summary>Results on standard output.</summary>
internal static class StandardOutput
{
    public static void Json(Action<Utf8JsonWriter> write)
    {
        using Stream output = Console.OpenStandardOutput();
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

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>Rows in aligned columns, or as JSON objects keyed by the headings.</summary>
    public static void Table(string[] headings, IEnumerable<string?[]> rows, bool asJson = false)
    {
        if (asJson)
        {
            Json(json => WriteObjects(json, headings, rows));
            return;
        }

        List<string[]> lines =
        [
            .. rows.Prepend(headings)
                .Select(row => row.Select(cell => Messages.Printable(cell ?? "").ReplaceLineEndings(" ")).ToArray()),
        ];
        int[] widths = [.. headings.Select((_, column) => lines.Max(line => line[column].Length))];
        Console.Out.Write(
            string.Concat(
                lines.Select(line =>
                    string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n"
                )
            )
        );
    }

    private static void WriteObjects(Utf8JsonWriter json, string[] headings, IEnumerable<string?[]> rows)
    {
        json.WriteStartArray();
        foreach (string?[] row in rows)
        {
            json.WriteStartObject();
            foreach ((string heading, string? cell) in headings.Zip(row))
            {
                json.WriteString(heading, cell);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

using System.Text;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>A table's text, read afresh for each pass over it, so that it is never in memory as a whole.</summary>
internal sealed class TableText
{
    private const int BlockLength = 16 << 10;
    private const char DosEndOfFile = '\x1A';
    private readonly string path;
    private readonly byte[]? held;
    private readonly int markLength;
    private readonly Encoding encoding;

    public TableText(string path, long mostBytes)
    {
        this.path = path;

        // A pipe tells no length, and can be read only once. Reading is also what refuses an absent or too large file.
        FileInfo file = new(RealPath.Of(path));
        if (!file.Exists || file.Length == 0 || file.Length > mostBytes)
        {
            held = TextFile.ReadBytes(path, mostBytes);
        }

        using Stream stream = Open();
        byte[] start = new byte[BlockLength];
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        (Encoding? wide, markLength) = TextFile.Recognise(start.AsSpan(0, count));
        encoding = wide ?? TextFile.NarrowEncoding(IsUtf8());
    }

    /// <summary>Some whole lines at a time, each ending in '\n', and last what follows the last '\n'.</summary>
    public IEnumerable<string> Blocks()
    {
        using StreamReader reader = Reader(encoding);
        char[] buffer = new char[BlockLength];
        StringBuilder block = new();
        for (int count; (count = reader.Read(buffer)) > 0; )
        {
            if (buffer[count - 1] == '\r' && reader.Peek() == '\n')
            {
                reader.Read();
            }

            string text = new string(buffer, 0, count).Replace("\r\n", "\n").Replace('\r', '\n');
            int end = text.LastIndexOf('\n') + 1;
            if (end > 0)
            {
                yield return block.Append(text.AsSpan(0, end)).ToString();
                block.Clear();
            }

            block.Append(text.AsSpan(end));
        }

        yield return block.ToString().TrimEnd(DosEndOfFile);
    }

    private Stream Open() => held is null ? TextFile.Open(path) : new MemoryStream(held);

    private StreamReader Reader(Encoding decoding)
    {
        Stream stream = Open();
        stream.Position = markLength;
        return new(stream, decoding, detectEncodingFromByteOrderMarks: false, BlockLength);
    }

    private bool IsUtf8()
    {
        using StreamReader reader = Reader(new UTF8Encoding(false, throwOnInvalidBytes: true));
        char[] buffer = new char[BlockLength];
        try
        {
            while (reader.Read(buffer) > 0)
            {
                // Decoding is the test.
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}

/// <summary>Blocks of text as one text, for the CSV parser, which reads by spans.</summary>
internal sealed class BlockReader(IEnumerator<string> blocks) : TextReader
{
    private ReadOnlyMemory<char> rest;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (rest.IsEmpty && blocks.MoveNext())
        {
            rest = blocks.Current.AsMemory();
        }

        int count = Math.Min(buffer.Length, rest.Length);
        rest.Span[..count].CopyTo(buffer);
        rest = rest[count..];
        return count;
    }
}

using System.Text;
using System.Text.Unicode;

namespace MipKit.Support;

/// <summary>Reads text in UTF-8, UTF-16 or Windows-1252, with or without a byte order mark.</summary>
internal static class TextFile
{
    public static string Read(string path, long mostBytes) => Decode(ReadBytes(path, mostBytes));

    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, error);
        }
    }

    public static byte[] ReadBytes(string path, long mostBytes)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            using MemoryStream bytes = new(stream.CanSeek && stream.Length <= mostBytes ? (int)stream.Length : 0);
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = stream.Read(buffer)) > 0; )
            {
                // A pipe or a device does not tell its length.
                if (Math.Max(stream.CanSeek ? stream.Length : 0, bytes.Length + read) > mostBytes)
                {
                    throw new MipKitException(
                        $"{path}: the file is larger than the limit of {mostBytes >> 20} MiB for its kind. "
                            + "Check that it is the file you meant."
                    );
                }

                bytes.Write(buffer, 0, read);
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, error);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        (Encoding? wide, int markLength) = Recognise(bytes);
        return wide?.GetString(bytes[markLength..]) ?? DecodeNarrow(bytes[markLength..]);
    }

    /// <summary>UTF-16 or UTF-32 where the first bytes show it, and the length of the byte order mark.</summary>
    public static (Encoding? Wide, int MarkLength) Recognise(ReadOnlySpan<byte> start)
    {
        int skipped = 0;
        while (start[skipped..].StartsWith(Encoding.UTF8.Preamble))
        {
            skipped += Encoding.UTF8.Preamble.Length;
        }

        return start[skipped..] switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, byteOrderMark: false), skipped + 4),
            [0xFF, 0xFE, ..] => (Utf16(bigEndian: false), skipped + 2),
            [0xFE, 0xFF, ..] => (Utf16(bigEndian: true), skipped + 2),
            [not 0, 0, _, 0, ..] => (Utf16(bigEndian: false), skipped),
            [0, not 0, 0, _, ..] => (Utf16(bigEndian: true), skipped),
            _ => (null, skipped),
        };
    }

    /// <summary>UTF-8 where the bytes are valid UTF-8, else Windows-1252.</summary>
    public static string DecodeNarrow(ReadOnlySpan<byte> bytes) => NarrowEncoding(Utf8.IsValid(bytes)).GetString(bytes);

    public static Encoding NarrowEncoding(bool isUtf8) =>
        isUtf8 ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false);

    private static SetupException Unreadable(string path, Exception error)
    {
        string cause =
            Directory.Exists(path) ? "it is a folder"
            : File.Exists(path) ? error.Message.TrimEnd('.')
            : "there is no such file";
        return new($"{path}: cannot be read: {cause}.", error);
    }
}

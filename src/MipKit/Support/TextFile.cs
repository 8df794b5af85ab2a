using System.Text;
using System.Text.Unicode;

namespace MipKit.Support;

/// <summary>Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, with or without a byte order mark.</summary>
internal static class TextFile
{
    public static string Read(string path, long mostBytes) => Decode(ReadBytes(path, mostBytes));

    public static byte[] ReadBytes(string path, long mostBytes)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            using MemoryStream bytes = new();
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = stream.Read(buffer)) > 0;)
            {
                // A pipe or a device does not tell its length.
                if (Math.Max(stream.CanSeek ? stream.Length : 0, bytes.Length + read) > mostBytes)
                {
                    throw new MipKitException($"{path}: the file is larger than the limit of {mostBytes >> 20} MiB for its kind. Check that it is the file you meant.");
                }

                bytes.Write(buffer, 0, read);
            }

            return bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file";
            throw new SetupException($"{path}: cannot be read: {cause}.", error);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Decode(bytes[3..]),
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes[4..]),
        [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),
        [not 0, 0, _, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ => DecodeNarrow(bytes),
    };

    /// <summary>UTF-8 where the bytes are valid UTF-8, else Windows-1252.</summary>
    public static string DecodeNarrow(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes);
}

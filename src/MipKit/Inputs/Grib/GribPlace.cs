using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace MipKit.Inputs.Grib;

internal readonly record struct ByteRange(long Offset, int Length)
{
    public long End => Offset + Length;
}

/// <summary>Where the bytes of one field lie.</summary>
/// <param name="Number">Counted from 1, as <c>grib_ls</c> counts.</param>
/// <param name="Header">The sections before the values. A multi-field message shares some among its fields.</param>
/// <param name="Data">The section of the packed values.</param>
internal sealed record GribPlace(string Path, int Number, ByteRange[] Header, ByteRange Data)
{
    /// <summary>The data section starts with a description of its packing, which is shorter than this.</summary>
    private const int DataHeadLength = 512;

    public static ReadOnlySpan<byte> EndMark => "7777"u8;

    /// <summary>That of a message which holds only this field.</summary>
    public int Length => Header.Sum(range => range.Length) + Data.Length + EndMark.Length;

    /// <summary>
    /// Puts together a message that holds only this field, since ecCodes' own way is not safe for threads.
    /// </summary>
    public void Read(Span<byte> message, bool withValues)
    {
        try
        {
            using SafeFileHandle file = File.OpenHandle(Path, share: FileShare.ReadWrite | FileShare.Delete);
            int done = 0;
            foreach (ByteRange range in Header)
            {
                ReadExactly(file, range.Offset, message.Slice(done, range.Length));
                done += range.Length;
            }

            ReadExactly(
                file,
                Data.Offset,
                message.Slice(done, withValues ? Data.Length : Math.Min(Data.Length, DataHeadLength))
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new MipKitException($"{Path}: message {Number} cannot be read: {error.Message}", error);
        }

        EndMark.CopyTo(message[(Length - EndMark.Length)..]);
        if (message[7] == 2)
        {
            BinaryPrimitives.WriteInt64BigEndian(message[8..], Length);
        }
    }

    public MipKitException Damaged(string fault) =>
        new($"{Path}: message {Number} is damaged: {fault}. Copy or make the file again.");

    public override string ToString() => $"message {Number} of {Path}";

    private static void ReadExactly(SafeFileHandle file, long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int count = RandomAccess.Read(file, bytes, offset);
            bytes = count > 0 ? bytes[count..] : throw new EndOfStreamException("the file has become shorter.");
            offset += count;
        }
    }
}

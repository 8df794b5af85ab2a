using System.IO.Compression;

namespace MipKit.NetCdf.Deflating;

/// <summary>Has zlib judge what our own coder made.</summary>
internal static unsafe class InflateCheck
{
    private const int BlockBytes = 1 << 16;

    /// <summary>True when the stream is whole, has the right checksum and inflates to exactly the original.</summary>
    public static bool Passes(ReadOnlySpan<byte> deflated, ReadOnlySpan<byte> original)
    {
        byte[] block = new byte[Math.Min(BlockBytes, original.Length + 1)];
        fixed (byte* first = deflated)
        {
            using Source source = new(first, deflated.Length);
            using ZLibStream zlib = new(source, CompressionMode.Decompress);
            try
            {
                for (int length = zlib.Read(block); length > 0; length = zlib.Read(block))
                {
                    if (!original.StartsWith(block.AsSpan(0, length)))
                    {
                        return false;
                    }

                    original = original[length..];
                }
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                return false;
            }

            return original.IsEmpty && !source.RanOut;
        }
    }

    /// <summary>.NET takes a stream that is cut short for a whole one. Only then does it ask for more.</summary>
    private sealed class Source(byte* first, int length) : UnmanagedMemoryStream(first, length)
    {
        public bool RanOut { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            RanOut |= read == 0;
            return read;
        }
    }
}

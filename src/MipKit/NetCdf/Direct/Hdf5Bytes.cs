using System.Buffers.Binary;
using System.Numerics;
using Microsoft.Win32.SafeHandles;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

internal sealed class Hdf5Bytes(SafeFileHandle file, ScratchBuffer window) : IDisposable
{
    public const int ChecksumSize = 4;

    private const int WindowBytes = 8192,
        MostStructureBytes = 1 << 22,
        MostMetadataBytes = 1 << 26;

    private long windowStart,
        windowEnd,
        metadataBytes;

    /// <summary>Valid until the next read. Neighbouring small reads share one system call.</summary>
    public Span<byte> Peek(long address, int length)
    {
        Expect(address >= 0 && length >= 0);
        if (address < windowStart || address + length > windowEnd)
        {
            (windowStart, windowEnd) = (
                address,
                address + RandomAccess.Read(file, window.Take(Math.Max(length, WindowBytes)), address)
            );
            Expect(address + length <= windowEnd);
        }

        return window.Bytes.AsSpan((int)(address - windowStart), length);
    }

    public void Read(long address, Span<byte> target) =>
        Expect(address >= 0 && RandomAccess.Read(file, target, address) == target.Length);

    /// <summary>A copy of a structure. The total is bounded, so that a ring of references comes to an end.</summary>
    public byte[] Structure(long address, long length)
    {
        Expect(length is >= 0 and <= MostStructureBytes && (metadataBytes += length) <= MostMetadataBytes);
        return Peek(address, (int)length).ToArray();
    }

    /// <summary>A structure whose checksum follows it.</summary>
    public ReadOnlyMemory<byte> Checked(long address, long length)
    {
        byte[] bytes = Structure(address, length + ChecksumSize);
        Expect(
            length > 0
                && Checksum(bytes.AsSpan(0, (int)length))
                    == BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan((int)length))
        );
        return bytes.AsMemory(0, (int)length);
    }

    /// <summary>Jenkins's lookup3 hash, with which HDF5 guards its metadata.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        unchecked
        {
            uint a = 0xDEADBEEF + (uint)bytes.Length;
            uint b = a;
            uint c = a;
            for (; bytes.Length > 12; bytes = bytes[12..])
            {
                (a, b, c) = (a + Word(bytes, 0), b + Word(bytes, 4), c + Word(bytes, 8));
                (a, c) = ((a - c) ^ BitOperations.RotateLeft(c, 4), c + b);
                (b, a) = ((b - a) ^ BitOperations.RotateLeft(a, 6), a + c);
                (c, b) = ((c - b) ^ BitOperations.RotateLeft(b, 8), b + a);
                (a, c) = ((a - c) ^ BitOperations.RotateLeft(c, 16), c + b);
                (b, a) = ((b - a) ^ BitOperations.RotateLeft(a, 19), a + c);
                (c, b) = ((c - b) ^ BitOperations.RotateLeft(b, 4), b + a);
            }

            Span<byte> last = stackalloc byte[12];
            bytes.CopyTo(last);
            (a, b, c) = (a + Word(last, 0), b + Word(last, 4), c + Word(last, 8));
            c = (c ^ b) - BitOperations.RotateLeft(b, 14);
            a = (a ^ c) - BitOperations.RotateLeft(c, 11);
            b = (b ^ a) - BitOperations.RotateLeft(a, 25);
            c = (c ^ b) - BitOperations.RotateLeft(b, 16);
            a = (a ^ c) - BitOperations.RotateLeft(c, 4);
            b = (b ^ a) - BitOperations.RotateLeft(a, 14);
            return (c ^ b) - BitOperations.RotateLeft(b, 24);
        }
    }

    public void Dispose() => file.Dispose();

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);
}

using System.Buffers.Binary;

namespace MipKit.NetCdf.Direct;

/// <summary>Reads the little-endian fields of an HDF5 structure in turn.</summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> bytes)
{
    /// <summary>What an address or a length with all bits set reads as: no address, or no limit.</summary>
    public const long Undefined = -1;

    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    /// <exception cref="InvalidDataException">The structure is damaged, or of a kind left to netCDF-C.</exception>
    public static void Expect(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    public ReadOnlySpan<byte> Take(long count)
    {
        Expect(count >= 0 && count <= Rest.Length);
        ReadOnlySpan<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    public void Signature(scoped ReadOnlySpan<byte> signature) =>
        Expect(Take(signature.Length).SequenceEqual(signature));

    public int Byte() => Take(1)[0];

    public int Short() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public long Word() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public long Long() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    public long Number(int size)
    {
        Span<byte> padded = stackalloc byte[8];
        Expect(size <= padded.Length);
        Take(size).CopyTo(padded);
        return BinaryPrimitives.ReadInt64LittleEndian(padded);
    }
}

using System.Buffers.Binary;

namespace MipKit.NetCdf.Deflating;

/// <summary>Bits with their number, the first in the lowest place.</summary>
internal readonly record struct Bits(uint Value, int Count)
{
    public Bits Then(Bits next) => new(Value | (next.Value << Count), Count + next.Count);
}

/// <summary>Packs bits into bytes, lowest first. The target needs eight bytes to spare.</summary>
internal ref struct BitWriter(Span<byte> target)
{
    private readonly Span<byte> target = target;
    private ulong pending;
    private int pendingBits,
        length;

    public void Write(Bits bits) => Write(bits.Value, bits.Count);

    /// <summary>Writes up to 56 bits.</summary>
    public void Write(ulong value, int count)
    {
        unchecked
        {
            pending |= value << pendingBits;
            pendingBits += count;
            BinaryPrimitives.WriteUInt64LittleEndian(target.Slice(length, sizeof(ulong)), pending);
            length += pendingBits >> 3;
            pending >>= pendingBits & ~7;
            pendingBits &= 7;
        }
    }

    public void PadToByte() => Write(0, -pendingBits & 7);

    /// <summary>Hands over the whole bytes, and keeps the bits that are left.</summary>
    public void Drain(Stream output)
    {
        output.Write(target[..length]);
        length = 0;
    }
}

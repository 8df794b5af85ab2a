using System.Runtime.InteropServices;

namespace MipKit.NetCdf;

/// <summary>Working memory that one thread uses again and again, and that grows when asked for more.</summary>
internal sealed class ScratchBuffer
{
    public const int LargestSpare = 8 << 20;

    private const int MostSpares = 8;

    // The system must clear each page of a new buffer, which for a small file takes a tenth of the time.
    private static readonly List<byte[]> Spares = [];

    public byte[] Bytes { get; private set; } = [];

    /// <summary>That many bytes, with arbitrary content.</summary>
    public Span<byte> Take(int bytes)
    {
        if (Bytes.Length < bytes)
        {
            // Growing by an eighth spares a new array for each slightly larger chunk.
            Bytes = Spare(bytes)
                ?? GC.AllocateUninitializedArray<byte>(
                    Bytes.Length == 0 ? bytes : (int)Math.Min(Array.MaxLength, bytes + (bytes / 8L))
                );
        }

        return Bytes.AsSpan(0, bytes);
    }

    public Span<T> Take<T>(int count)
        where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(Take(count * System.Runtime.CompilerServices.Unsafe.SizeOf<T>()));

    /// <summary>Hands its memory to the buffers of the next file.</summary>
    public void Release()
    {
        lock (Spares)
        {
            if (Bytes.Length is > 0 and <= LargestSpare)
            {
                Spares.Add(Bytes);
                Spares.RemoveRange(0, Math.Max(0, Spares.Count - MostSpares));
            }
        }

        Bytes = [];
    }

    private static byte[]? Spare(int bytes)
    {
        lock (Spares)
        {
            byte[]? spare = Spares
                .Where(each => each.Length >= bytes && each.Length / 2 < bytes)
                .MinBy(each => each.Length);
            return spare is not null && Spares.Remove(spare) ? spare : null;
        }
    }
}

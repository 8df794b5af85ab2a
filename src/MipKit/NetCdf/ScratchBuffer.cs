using System.Runtime.InteropServices;

namespace MipKit.NetCdf;

/// <summary>Working memory that one thread uses again and again, and that grows when asked for more.</summary>
internal sealed class ScratchBuffer
{
    public byte[] Bytes { get; private set; } = [];

    /// <summary>That many bytes, with arbitrary content.</summary>
    public Span<byte> Take(int bytes)
    {
        if (Bytes.Length < bytes)
        {
            // Growing by an eighth spares a new array for each slightly larger chunk.
            Bytes = GC.AllocateUninitializedArray<byte>(
                Bytes.Length == 0 ? bytes : (int)Math.Min(Array.MaxLength, bytes + (bytes / 8L))
            );
        }

        return Bytes.AsSpan(0, bytes);
    }

    public Span<T> Take<T>(int count)
        where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(Take(count * System.Runtime.CompilerServices.Unsafe.SizeOf<T>()));
}

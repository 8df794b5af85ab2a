using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>A datatype message (IV.A.2.d) as netCDF sees it.</summary>
/// <param name="Type"><see cref="NcType.Other"/> for any but netCDF's own types.</param>
/// <param name="Size">The bytes of one value.</param>
internal readonly record struct StoredType(NcType Type, int Size, bool IsBigEndian)
{
    private const int Integer = 0,
        Floating = 1,
        Text = 3,
        VariableLength = 9;

    public static StoredType Parse(ReadOnlySpan<byte> message)
    {
        ByteCursor cursor = new(message);
        (int kind, long bits, long size) = (cursor.Byte() & 0x0F, cursor.Number(3), cursor.Word());
        bool isSigned = (bits & 0x08) != 0;
        bool usesAllBits = kind is Integer or Floating && cursor.Short() == 0 && cursor.Short() == 8 * size;
        NcType type = (kind, size) switch
        {
            (Integer, 1) when usesAllBits => isSigned ? NcType.Byte : NcType.UByte,
            (Integer, 2) when usesAllBits => isSigned ? NcType.Short : NcType.UShort,
            (Integer, 4) when usesAllBits => isSigned ? NcType.Int : NcType.UInt,
            (Integer, 8) when usesAllBits => isSigned ? NcType.Int64 : NcType.UInt64,
            (Floating, 4) when usesAllBits && cursor.Rest.StartsWith<byte>([23, 8, 0, 23]) => NcType.Float,
            (Floating, 8) when usesAllBits && cursor.Rest.StartsWith<byte>([52, 11, 0, 52]) => NcType.Double,
            (Text, _) => NcType.Char,
            (VariableLength, GlobalHeap.ReferenceSize) when (bits & 0x0F) == 1 => NcType.String,
            _ => NcType.Other,
        };
        return new(type, (int)size, (bits & 1) != 0);
    }

    /// <summary>Widens stored numbers, which may be swapped in place for it.</summary>
    public void ToNumbers(Span<byte> stored, Span<double> numbers)
    {
        Expect(stored.Length == (long)numbers.Length * Size);
        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            ByteShuffle.ReverseEndianness(stored, Size);
        }

        _ = Type switch
        {
            NcType.Double => Widen<double>(stored, numbers),
            NcType.Float => Widen<float>(stored, numbers),
            NcType.Byte => Widen<sbyte>(stored, numbers),
            NcType.UByte => Widen<byte>(stored, numbers),
            NcType.Short => Widen<short>(stored, numbers),
            NcType.UShort => Widen<ushort>(stored, numbers),
            NcType.Int => Widen<int>(stored, numbers),
            NcType.UInt => Widen<uint>(stored, numbers),
            NcType.Int64 => Widen<long>(stored, numbers),
            NcType.UInt64 => Widen<ulong>(stored, numbers),
            _ => throw new InvalidDataException(),
        };
    }

    private static int Widen<T>(ReadOnlySpan<byte> stored, Span<double> numbers)
        where T : unmanaged, INumberBase<T>
    {
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(stored), numbers);
        return numbers.Length;
    }
}

/// <summary>A dataspace message (IV.A.2.b).</summary>
/// <param name="Shape">Empty for a scalar.</param>
/// <param name="IsNull">It holds no value, not even a scalar.</param>
/// <param name="IsUnlimited">Its first dimension can grow without limit.</param>
internal readonly record struct StoredSpace(long[] Shape, bool IsNull, bool IsUnlimited)
{
    private const int HasLimits = 1,
        Null = 2;

    public static StoredSpace Parse(ReadOnlySpan<byte> message)
    {
        ByteCursor cursor = new(message);
        (int version, int rank, int flags, int kind) = (cursor.Byte(), cursor.Byte(), cursor.Byte(), cursor.Byte());
        Expect(version is 1 or 2);
        cursor.Take(version == 1 ? 4 : 0);
        long[] shape = new long[rank];
        for (int axis = 0; axis < rank; axis++)
        {
            Expect((shape[axis] = cursor.Long()) >= 0);
        }

        return new(
            shape,
            version == 2 && kind == Null,
            rank > 0 && (flags & HasLimits) != 0 && cursor.Long() == Undefined
        );
    }
}

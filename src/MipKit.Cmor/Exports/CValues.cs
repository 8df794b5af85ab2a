using System.Runtime.InteropServices;
using System.Text;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Cmor.Exports;

/// <summary>How the Python package and the Fortran module give an array with its shape.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ShapedArray
{
    private const int MostDimensions = 15;

    public nint Data;
    public int Type;
    public int IsFortran;
    public long Rank;
    public fixed long Shape[MostDimensions];

    public static CallerArray Read(ShapedArray* array)
    {
        if (array is null || array->Type == 0)
        {
            return default;
        }

        long[] shape = new ReadOnlySpan<long>(array->Shape, (int)array->Rank).ToArray();
        if (array->IsFortran != 0)
        {
            Array.Reverse(shape);
        }

        return new(array->Data, (char)array->Type, shape, IsFortran: array->IsFortran != 0);
    }
}

/// <summary>Texts and numbers as C passes them.</summary>
internal static unsafe class CValues
{
    /// <summary>CMOR_MAX_STRING: the room that a caller has for a text, with its final zero.</summary>
    public const int MostBytes = 1024;

    /// <summary>Null for a null pointer or a blank text.</summary>
    public static string? Optional(byte* text) => Marshal.PtrToStringUTF8((nint)text).NullIfBlank()?.Trim();

    public static string Required(byte* text, string what) =>
        Optional(text) ?? throw new MipKitException($"{what} is empty. Give it.");

    /// <summary>Texts that start so many bytes apart.</summary>
    public static string[] Rows(byte* first, int count, int width) =>
        [.. Enumerable.Range(0, count).Select(row => Optional(first + (row * width)) ?? "")];

    public static ReadOnlySpan<int> Ids(int* ids, int count) =>
        count < 0 || (count > 0 && ids is null)
            ? throw new MipKitException("The axis ids are absent. Give them, and how many they are.")
            : new(ids, count);

    public static NcAttribute Attribute(byte* name, byte type, void* value)
    {
        string key = Required(name, "The attribute's name");
        if (type == 'c' || value is null)
        {
            return NcAttribute.Of(key, Optional((byte*)value) ?? "");
        }

        NcType stored = type switch
        {
            (byte)'f' => NcType.Float,
            (byte)'d' => NcType.Double,
            _ => NcType.Int,
        };
        return NcAttribute.Of(key, stored, new CallerArray((nint)value, (char)type).First(1, key));
    }

    public static byte TypeOf(NcAttribute attribute) =>
        attribute.Type switch
        {
            NcType.Char => (byte)'c',
            NcType.Float => (byte)'f',
            NcType.Double => (byte)'d',
            _ => (byte)'i',
        };

    public static void Put(NcAttribute attribute, void* target)
    {
        switch (attribute.Type)
        {
            case NcType.Char:
                Put(attribute.Text!, (byte*)target);
                break;
            case NcType.Float:
                *(float*)target = (float)attribute.Numbers[0];
                break;
            case NcType.Double:
                *(double*)target = attribute.Numbers[0];
                break;
            default:
                *(int*)target = (int)attribute.Numbers[0];
                break;
        }
    }

    /// <summary>Writes a text where the caller has room for one, unless the pointer is null.</summary>
    public static void Put(string text, byte* target)
    {
        if (target is not null)
        {
            Span<byte> room = new(target, MostBytes - 1);
            System.Text.Unicode.Utf8.FromUtf16(text, room, out _, out int written);
            target[written] = 0;
        }
    }
}

/// <summary>Memory that a caller may read until the same function is called again.</summary>
internal sealed unsafe class LentMemory
{
    private void* block;

    public byte* Text(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        byte* copy = Zeros<byte>(bytes.Length + 1);
        bytes.CopyTo(new Span<byte>(copy, bytes.Length));
        return copy;
    }

    public T* Zeros<T>(int count)
        where T : unmanaged
    {
        NativeMemory.Free(block);
        return (T*)(block = NativeMemory.AllocZeroed((nuint)count, (nuint)sizeof(T)));
    }
}

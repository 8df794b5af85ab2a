using System.Numerics;
using System.Numerics.Tensors;
using MipKit.NetCdf;

namespace MipKit.Cmor;

/// <summary>An array in the caller's memory, which is valid until the call returns.</summary>
/// <param name="Type">CMOR's letter: f, d, i or l.</param>
/// <param name="Shape">Slowest first. Null from C, where a pointer has no shape.</param>
/// <param name="IsFortran">The values may then fill only the first corner of the array.</param>
internal readonly unsafe record struct CallerArray(nint Data, char Type, long[]? Shape = null, bool IsFortran = false)
{
    public bool IsAbsent => Data == 0;

    public long? Length => Shape is null ? null : Boxes.Length(Shape);

    private int Size =>
        Type switch
        {
            'f' or 'i' => 4,
            'd' or 'l' => 8,
            _ => throw new MipKitException($"'{Type}' is no type of numbers. Give 'f', 'd', 'i' or 'l'."),
        };

    /// <summary>The first so many values, whatever the shape.</summary>
    public double[] First(long count, string what)
    {
        if (count > Length)
        {
            throw new MipKitException($"{what} has {Length} values, but needs {count}. Check its length.");
        }

        double[] numbers = new double[count];
        Convert<double>(0, numbers);
        return numbers;
    }

    /// <summary>Whether these bounds of so many values are pairs, and not the edges between the cells.</summary>
    public bool HoldsPairs(long count, string what) =>
        Shape switch
        {
            null => false,
            [var pairs, 2] when pairs == count || (IsFortran && pairs > count) => true,
            [var edges] when edges == count + 1 || (IsFortran && edges > count) => false,
            [var ends] when ends == 2 * count => true,
            _ => throw new MipKitException(
                $"{what} has the shape {Show(Shape)}, but there are {count} values. "
                    + $"Give {count + 1} edges, or the shape {Show([count, 2])}."
            ),
        };

    /// <summary>The values of an array that must have that shape.</summary>
    public double[] Numbers(long[] shape, string what)
    {
        double[] numbers = new double[Boxes.Length(shape)];
        Gather<double>(0, shape, StridesAs(shape) ?? throw Misfit(shape, what), numbers);
        return numbers;
    }

    /// <summary>The strides, in values, that read the array as one of that shape; null if it is none.</summary>
    public long[]? StridesAs(long[] shape)
    {
        if (Shape is not null && IsFortran && CornerStrides(shape) is { } corner)
        {
            return corner;
        }

        // A Fortran program may keep its values at the start of one long work array.
        bool isWorkArray = IsFortran && Shape is [var room] && room >= Boxes.Length(shape);
        return Shape is null || isWorkArray || IsReshaped(Shape, shape) ? Boxes.Strides(shape) : null;
    }

    public MipKitException Misfit(long[] shape, string what) =>
        new(
            $"{what} has the shape {Show(Shape!)}, but its axes give {Show(shape)}. "
                + "List the axes in the order of the array's dimensions, and give ntimes_passed for part of the steps."
        );

    /// <summary>The values themselves, where they are of that type.</summary>
    public ReadOnlySpan<T> Lend<T>(long first, int count)
        where T : unmanaged => new((T*)Data + first, count);

    /// <summary>Copies a box of values, in order and converted.</summary>
    public void Gather<T>(long first, long[] shape, long[] strides, Span<T> target)
        where T : unmanaged, INumber<T>
    {
        int outer = shape.Length;
        long run = 1;
        while (outer > 0 && (shape[outer - 1] == 1 || strides[outer - 1] == run))
        {
            run *= shape[--outer];
        }

        Span<long> index = stackalloc long[outer];
        do
        {
            Convert(first + Boxes.Offset(index, strides), target[..(int)run]);
            target = target[(int)run..];
        } while (Boxes.Advance(index, shape));
    }

    // One shape may join neighbouring dimensions of the other, as a flat array does, but not exchange them.
    private static bool IsReshaped(long[] given, long[] wanted)
    {
        static HashSet<long> Blocks(long[] shape) => [.. Boxes.Strides(shape), Boxes.Length(shape), 1];
        return Boxes.Length(given) == Boxes.Length(wanted)
            && (Blocks(given).IsSubsetOf(Blocks(wanted)) || Blocks(given).IsSupersetOf(Blocks(wanted)));
    }

    private string Show(IEnumerable<long> shape) => $"({string.Join(", ", IsFortran ? shape.Reverse() : shape)})";

    // The array may lack dimensions of length one, or have further ones.
    private long[]? CornerStrides(long[] shape)
    {
        long[] own = Boxes.Strides(Shape);
        long[] strides = new long[shape.Length];
        int lacking = shape.Length - Shape!.Length;
        int at = Shape.Length - 1;
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            if (shape[axis] == 1 && lacking > 0 && (at < 0 || Shape[at] != 1))
            {
                lacking--;
            }
            else if (at >= 0 && Shape[at] >= shape[axis])
            {
                strides[axis] = own[at--];
            }
            else
            {
                return null;
            }
        }

        return at < 0 ? strides : null;
    }

    private void Convert<T>(long first, Span<T> target)
        where T : unmanaged, INumber<T>
    {
        switch (Type, Size)
        {
            case ('f', _):
                TensorPrimitives.ConvertTruncating(Lend<float>(first, target.Length), target);
                break;
            case ('d', _):
                TensorPrimitives.ConvertTruncating(Lend<double>(first, target.Length), target);
                break;
            case (_, sizeof(int)):
                TensorPrimitives.ConvertTruncating(Lend<int>(first, target.Length), target);
                break;
            default:
                TensorPrimitives.ConvertTruncating(Lend<long>(first, target.Length), target);
                break;
        }
    }
}

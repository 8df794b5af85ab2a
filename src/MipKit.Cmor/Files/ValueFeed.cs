using System.Numerics;
using System.Runtime.InteropServices;
using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using MipKit.Writing;

namespace MipKit.Cmor.Files;

/// <summary>The library's writer, whatever the type of its values.</summary>
internal interface IValueFeed : IDisposable
{
    /// <summary>Appends so many steps of an array, to the field or to the term of that name.</summary>
    /// <param name="strides">Of each of the dimensions, in the array.</param>
    void Append(string name, CallerArray values, Dimensions dimensions, long[] strides, int steps);

    /// <summary>Appends steps of the field in which every value is missing.</summary>
    void AppendMissing(int steps);

    string Complete();
}

/// <summary>Hands a caller's arrays to the writer. One of the writer's type and order is not copied here.</summary>
internal sealed class ValueFeed<T>(VariableWriter<T> writer, Variable variable) : IValueFeed
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly char OwnType = typeof(T) == typeof(float) ? 'f' : 'd';

    private T[] buffer = [];

    public void Append(string name, CallerArray values, Dimensions dimensions, long[] strides, int steps)
    {
        long[] shape = dimensions.Shape(1);
        int length = (int)Boxes.Length(shape);
        long stride = dimensions.Time is null
            ? length
            : strides[dimensions.Axes.ToList().FindIndex(axis => axis.IsTime)];
        long[] dense = Boxes.Strides(shape);
        bool isInOrder = Enumerable
            .Range(0, shape.Length)
            .All(axis => shape[axis] == 1 || strides[axis] == dense[axis]);
        bool isLent = isInOrder && values.Type == OwnType;
        int most = isLent && stride == length ? int.MaxValue / length : 1;
        for (int done = 0, count; done < steps; done += count)
        {
            count = Math.Min(most, steps - done);
            if (isLent && values.Lend<T>(done * stride, count * length) is var lent && !HasNearMisses(lent))
            {
                writer.AppendTo(name, lent);
                continue;
            }

            (most, count) = (1, 1);
            Span<T> step = Buffer(length);
            values.Gather(done * stride, shape, strides, step);
            MaskNearMisses(step);
            writer.AppendTo(name, step);
        }
    }

    public void AppendMissing(int steps)
    {
        Span<T> step = Buffer((int)Boxes.Length(variable.Dimensions.Shape(1)));
        step.Fill(T.NaN);
        for (int done = 0; done < steps; done++)
        {
            writer.AppendTo(AppendedInput.FieldName, step);
        }
    }

    public string Complete() => writer.Complete();

    public void Dispose() => writer.Dispose();

    private Span<T> Buffer(int length)
    {
        if (buffer.Length < length)
        {
            buffer = GC.AllocateUninitializedArray<T>(length);
        }

        return buffer.AsSpan(0, length);
    }

    private (T Marker, T Reach) Missing()
    {
        double marker = variable.MissingValue ?? double.NaN;
        return (T.CreateTruncating(marker), T.CreateTruncating(Math.Abs(marker * variable.Tolerance)));
    }

    // CMOR takes a value within the tolerance of the missing value as missing. The writer knows only the exact one.
    private bool HasNearMisses(ReadOnlySpan<T> values)
    {
        (T marker, T reach) = Missing();
        if (!(reach > T.Zero))
        {
            return false;
        }

        ReadOnlySpan<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        (Vector<T> markers, Vector<T> reaches, Vector<T> found) = (new(marker), new(reach), Vector<T>.Zero);
        foreach (Vector<T> vector in vectors)
        {
            found |= Vector.AndNot(
                Vector.LessThan(Vector.Abs(vector - markers), reaches),
                Vector.Equals(vector, markers)
            );
        }

        bool isFound = Vector.AsVectorByte(found) != Vector<byte>.Zero;
        foreach (T value in values[(vectors.Length * Vector<T>.Count)..])
        {
            isFound |= T.Abs(value - marker) < reach && value != marker;
        }

        return isFound;
    }

    private void MaskNearMisses(Span<T> values)
    {
        if (!HasNearMisses(values))
        {
            return;
        }

        (T marker, T reach) = Missing();
        foreach (ref T value in values)
        {
            value = T.Abs(value - marker) < reach ? T.NaN : value;
        }
    }
}

using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Data;

/// <summary>Each step's mean of the stored numbers, weighted by the cells' areas, from a scan's tiles.</summary>
internal sealed class AreaMeans
{
    private const int BlockValues = 2048;
    private readonly NcVariable field;
    private readonly int stepAxis;
    private readonly ValueEncoding masking;
    private readonly double[] areas;

    /// <summary>Each dimension's stride in the areas; 0 for one that is not horizontal.</summary>
    private readonly long[] strides;
    private readonly (double Sum, double Area)[] steps;

    /// <param name="stepAxis">The place of time among the field's dimensions; -1 where it has none.</param>
    /// <param name="masking">Turns what is missing or infinite into NaN.</param>
    public AreaMeans(CheckedFile file, int stepAxis, ValueEncoding masking)
    {
        (field, this.stepAxis, this.masking) = (file.Variable, stepAxis, masking);
        steps = new (double, double)[stepAxis < 0 ? 1 : field.Shape[stepAxis]];
        NcDimension? time = stepAxis < 0 ? null : field.Dimensions[stepAxis];
        (List<NcDimension> plane, areas) =
            CellAreas.Of(file) is { } known && !known.Plane.Contains(time!) ? known : ([], [1]);
        strides =
        [
            .. field.Dimensions.Select(dimension =>
                plane.IndexOf(dimension) is >= 0 and int place
                    ? plane.Skip(place + 1).Aggregate(1L, (stride, later) => stride * later.Length)
                    : 0
            ),
        ];
        string others = field
            .Dimensions.Except(plane)
            .Where(each => each != time && each.Length > 1)
            .Select(each => each.Name)
            .Listed();
        Description = (areas.Length > 1, others.Length > 0) switch
        {
            (true, true) => $"weighted by area, and unweighted over {others}",
            (true, false) => "weighted by area",
            (false, true) => $"unweighted over {others}",
            _ => "",
        };
    }

    /// <summary>How a mean is taken; empty where a step has one value.</summary>
    public string Description { get; }

    /// <summary>NaN for a step without a value.</summary>
    public double Of(int step) => steps[step].Sum / steps[step].Area;

    /// <summary>The sums of each step in a tile. Any thread may call it.</summary>
    public (double Sum, double Area)[] Sums(long[] start, long[] count, ReadOnlySpan<byte> raw)
    {
        var sums = new (double Sum, double Area)[stepAxis < 0 ? 1 : count[stepAxis]];
        int size = field.Type.Size();
        int last = count.Length - 1;
        int row = last < 0 || last == stepAxis ? 1 : (int)count[last];
        int stride = row == 1 ? 0 : (int)strides[last];
        Span<double> buffer = stackalloc double[BlockValues];
        for (int at = 0; at < raw.Length / size; )
        {
            Span<double> block = buffer[..Math.Min(BlockValues, row - (at % row))];
            masking.Decode(raw.Slice(at * size, block.Length * size), block);
            (int step, int cell) = Locate(at, start, count);
            (double sum, double area) = sums[step];
            foreach (double value in block)
            {
                if (!double.IsNaN(value))
                {
                    sum += value * areas[cell];
                    area += areas[cell];
                }

                cell += stride;
            }

            sums[step] = (sum, area);
            at += block.Length;
        }

        return sums;
    }

    public void Add(int firstStep, (double Sum, double Area)[] sums)
    {
        foreach ((int index, (double sum, double area)) in sums.Index())
        {
            steps[firstStep + index].Sum += sum;
            steps[firstStep + index].Area += area;
        }
    }

    /// <summary>A tile's value has this step within the tile, and this cell of the grid.</summary>
    private (int Step, int Cell) Locate(long at, long[] start, long[] count)
    {
        (long step, long cell) = (0, 0);
        for (int axis = count.Length - 1; axis >= 0; axis--)
        {
            (at, long index) = Math.DivRem(at, count[axis]);
            step = axis == stepAxis ? index : step;
            cell += (start[axis] + index) * strides[axis];
        }

        return ((int)step, (int)cell);
    }
}

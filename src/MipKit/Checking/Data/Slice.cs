using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Data;

/// <summary>A field's values on a plane, at one index of each other dimension.</summary>
/// <param name="Caption">The step and the level, with their values.</param>
/// <param name="Values">Unpacked, with NaN where they are missing.</param>
internal sealed record Slice(string Caption, double[] Values)
{
    private const int MostValues = 1 << 26,
        MostLevelsTried = 100;

    /// <summary>A level is worth drawing at once when this share of its cells rise above its least value.</summary>
    private const double EnoughRelief = 0.05;

    /// <summary>The level that shows most, of the first step that has values. Null where none has.</summary>
    /// <param name="fills">Stored numbers that mean a missing value, though the file does not say so.</param>
    public static Slice? Choose(
        CheckedFile file,
        List<NcDimension> plane,
        IEnumerable<int> steps,
        IReadOnlyList<double> fills
    )
    {
        NcVariable field = file.Variable;
        NcDimension? time = file.Identity.TimeVariable?.Dimensions is [var along] ? along : null;
        long[] count = [.. field.Dimensions.Select(dimension => plane.Contains(dimension) ? dimension.Length : 1)];
        if (plane.Contains(time!) || Boxes.Length(count) > MostValues)
        {
            return null;
        }

        ValueEncoding encoding = (
            ValueEncoding.Of(field) with
            {
                ValidMin = double.NegativeInfinity,
                ValidMax = double.PositiveInfinity,
            }
        ).WithMissing([.. fills, double.PositiveInfinity, double.NegativeInfinity]);
        using ISlabReader reader = ((IOpenFile)file.Identity.Dataset).OpenSlabs(field);
        byte[] raw = new byte[Boxes.Length(count) * field.Type.Size()];
        double[] values = new double[Boxes.Length(count)];
        (long[] Start, double[] Values, int Relief)? best = null;
        foreach (int step in steps.TakeWhile(_ => best is null))
        {
            foreach (long[] start in Starts(field, plane, time, step))
            {
                reader.Read(start, count, raw);
                encoding.Decode(raw, values);
                (double least, double most) = ValueWatch.Extremes(values);
                int relief = least <= most ? values.Count(value => value > least) : -1;
                if (relief > (best?.Relief ?? -1))
                {
                    best = (start, Array.ConvertAll(values, encoding.Packing.Apply), relief);
                }

                if (relief > EnoughRelief * values.Length)
                {
                    break;
                }
            }
        }

        return best is { } chosen ? new(CaptionOf(file, plane, time, chosen.Start), chosen.Values) : null;
    }

    /// <summary>Where each level of a step starts. Of very many, an even choice.</summary>
    private static IEnumerable<long[]> Starts(NcVariable field, List<NcDimension> plane, NcDimension? time, int step)
    {
        long[] lengths = [.. field.Dimensions.Select(each => plane.Contains(each) || each == time ? 1 : each.Length)];
        long levels = Boxes.Length(lengths);
        for (long level = 0; level < levels; level += 1 + ((levels - 1) / MostLevelsTried))
        {
            long[] start = new long[lengths.Length];
            long rest = level;
            for (int axis = lengths.Length - 1; axis >= 0; axis--)
            {
                (rest, long index) = Math.DivRem(rest, lengths[axis]);
                start[axis] = field.Dimensions[axis] == time ? step : index;
            }

            yield return start;
        }
    }

    private static string CaptionOf(CheckedFile file, List<NcDimension> plane, NcDimension? time, long[] start)
    {
        List<string> parts = [];
        foreach ((NcDimension dimension, long index) in file.Variable.Dimensions.Zip(start))
        {
            if (dimension == time)
            {
                parts.Add(
                    file.Identity.Time?.Stamps[(int)index].RoundTo(CfDate.Second).ToString() ?? $"step {index + 1}"
                );
            }
            else if (!plane.Contains(dimension))
            {
                parts.Add(Level(file, dimension, (int)index));
            }
        }

        return string.Join(", ", parts);
    }

    private static string Level(CheckedFile file, NcDimension dimension, int index)
    {
        NcVariable? coordinate = file.Identity.Field!.Domain.Coordinates.FirstOrDefault(each =>
            each.ValueDimensions.SequenceEqual([dimension])
        );
        if (coordinate?.Type.IsNumeric() == true)
        {
            string value = file.Values(coordinate)[index].ToString("g6", CultureInfo.InvariantCulture);
            string? units = coordinate.Attributes.Text("units");
            return $"{coordinate.Name} = {value} {(units == "1" ? "" : units)}".TrimEnd();
        }

        string? label =
            coordinate?.Type.IsText() == true
                ? file.Identity.Dataset.ReadText(coordinate).ElementAtOrDefault(index)
                : null;
        return label.NullIfBlank() is null
            ? $"{dimension.Name} {index + 1} of {dimension.Length}"
            : $"{dimension.Name} = {label}";
    }
}

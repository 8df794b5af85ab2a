using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Inputs.Stations;

/// <summary>One site of a file, as a dataset of its own: with a scalar position, and one dimension of time.</summary>
/// <param name="Fixed">The index along each dimension that the site's dataset lacks.</param>
/// <param name="Rows">The site's elements along the dimension of samples; null where it has them all.</param>
internal sealed record SiteSource(
    SiteFile File,
    IReadOnlyDictionary<string, long> Fixed,
    (string Dimension, IReadOnlyList<int> Indices)? Rows
) : IFieldSource
{
    public string Path => File.Path;

    public string Stamp => $"{File.Source.Stamp} {string.Join(' ', Fixed.Values)}";

    public string? Identity => File.Source.Identity;

    public void VerifyUnchanged() => File.Source.VerifyUnchanged();

    public OpenSource Open() =>
        new(new Dataset(this), variable => new Reader(this, File.Header.Variable(variable.Name)!));

    /// <summary>A variable's stored numbers at this site, NaN where missing.</summary>
    public double[] Stored(StoredValues values)
    {
        NcVariable variable = File.Header.Variable(values.Variable)!;
        long[] shape = Shape(variable.Dimensions);
        double[] numbers = new double[Boxes.Length(shape)];
        byte[] bytes = new byte[numbers.Length * variable.Type.Size()];
        using Reader reader = new(this, variable);
        reader.Read(new long[shape.Length], shape, bytes);
        values.Encoding.Decode(bytes, numbers);
        return numbers;
    }

    private NcDimension Own(NcDimension dimension) =>
        Rows is var (name, indices) && name == dimension.Name ? new(name, indices.Count) : dimension;

    private List<NcDimension> Own(IEnumerable<NcDimension> dimensions) =>
        [.. dimensions.Where(each => !Fixed.ContainsKey(each.Name)).Select(Own)];

    private long[] Shape(IEnumerable<NcDimension> dimensions) => [.. Own(dimensions).Select(each => each.Length)];

    /// <summary>Where each element of a box of the site's variable lies in the file's.</summary>
    private IEnumerable<int> Offsets(IReadOnlyList<NcDimension> dimensions, long[] start, long[] count)
    {
        long[] strides = Boxes.Strides([.. dimensions.Select(each => each.Length)]);
        long[] index = new long[count.Length];
        for (bool more = Boxes.Length(count) > 0; more; more = Boxes.Advance(index, count))
        {
            (long offset, int free) = (0, 0);
            for (int axis = 0; axis < strides.Length; axis++)
            {
                string name = dimensions[axis].Name;
                if (!Fixed.TryGetValue(name, out long at))
                {
                    at = start[free] + index[free++];
                    at = Rows?.Dimension == name ? Rows.Value.Indices[(int)at] : at;
                }

                offset += at * strides[axis];
            }

            yield return (int)offset;
        }
    }

    private T[] Picked<T>(IReadOnlyList<NcDimension> dimensions, T[] all)
    {
        long[] shape = Shape(dimensions);
        return [.. Offsets(dimensions, new long[shape.Length], shape).Select(offset => all[offset])];
    }

    private sealed class Dataset : IDataset
    {
        private readonly SiteSource site;

        public Dataset(SiteSource site)
        {
            NcHeader whole = site.File.Header;
            (this.site, Header) = (site, new() { Attributes = whole.Attributes });
            Header.Dimensions.AddRange(site.Own(whole.Dimensions));
            Header.Variables.AddRange(
                whole.Variables.Select(each => new NcVariable(
                    each.Name,
                    each.Type,
                    site.Own(each.Dimensions),
                    each.Attributes
                ))
            );
        }

        public string Path => site.Path;

        public NcHeader Header { get; }

        public double[] ReadNumbers(NcVariable variable)
        {
            NcVariable whole = site.File.Header.Variable(variable.Name)!;
            return site.Picked(whole.Dimensions, site.File.ReadNumbers(whole));
        }

        public string[] ReadText(NcVariable variable)
        {
            NcVariable whole = site.File.Header.Variable(variable.Name)!;
            return site.Picked(whole.ValueDimensions, site.File.ReadText(whole));
        }
    }

    private sealed class Reader(SiteSource site, NcVariable variable) : ISlabReader
    {
        public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
        {
            (byte[] all, int size) = (site.File.ReadBytes(variable), variable.Type.Size());
            foreach ((int index, int offset) in site.Offsets(variable.Dimensions, [.. start], [.. count]).Index())
            {
                all.AsSpan(offset * size, size).CopyTo(values[(index * size)..]);
            }
        }

        public void Dispose() { }
    }
}

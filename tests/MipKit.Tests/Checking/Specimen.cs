using MipKit.NetCdf;
using MipKit.NetCdf.Packing;

namespace MipKit.Tests.Checking;

/// <summary>
/// A small file that a test describes and then spoils. Places are named as in CDL: <c>:source_id</c>, <c>tas:units</c>.
/// </summary>
internal sealed class Specimen(string name)
{
    private readonly OrderedDictionary<string, int> lengths = [];
    private readonly OrderedDictionary<string, Part> parts = [];
    private readonly NcAttributes global = [];

    public string Name { get; set; } = name;

    public string Folder { get; set; } = "";

    public NcFormat Format { get; set; } = NcFormat.NetCdf4Classic;

    /// <summary>The chunks are written after all their indexes, as CMIP7 asks.</summary>
    public bool IndexesFirst { get; set; }

    /// <summary>What happens to the written file, in turn.</summary>
    public List<Action<string>> Afterwards { get; } = [];

    public string[] Variables => [.. parts.Keys];

    public Part this[string variable] => parts[variable];

    /// <summary>Sets an attribute in the value's own type. Null removes it.</summary>
    public Specimen Set(string place, object? value)
    {
        (string owner, string attribute) = (place[..place.IndexOf(':')], place[(place.IndexOf(':') + 1)..]);
        NcAttributes attributes = owner.Length == 0 ? global : parts[owner].Attributes;
        attributes.Remove(attribute);
        if (value is string or null)
        {
            attributes.Add(attribute, (string?)value);
        }
        else
        {
            attributes.Add(
                attribute,
                value switch
                {
                    int => NcType.Int,
                    float => NcType.Float,
                    _ => NcType.Double,
                },
                Convert.ToDouble(value, CultureInfo.InvariantCulture)
            );
        }

        return this;
    }

    /// <summary>
    /// Sets text attributes, each given as <c>name=value</c>, on a variable or, with an empty owner, on the file.
    /// </summary>
    public Specimen Describe(string owner, params string[] attributes) =>
        attributes
            .Select(text => text.Split('=', 2))
            .Aggregate(this, (file, pair) => file.Set($"{owner}:{pair[0]}", pair[1]));

    public Specimen Dimension(string dimension, int length)
    {
        lengths[dimension] = length;
        return this;
    }

    /// <summary>Adds or replaces a variable, whose values follow from their index.</summary>
    public Specimen Add(
        string variable,
        NcType type,
        string dimensions,
        Func<int, double> value,
        params string[] attributes
    )
    {
        parts[variable] = new()
        {
            Type = type,
            Dimensions = dimensions,
            Value = value,
        };
        return Describe(variable, attributes);
    }

    /// <summary>Adds a coordinate variable without bounds.</summary>
    public Specimen Levels(string axis, double[] values, params string[] attributes) =>
        Dimension(axis, values.Length).Add(axis, NcType.Double, axis, index => values[index], attributes);

    /// <summary>Gives an existing coordinate the midpoints of these edges, and bounds.</summary>
    public Specimen Cells(string axis, params double[] edges)
    {
        string dimension = parts[axis].Dimensions;
        parts[axis].Value = index => (edges[index] + edges[index + 1]) / 2;
        return Dimension(dimension, edges.Length - 1)
            .Dimension("bnds", 2)
            .Add(axis + "_bnds", NcType.Double, dimension + " bnds", index => edges[(index + 1) / 2])
            .Set(axis + ":bounds", axis + "_bnds");
    }

    /// <summary>Replaces the values at some indices.</summary>
    public Specimen Put(string variable, Range range, double value)
    {
        Func<int, double> before = parts[variable].Value;
        parts[variable].Value = index =>
            index >= range.Start.Value && (range.End.IsFromEnd || index < range.End.Value) ? value : before(index);
        return this;
    }

    public Specimen Values(string variable, params double[] values) =>
        With(_ => parts[variable].Value = index => values[index]);

    public Specimen Map(string variable, Func<double, double> change)
    {
        Func<int, double> before = parts[variable].Value;
        return With(_ => parts[variable].Value = index => change(before(index)));
    }

    public Specimen Remove(string variable) => With(_ => parts.Remove(variable));

    public Specimen Unbound(string axis) => Remove(axis + "_bnds").Set(axis + ":bounds", null);

    /// <summary>Renames a variable, and the dimension of that name.</summary>
    public Specimen Rename(string old, string now)
    {
        parts.SetAt(parts.IndexOf(old), now, parts[old]);
        parts
            .Values.ToList()
            .ForEach(part =>
                part.Dimensions = string.Join(' ', part.Dimensions.Split(' ').Select(each => each == old ? now : each))
            );
        return lengths.Remove(old, out int length) ? Dimension(now, length) : this;
    }

    public Specimen InName(string old, string now) =>
        With(_ => Name = Name.Replace(old, now, StringComparison.Ordinal));

    public Specimen In(string folder) => With(_ => Folder = folder);

    public Specimen Then(Action<string> change) => With(_ => Afterwards.Add(change));

    public Specimen With(Action<Specimen> change)
    {
        change(this);
        return this;
    }

    public string WriteTo(Scratch scratch, string folder = "in")
    {
        MemoryDataset file = new(Name) { Header = { Format = Format } };
        global.ToList().ForEach(file.Header.Attributes.Add);
        foreach ((string variable, Part part) in parts)
        {
            NcDimension[] dimensions =
            [
                .. part
                    .Dimensions.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(each => file.Dimension(each, lengths[each])),
            ];
            double[] values =
            [
                .. Enumerable
                    .Range(0, dimensions.Aggregate(1, (count, dimension) => count * (int)dimension.Length))
                    .Select(part.Value),
            ];
            (
                part.Type == NcType.Char
                    ? file.AddText(variable, dimensions, part.Attributes, part.Text.Split('\n'))
                    : file.Add(variable, part.Type, dimensions, part.Attributes, values)
            ).Storage = part.Storage;
        }

        string path = scratch.Write(Path.Join(folder, Folder, Name), file);
        if (IndexesFirst && file.Header.Variables.FindAll(each => each.Storage.Chunks is not null) is [_, ..] chunked)
        {
            WriteWithIndexesFirst(file, path, chunked);
        }

        Afterwards.ForEach(change => change(path));
        return path;
    }

    private static void WriteWithIndexesFirst(MemoryDataset file, string path, List<NcVariable> chunked)
    {
        File.Move(path, path + ".loose");
        NetCdfWriter.Write(file, path, deferred: chunked);
        using (NetCdfFile loose = NetCdfFile.Open(path + ".loose"))
        using (new IndexReserve(path, chunked))
        {
            foreach (NcVariable variable in chunked)
            {
                using ChunkWriter writer = new(path, variable, 1, () =>
                    (start, count, values) => loose.Read(loose.Header.Variable(variable.Name), start, count, values)
                );
                writer.Write(0, variable.Shape[0], _ => { }, CancellationToken.None);
            }
        }

        File.Delete(path + ".loose");
    }

    internal sealed class Part
    {
        public NcType Type { get; set; }

        public string Dimensions { get; set; } = "";

        public NcAttributes Attributes { get; } = [];

        public Func<int, double> Value { get; set; } = _ => 0;

        /// <summary>Several labels take a line each.</summary>
        public string Text { get; set; } = "";

        public NcStorage Storage { get; set; } = NcStorage.Contiguous;
    }
}

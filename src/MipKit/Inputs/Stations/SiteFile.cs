using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Inputs.Stations;

/// <summary>A netCDF file of sites. Each variable is read once, for all of them, when the first needs it.</summary>
internal sealed class SiteFile(IFieldSource source, NcHeader header) : IDataset
{
    private const long MostBytes = 1 << 30;
    private readonly Dictionary<(string, Type), Array> loaded = [];

    public IFieldSource Source { get; } = source;

    public string Path => Source.Path;

    public NcHeader Header { get; } = header;

    public static SiteFile Of(IFieldSource source)
    {
        using OpenSource open = source.Open();
        return new(source, open.Dataset.Header);
    }

    public double[] ReadNumbers(NcVariable variable) => Load(variable, (open, own) => open.Dataset.ReadNumbers(own));

    public string[] ReadText(NcVariable variable) => Load(variable, (open, own) => open.Dataset.ReadText(own));

    /// <summary>
    /// A coordinate's values, NaN where missing. Its valid range, which is often stale, does not count.
    /// </summary>
    public double[] Values(NcVariable variable) =>
        ValueEncoding.Of(variable).WithoutRange().Unpack(ReadNumbers(variable));

    public byte[] ReadBytes(NcVariable variable) => Load(variable, (open, own) =>
        {
            if (own.Length > MostBytes / own.Type.Size())
            {
                throw new MipKitException(
                    $"{Path}: {own} is over 1 GiB, which is too much to part by site. "
                        + "Split the file in time or by site, with ncks -d; an entry's inputs are joined."
                );
            }

            byte[] bytes = new byte[own.Length * own.Type.Size()];
            using ISlabReader reader = open.Reader(own);
            reader.Read(new long[own.Dimensions.Count], own.Shape, bytes);
            return bytes;
        });

    private T[] Load<T>(NcVariable variable, Func<OpenSource, NcVariable, T[]> read)
    {
        lock (loaded)
        {
            if (!loaded.TryGetValue((variable.Name, typeof(T)), out Array? values))
            {
                using OpenSource open = Source.Open();
                values = loaded[(variable.Name, typeof(T))] = read(open, open.Dataset.Header.Variable(variable.Name)!);
            }

            return (T[])values;
        }
    }
}

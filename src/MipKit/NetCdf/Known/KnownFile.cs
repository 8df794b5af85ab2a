using Microsoft.Win32.SafeHandles;
using MipKit.NetCdf.Direct;

namespace MipKit.NetCdf.Known;

/// <summary>
/// What one reading of a file's header gives: the header, the small variables, and where the others lie. The header is
/// read again only for a larger coordinate, or for values that are stored in an unusual way.
/// </summary>
internal sealed class KnownFile : IOpenFile
{
    private const int MostValuesUnasked = 4096;

    private static readonly List<List<ChunkFilter>> FilterLists = [];

    private readonly KnownFiles all;
    private readonly Action<string> reading;
    private readonly SafeFileHandle? handle;
    private readonly ClassicLayout? layout;
    private readonly DataPlace?[] places = [];
    private readonly Dictionary<string, Array> loaded = [];

    public KnownFile(IOpenFile file, KnownFiles all, Action<string> reading, bool keepsHandle)
    {
        (Path, Header, this.all, this.reading) = (file.Path, all.Shared(file.Header), all, reading);
        layout = (file as NetCdfFile)?.Layout;
        if (file is DirectFile direct)
        {
            places = [.. file.Header.Variables.Select(variable => WithSharedFilters(direct.PlaceOf(variable)))];
        }

        handle = keepsHandle ? SlabReaders.OpenHandle(Path) : null;
        foreach (NcVariable variable in file.Header.Variables.Where(MayBeCoordinate))
        {
            try
            {
                Load(file, variable);
            }
            catch (NetCdfException)
            {
                // That matters only if the values are asked for, and then it shows again.
            }
        }
    }

    public string Path { get; }

    public NcHeader Header { get; }

    public double[] ReadNumbers(NcVariable variable) => (double[])ValuesOf(variable);

    public string[] ReadText(NcVariable variable) => (string[])ValuesOf(variable);

    public ISlabReader OpenSlabs(NcVariable variable)
    {
        reading(Path);
        int index = Header.Positions![variable.Name];
        if (layout is not null && !ReferenceIo.IsOn)
        {
            return ContiguousReader.ForClassic(Path, Handle(), variable, layout.Offsets[index], layout.RecordSize);
        }

        if (places.ElementAtOrDefault(index) is not { } place || !variable.Type.IsNumeric())
        {
            return new ReopenedReader(Path, variable.Name);
        }

        int size = variable.Type.Size();
        return variable.Storage.Chunks is null
                ? new ContiguousReader(
                    Path,
                    Handle(),
                    place.Address,
                    Boxes.Strides(variable.Shape, size),
                    size,
                    place.Type.IsBigEndian
                )
            : variable.Length <= WholeVariableReader.MostBytes / size
                ? new WholeVariableReader(Path, Handle(), variable, place)
            : new ReopenedReader(Path, variable.Name);
    }

    public void Read(NcVariable variable, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        using ISlabReader reader = OpenSlabs(variable);
        reader.Read(start, count, values);
    }

    /// <summary>It stays open, for the next variable.</summary>
    public void Dispose() { }

    private static bool MayBeCoordinate(NcVariable variable) =>
        variable.Length <= MostValuesUnasked
        && (
            variable.Type == NcType.Char
            || (
                variable.Type.IsNumeric()
                && variable.Dimensions.Count <= 2
                && variable.Dimensions.Count(each => each.Length > 2) <= 1
            )
        );

    private static DataPlace? WithSharedFilters(DataPlace? place)
    {
        if (place is not { } own)
        {
            return null;
        }

        lock (FilterLists)
        {
            if (FilterLists.Find(own.Filters.SequenceEqual) is not { } filters)
            {
                FilterLists.Add(filters = own.Filters);
            }

            return own with
            {
                Filters = filters,
            };
        }
    }

    private SafeFileHandle Handle() =>
        handle is null ? SlabReaders.OpenHandle(Path) : new(handle.DangerousGetHandle(), ownsHandle: false);

    private Array ValuesOf(NcVariable variable)
    {
        lock (loaded)
        {
            if (loaded.TryGetValue(variable.Name, out Array? values))
            {
                return values;
            }

            reading(Path);
            using IOpenFile file = IOpenFile.OpenQuickly(Path);
            return Load(file, ReopenedReader.VariableOf(file, variable.Name));
        }
    }

    private Array Load(IOpenFile file, NcVariable variable)
    {
        Array values = variable.Type.IsText() ? file.ReadText(variable) : file.ReadNumbers(variable);
        return all.Shared(variable.Name, values) is { } kept ? loaded[variable.Name] = kept : values;
    }
}

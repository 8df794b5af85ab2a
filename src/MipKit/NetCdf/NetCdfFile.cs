using MipKit.Support;

namespace MipKit.NetCdf;

internal sealed unsafe class NetCdfFile : IOpenFile
{
    /// <summary>The most values read whole: the vertices of a grid of 64 million cells.</summary>
    public const int MostValuesReadWhole = 1 << 28;

    private readonly NcHandle handle;
    private readonly Dictionary<NcVariable, (int Group, int Id)> ids;
    private readonly Dictionary<NcVariable, double[]> numbersRead = [];

    private NetCdfFile(string path, NcHandle handle, HeaderReader reader, ClassicLayout? layout) =>
        (Path, this.handle, Header, ids, Layout) = (path, handle, reader.Header, reader.Ids, layout);

    public string Path { get; }

    public NcHeader Header { get; }

    /// <summary>Where a netCDF-3 file keeps its variables; null for netCDF-4.</summary>
    public ClassicLayout? Layout { get; }

    public bool HasGroups
    {
        get
        {
            using Lock.Scope gate = NativeGate.Enter();
            return Nc.nc_inq_grps(handle.Id, out int count, null) == 0 && count > 0;
        }
    }

    /// <exception cref="NetCdfException">The file is not a whole netCDF file.</exception>
    public static NetCdfFile Open(string path)
    {
        ClassicLayout? layout = FileSignature.Verify(path);
        NcHandle handle = NcHandle.Open(path);
        try
        {
            HeaderReader reader = new(handle, path);
            reader.Read();
            return ShapeLimits.Breach(reader.Header, path) is { } breach
                ? throw breach
                : new(path, handle, reader, layout);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    public double[] ReadNumbers(NcVariable variable)
    {
        using Lock.Scope gate = NativeGate.Enter();
        if (numbersRead.TryGetValue(variable, out double[]? known))
        {
            return known;
        }

        if (!variable.Type.IsNumeric())
        {
            throw new NetCdfException(
                Path,
                FileFault.Unreadable,
                $"'{variable.Name}' is of type {variable.Type.CdlName()}, where numbers are needed."
            );
        }

        double[] numbers = new double[WholeLength(variable)];
        ReadNumbers(variable, new long[variable.Dimensions.Count], variable.Shape, numbers);
        return numbersRead[variable] = numbers;
    }

    /// <summary>Reads a box of a numeric variable as stored, without unpacking.</summary>
    public void ReadNumbers(
        NcVariable variable,
        ReadOnlySpan<long> start,
        ReadOnlySpan<long> count,
        Span<double> numbers
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.Length, Boxes.Length(count), nameof(numbers));
        using Lock.Scope gate = NativeGate.Enter();
        (int group, int id) = ids[variable];
        fixed (
            nuint* from = Sizes(start),
                extent = Sizes(count)
        )
        fixed (double* first = numbers)
        {
            handle.Check(
                numbers.IsEmpty ? 0 : Nc.nc_get_vara_double(group, id, from, extent, first),
                $"read '{variable.Name}'"
            );
        }
    }

    public string[] ReadText(NcVariable variable)
    {
        int length = WholeLength(variable);
        long[] origin = new long[variable.Dimensions.Count];
        if (variable.Type == NcType.String)
        {
            using Lock.Scope gate = NativeGate.Enter();
            return
            [
                .. HeaderReader
                    .ReadStrings(length, pointers =>
                        Read(variable, origin, variable.Shape, new((void*)pointers, length * sizeof(nint)))
                    )
                    .Select(text => text.TrimEnd()),
            ];
        }

        if (variable.Type != NcType.Char)
        {
            throw new NetCdfException(
                Path,
                FileFault.Unreadable,
                $"'{variable.Name}' is of type {variable.Type.CdlName()}, where text is needed."
            );
        }

        byte[] letters = new byte[length];
        Read(variable, origin, variable.Shape, letters);
        return Rows(letters, variable.Shape);
    }

    /// <summary>A char variable's strings, which run along its last dimension.</summary>
    public static string[] Rows(byte[] letters, long[] shape) =>
        [
            .. letters
                .Chunk(shape is [.., var width] ? (int)Math.Clamp(width, 1, int.MaxValue) : 1)
                .Select(row => TextFile.DecodeNarrow(row).Split('\0')[0].TrimEnd()),
        ];

    public ISlabReader OpenSlabs(NcVariable variable) => SlabReaders.Open(this, variable);

    public void Read(NcVariable variable, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        long bytes = Boxes.Length(count) * variable.Type.Size();
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, bytes, nameof(values));
        using Lock.Scope gate = NativeGate.Enter();
        (int group, int id) = ids[variable];
        fixed (
            nuint* from = Sizes(start),
                extent = Sizes(count)
        )
        fixed (byte* first = values)
        {
            handle.Check(bytes == 0 ? 0 : Nc.nc_get_vara(group, id, from, extent, first), $"read '{variable.Name}'");
        }
    }

    public void Dispose() => handle.Dispose();

    /// <summary>netCDF-C's numbers for a variable, or for the file's own attributes.</summary>
    internal (int Group, int Id) IdOf(string? variable) =>
        variable is null ? (handle.Id, Nc.Global) : ids[Header.Variable(variable)!];

    /// <summary>Lengths as size_t, with one to spare so that a scalar's pointer is not null.</summary>
    internal static nuint[] Sizes(ReadOnlySpan<long> lengths) =>
        [.. lengths.ToArray().Select(length => (nuint)length), 1];

    private int WholeLength(NcVariable variable) =>
        variable.Length <= MostValuesReadWhole
            ? (int)variable.Length
            : throw new NetCdfException(
                Path,
                FileFault.TooLarge,
                $"{variable} has {variable.Length} values; the limit for a coordinate is {MostValuesReadWhole}."
            );
}

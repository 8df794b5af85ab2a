using System.Runtime.InteropServices;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>
/// The header and coordinates of an ordinary netCDF-4 file, read straight from its bytes. netCDF-C takes milliseconds
/// to open a file, and tens of them for a time axis that has a chunk for each step, as most have. Whatever is unusual
/// or damaged is left to netCDF-C, which so has the last word on what is readable.
/// </summary>
internal sealed class DirectFile : IOpenFile
{
    private const int MostValues = 1 << 26,
        MostValuesWithKeptBuffers = 1 << 20;

    // Buffers of a grid's size, made anew for each file, would bring on a full garbage collection every few files.
    [ThreadStatic]
    private static Buffers? idle;

    private readonly Hdf5Bytes bytes;
    private readonly RootGroup root;
    private readonly Buffers buffers;
    private readonly Dictionary<NcVariable, double[]> numbersRead = [];
    private readonly Lazy<NetCdfFile> library;

    private DirectFile(string path, Hdf5Bytes bytes, Buffers buffers)
    {
        (Path, this.bytes, this.buffers) = (path, bytes, buffers);
        root = new(bytes);
        library = new(() => NetCdfFile.Open(path));
    }

    public string Path { get; }

    public NcHeader Header => root.Header;

    /// <summary>Some values had to be read through netCDF-C.</summary>
    public bool UsedLibrary => library.IsValueCreated;

    /// <summary>Null where the file is for <see cref="NetCdfFile"/> to read.</summary>
    /// <exception cref="NetCdfException">The file is not a whole netCDF file.</exception>
    public static DirectFile? TryOpen(string path)
    {
        Hdf5Bytes? bytes = null;
        try
        {
            if (ReferenceIo.IsOn || FileSignature.Verify(path) is not null)
            {
                return null;
            }

            (Buffers buffers, idle) = (idle ?? new(new(), new(), new()), null);
            DirectFile file = new(path, bytes = new(SlabReaders.OpenHandle(path), buffers.Window), buffers);
            Expect(ShapeLimits.Breach(file.Header, path) is null);
            return file;
        }
        catch (Exception error) when (IsUnusual(error))
        {
            bytes?.Dispose();
            return null;
        }
    }

    public double[] ReadNumbers(NcVariable variable) =>
        numbersRead.TryGetValue(variable, out double[]? known)
            ? known
            : numbersRead[variable] = TryRead(variable, Numbers) ?? library.Value.ReadNumbers(InLibrary(variable));

    public string[] ReadText(NcVariable variable) =>
        TryRead(variable, Text) ?? library.Value.ReadText(InLibrary(variable));

    /// <summary>Null where not all of the variable has been written.</summary>
    public DataPlace? PlaceOf(NcVariable variable) =>
        root.Stored[variable] is { Address: >= 0 } stored
        && variable.Length > 0
        && stored.Space.Shape.AsSpan().SequenceEqual(variable.Shape)
            ? new(stored.Type, stored.Filters, stored.Address)
            : null;

    public ISlabReader OpenSlabs(NcVariable variable) => SlabReaders.Open(this, variable);

    public void Read(NcVariable variable, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) =>
        library.Value.Read(InLibrary(variable), start, count, values);

    public void Dispose()
    {
        bytes.Dispose();
        if (UsedLibrary)
        {
            library.Value.Dispose();
        }

        idle = numbersRead.Values.All(numbers => numbers.Length <= MostValuesWithKeptBuffers) ? buffers : null;
    }

    public static bool IsUnusual(Exception error) =>
        error is InvalidDataException or OverflowException or IOException or UnauthorizedAccessException;

    private T? TryRead<T>(NcVariable variable, Func<NcVariable, DataPlace, T> read)
        where T : class
    {
        try
        {
            return variable.Length <= MostValues && PlaceOf(variable) is { } place ? read(variable, place) : null;
        }
        catch (Exception error) when (IsUnusual(error))
        {
            return null;
        }
    }

    private double[] Numbers(NcVariable variable, DataPlace stored)
    {
        int length = (int)variable.Length;
        Expect(stored.Type.Type.IsNumeric());
        double[] numbers = GC.AllocateUninitializedArray<double>(length);
        Span<byte> values =
            stored.Type.Type == NcType.Double
                ? MemoryMarshal.AsBytes(numbers.AsSpan())
                : buffers.Stored.Take(length * stored.Type.Size);
        Fill(variable, stored, values);
        stored.Type.ToNumbers(values, numbers);
        return numbers;
    }

    private string[] Text(NcVariable variable, DataPlace stored)
    {
        Expect(stored.Type.Type == NcType.Char);
        byte[] letters = new byte[variable.Length];
        Fill(variable, stored, letters);
        return NetCdfFile.Rows(letters, variable.Shape);
    }

    private void Fill(NcVariable variable, DataPlace stored, Span<byte> values)
    {
        if (variable.Storage.Chunks is null)
        {
            bytes.Read(stored.Address, values);
        }
        else
        {
            ChunkIndex.Read(bytes, buffers.Decoder, variable, stored, values);
        }
    }

    private NcVariable InLibrary(NcVariable variable) =>
        library.Value.Header.Variable(variable.Name)
        ?? throw new NetCdfException(
            Path,
            FileFault.Damaged,
            $"netCDF cannot find '{variable.Name}'. Copy or make the file again."
        );

    private sealed record Buffers(ScratchBuffer Window, ScratchBuffer Stored, ChunkDecoder Decoder);
}

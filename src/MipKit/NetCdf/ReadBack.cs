using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace MipKit.NetCdf;

/// <summary>
/// Notes what is meant to go into one file, and then reads the finished file through netCDF-C alone and compares.
/// Of streamed values it keeps eight bytes for each chunk.
/// </summary>
internal sealed class ReadBack
{
    private const long SlabBytes = 32 << 20;
    private readonly Dictionary<string, List<long>> hashesByVariable = [];
    private readonly Dictionary<(string? Variable, string Name), NcAttribute?> edits = [];

    /// <summary>The file was copied after it was written, perhaps into other chunks.</summary>
    public bool IsRepacked { get; set; }

    /// <summary>Notes a chunk's values before they are encoded, from any thread. The last note of it counts.</summary>
    /// <param name="variable">A chunked variable. Its first dimension may still grow.</param>
    /// <param name="start">The chunk's first index.</param>
    /// <param name="values">Those that lie within the variable, in row-major order.</param>
    public void NoteChunk(NcVariable variable, long[] start, ReadOnlySpan<byte> values)
    {
        long hash = Hash(values);
        int number = ChunkNumber(variable, start);
        lock (hashesByVariable)
        {
            if (!hashesByVariable.TryGetValue(variable.Name, out List<long>? hashes))
            {
                hashesByVariable[variable.Name] = hashes = [];
            }

            while (hashes.Count <= number)
            {
                hashes.Add(0);
            }

            hashes[number] = hash;
        }
    }

    /// <summary>Notes that an attribute was set, or with a null value removed, after the header was written.</summary>
    public void NoteEdit(string? variable, string name, NcAttribute? value) => edits[(variable, name)] = value;

    /// <param name="path">The file, which must be closed.</param>
    /// <param name="meant">Its header with the final lengths, and the values that were not noted as chunks.</param>
    /// <param name="read">Told after each read how many noted values it covered, which may be none.</param>
    /// <exception cref="NetCdfException">The file differs, or cannot be read.</exception>
    public void Verify(string path, MemoryDataset meant, Action<long> read, CancellationToken cancellation)
    {
        void Read(long values)
        {
            cancellation.ThrowIfCancellationRequested();
            read(values);
        }

        string? difference;
        try
        {
            using NetCdfFile file = NetCdfFile.Open(path);
            difference = HeaderDifference(meant.Header, file.Header);
            foreach (NcVariable variable in meant.Header.Variables)
            {
                difference ??= ValueDifference(meant, variable, file, Read);
            }
        }
        catch (NetCdfException error)
        {
            difference = $"netCDF-C cannot read it ({error.Reason.TrimEnd('.')})";
        }

        if (difference is not null)
        {
            string reason = $"the file does not read back as it was meant: {difference}. {ReferenceIo.Remedy}";
            throw new NetCdfException(path, FileFault.Unwritable, reason);
        }
    }

    private static long Hash(ReadOnlySpan<byte> values)
    {
        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(values, digest);
        return MemoryMarshal.Read<long>(digest);
    }

    // The first dimension's length plays no part, so a chunk keeps its number as the variable grows.
    private static int ChunkNumber(NcVariable variable, long[] start)
    {
        IReadOnlyList<long> chunk = variable.Storage.Chunks!;
        long number = 0;
        for (int axis = 0; axis < start.Length; axis++)
        {
            long chunksAlong = (variable.Dimensions[axis].Length + chunk[axis] - 1) / chunk[axis];
            number = (number * chunksAlong) + (start[axis] / chunk[axis]);
        }

        return checked((int)number);
    }

    private static string? NumberDifference(
        MemoryDataset meant,
        NcVariable variable,
        NetCdfFile file,
        Action<long> read
    )
    {
        double[]? numbers = meant.HasValues(variable) ? meant.ReadNumbers(variable) : null;
        double unwritten = variable.Attributes.Number("_FillValue") ?? variable.Type.DefaultFill();
        long[] slab = ChunkShapes.For(variable.Shape, sizeof(double), SlabBytes);
        ScratchBuffer buffer = new();
        long index = 0;
        foreach ((long[] start, long[] count) in Boxes.Tiles(variable.Shape, slab))
        {
            Span<double> found = buffer.Take<double>((int)Boxes.Length(count));
            file.ReadNumbers(file.Header.Variable(variable.Name)!, start, count, found);
            foreach (double value in found)
            {
                double expected = numbers?[index] ?? unwritten;
                if (!value.Equals(variable.Type == NcType.Float ? (float)expected : expected))
                {
                    return $"value {index + 1} of '{variable.Name}' differs";
                }

                index++;
            }

            read(0);
        }

        return null;
    }

    private static string? ChunkDifference(List<long> hashes, NcVariable variable, NetCdfFile file, Action<long> read)
    {
        NcVariable stored = file.Header.Variable(variable.Name)!;
        ScratchBuffer buffer = new();
        int number = 0;
        foreach ((long[] start, long[] count) in Boxes.Tiles(variable.Shape, variable.Storage.Chunks!))
        {
            Span<byte> values = buffer.Take((int)Boxes.Length(count) * variable.Type.Size());
            file.Read(stored, start, count, values);
            if (number >= hashes.Count || hashes[number++] != Hash(values))
            {
                return $"the values of '{variable.Name}' differ in the chunk at [{string.Join(", ", start)}]";
            }

            read(Boxes.Length(count));
        }

        return number < hashes.Count ? $"'{variable.Name}' is shorter than what was written" : null;
    }

    /// <summary>Each part of a header by its name, in a form that can be compared.</summary>
    private Dictionary<string, string?> Parts(NcHeader header, NcHeader meant)
    {
        Dictionary<string, string?> parts = new() { ["the format"] = header.Format.ToString() };
        void AddAttributes(string? owner, NcAttributes attributes)
        {
            foreach (NcAttribute attribute in attributes)
            {
                parts[AttributeName(owner, attribute.Name)] = AttributeForm(attribute);
            }
        }

        AddAttributes(null, header.Attributes);
        foreach (NcDimension dimension in header.Dimensions)
        {
            parts[$"the dimension '{dimension.Name}'"] = $"{dimension.Length} {dimension.IsUnlimited}";
        }

        foreach (NcVariable variable in header.Variables)
        {
            parts[$"the variable '{variable.Name}'"] = $"{variable.Type} {variable}";
            AddAttributes(variable.Name, variable.Attributes);

            // Where no chunks were asked for, netCDF-C chooses the storage.
            if (!IsRepacked && meant.Variable(variable.Name)?.Storage.Chunks is { Count: > 0 })
            {
                NcStorage storage = variable.Storage;
                parts[$"the storage of '{variable.Name}'"] =
                    $"{string.Join(',', storage.Chunks ?? [])} {storage.DeflateLevel} "
                    + $"{storage.Shuffle} {storage.Fletcher32}";
            }
        }

        return parts;
    }

    private static string AttributeName(string? variable, string name) => $"the attribute '{variable}:{name}'";

    private static string AttributeForm(NcAttribute attribute) =>
        $"{(attribute.Text is null ? attribute.Type : NcType.Char)} {attribute}";

    private string? HeaderDifference(NcHeader meant, NcHeader stored)
    {
        Dictionary<string, string?> expected = Parts(meant, meant);
        Dictionary<string, string?> found = Parts(stored, meant);
        foreach (((string? variable, string name), NcAttribute? value) in edits)
        {
            expected[AttributeName(variable, name)] = value is null ? null : AttributeForm(value);
        }

        foreach (string part in expected.Keys.Union(found.Keys))
        {
            if (expected.GetValueOrDefault(part) != found.GetValueOrDefault(part))
            {
                return $"{part} differs";
            }
        }

        return null;
    }

    private string? ValueDifference(MemoryDataset meant, NcVariable variable, NetCdfFile file, Action<long> read)
    {
        if (hashesByVariable.TryGetValue(variable.Name, out List<long>? hashes))
        {
            return ChunkDifference(hashes, variable, file, read);
        }

        if (variable.Type.IsNumeric())
        {
            return NumberDifference(meant, variable, file, read);
        }

        string[] rows = file.ReadText(file.Header.Variable(variable.Name)!);
        bool isSame = meant.HasValues(variable)
            ? rows.SequenceEqual(meant.ReadText(variable).Select(row => row.TrimEnd()))
            : Array.TrueForAll(rows, row => row.Length == 0);
        return isSame ? null : $"the text of '{variable.Name}' differs";
    }
}

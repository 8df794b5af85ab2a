namespace MipKit.NetCdf.Packing;

/// <summary>
/// Copies a file into CMIP7's layout: the header, then every chunk index, then the chunks. No value changes. A chunk
/// that keeps its shape and its filters is copied as it is stored.
/// </summary>
/// <param name="field">The variable that needs large chunks, if one does.</param>
internal sealed class Repacker(NetCdfFile source, string? field, int threads, CancellationToken cancellation)
{
    /// <summary>The copy's header, and the values of <see cref="Changed"/>. By default the source.</summary>
    public IDataset Wanted { get; init; } = source;

    /// <summary>The variables whose values are not the source's.</summary>
    public IReadOnlyCollection<NcVariable> Changed { get; init; } = [];

    /// <summary>Told, from any thread, how many values each chunk held.</summary>
    public Action<long> Wrote { get; init; } = _ => { };

    /// <summary>What the file holds that cannot be copied; null if there is nothing.</summary>
    public static string? Obstacle(NetCdfFile file)
    {
        NcHeader header = file.Header;
        IEnumerable<NcAttribute> attributes = header.Variables.SelectMany(variable => variable.Attributes);
        if (file.HasGroups)
        {
            return "groups";
        }

        if (
            header.Variables.Exists(variable => variable.Type == NcType.Other)
            || attributes.Concat(header.Attributes).Any(attribute => attribute.Type == NcType.Other)
        )
        {
            return "types of its own";
        }

        return header.Variables.Exists(variable =>
            variable.Type == NcType.String && variable.Dimensions.Any(dimension => dimension.IsUnlimited)
        )
            ? "strings along an unlimited dimension"
            : null;
    }

    public static NcFormat FormatOfCopy(NcFormat format) =>
        format is NcFormat.NetCdf4 or NcFormat.Cdf5 ? NcFormat.NetCdf4 : NcFormat.NetCdf4Classic;

    public void Write(string path)
    {
        List<Copy> copies = Wanted.Header.Variables.ConvertAll(Plan);
        Define(path, copies);
        using (IndexReserve reserve = new(path, copies.Select(copy => copy.Target)))
        {
            // The field comes last, so that a reader finds the coordinates near the header.
            foreach (Copy copy in copies.Where(copy => copy.IsChunked).OrderBy(copy => copy.Target.Length))
            {
                if (!TryCopyAsStored(path, copy))
                {
                    Compress(path, copy);
                }
            }

            reserve.Complete();
        }

        if (ChunkAddresses.Read(path) is { IndexesComeFirst: false })
        {
            throw new NetCdfException(
                path,
                FileFault.Unwritable,
                $"HDF5 {Hdf5.Version} put a chunk index after the data. Please report this."
            );
        }
    }

    private Copy Plan(NcVariable wanted)
    {
        NcVariable? original = source.Header.Variable(wanted.Name);
        NcStorage storage = PackedStorage.Of(wanted, Wanted.Header, field);
        if (storage is { Chunks: not null, DeflateLevel: 0 } && original is not null && HasOtherFilter(original))
        {
            storage = storage with { DeflateLevel = 1, Shuffle = true };
        }
        else if (Changed.Contains(wanted) && wanted.Type != NcType.Double && !wanted.IsAlongTime)
        {
            storage = NcStorage.Contiguous;
        }

        return new(
            wanted,
            original,
            new(wanted.Name, wanted.Type, wanted.Dimensions, wanted.Attributes) { Storage = storage }
        );
    }

    /// <summary>Such as zstd, which not every reader has. Deflate takes its place.</summary>
    private bool HasOtherFilter(NcVariable original)
    {
        using Hdf5Dataset? stored = OpenStored(original);
        return stored?.Filters.All(Enum.IsDefined) == false;
    }

    private Hdf5Dataset? OpenStored(NcVariable original) =>
        original.Storage.Chunks is null ? null : Hdf5Dataset.TryOpen(source.Path, original, writable: false);

    private void Define(string path, List<Copy> copies)
    {
        using NetCdfWriter writer = NetCdfWriter.Create(path, FormatOfCopy(source.Header.Format));
        Wanted.Header.Dimensions.ForEach(writer.Define);
        foreach (Copy copy in copies)
        {
            NcVariable target = copy.Target;
            writer.Define(new NcVariable(target.Name, target.Type, target.Dimensions, []) { Storage = target.Storage });
            WriteAttributes(writer, copy.Target.Name, copy.Wanted.Attributes, copy.Original?.Attributes);
        }

        WriteAttributes(writer, null, Wanted.Header.Attributes, source.Header.Attributes);
        foreach (Copy copy in copies.Where(copy => !copy.IsChunked))
        {
            if (!Changed.Contains(copy.Wanted))
            {
                writer.CopyValues(source, copy.Original!);
            }
            else if (copy.Target.Type == NcType.Char)
            {
                writer.Put(copy.Target, Wanted.ReadText(copy.Wanted));
            }
            else
            {
                writer.Put(copy.Target, Wanted.ReadNumbers(copy.Wanted));
            }
        }

        writer.Complete();
    }

    // A header's model holds neither lists of strings nor every 64-bit integer, so netCDF-C copies what is unchanged.
    private void WriteAttributes(NetCdfWriter writer, string? variable, NcAttributes wanted, NcAttributes? original)
    {
        foreach (NcAttribute attribute in wanted)
        {
            if (ReferenceEquals(attribute, original?[attribute.Name]))
            {
                writer.CopyAttribute(source, variable, attribute.Name);
            }
            else
            {
                writer.SetAttribute(variable, attribute);
            }
        }
    }

    private bool TryCopyAsStored(string path, Copy copy)
    {
        NcVariable target = copy.Target;
        if (
            ReferenceIo.IsOn
            || Changed.Contains(copy.Wanted)
            || copy.Original!.Storage.Chunks?.SequenceEqual(target.Storage.Chunks!) != true
        )
        {
            return false;
        }

        using Hdf5Dataset? from = OpenStored(copy.Original);
        using Hdf5Dataset? to = Hdf5Dataset.TryOpen(path, target, writable: true);
        if (
            from is null
            || to is null
            || !ChunkedReader.CanRead(from, copy.Original)
            || !from.Filters.SequenceEqual(to.Filters)
            || (from.IsBigEndian, from.ValueSize) != (to.IsBigEndian, to.ValueSize)
            || !from.Shape.SequenceEqual(target.Shape)
        )
        {
            return false;
        }

        to.Extend(target.Shape);
        ScratchBuffer buffer = new();
        foreach ((long[] start, long[] count) in Boxes.Tiles(target.Shape, target.Storage.Chunks!))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!from.TryReadChunk(start, buffer, out Span<byte> stored, out uint skippedFilters))
            {
                // It was never written, or the index is damaged. Reading its values tells which.
                return false;
            }

            to.WriteChunk(start, stored, skippedFilters);
            Wrote(Boxes.Length(count));
        }

        to.Complete();
        return true;
    }

    private void Compress(string path, Copy copy)
    {
        using ISlabReader reader = Changed.Contains(copy.Wanted)
            ? ChangedValues(copy)
            : source.OpenSlabs(copy.Original!);
        using ChunkWriter writer = new(path, copy.Target, threads, () =>
            (start, count, values) => reader.Read(start, count, values)
        );
        writer.Write(0, copy.Target.Shape[0], Wrote, cancellation);
        writer.Complete();
    }

    private ArrayReader ChangedValues(Copy copy) =>
        copy.Target.Type == NcType.Double
            ? new(Wanted.ReadNumbers(copy.Wanted), copy.Target.Shape)
            : throw new MipKitException(
                $"{copy.Target} cannot be given new values. Write the file with 'mipkit rewrite'."
            );

    /// <param name="Original">Null for a new variable.</param>
    /// <param name="Target">The same with its new storage.</param>
    private sealed record Copy(NcVariable Wanted, NcVariable? Original, NcVariable Target)
    {
        public bool IsChunked => Target.Storage.Chunks is not null;
    }
}

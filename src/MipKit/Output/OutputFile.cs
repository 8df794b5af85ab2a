using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>One planned file while it is written. Unless it is completed, it leaves nothing behind.</summary>
internal sealed class OutputFile : IDisposable
{
    /// <summary>Larger coordinates, such as an ocean grid's vertices, are worth compressing on all cores.</summary>
    private const int MostPlainValues = 1 << 15;
    private readonly VariablePlan plan;
    private readonly PlannedFile file;
    private readonly PendingFile pending;
    private readonly Dictionary<Transfer, (ChunkWriter Writer, List<ChunkAssembler> Assemblers)> streams = new(ReferenceEqualityComparer.Instance);
    private readonly Action<long> wrote;
    private readonly CancellationToken cancellation;
    private readonly ReadBack? readBack;
    private BackgroundFlush? flush;

    /// <summary>Writes the header and the coordinates.</summary>
    /// <param name="plan">The variable's plan.</param>
    /// <param name="file">One of its files.</param>
    /// <param name="inputs">Its inputs.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="wrote">Told, from any thread, how many values of the transfers each chunk held.</param>
    /// <param name="cancellation">Heeded between chunks.</param>
    /// <param name="verify">Read the file back before it gets its name. Its values are then told a second time.</param>
    public OutputFile(VariablePlan plan, PlannedFile file, InputPool inputs, int threads, Action<long> wrote, CancellationToken cancellation, bool verify = false)
    {
        readBack = verify ? new() : null;
        (this.plan, this.file, this.wrote, this.cancellation, pending) = (plan, file, wrote, cancellation, new(file.Path));
        try
        {
            Named(() =>
            {
                WriteCoordinates(threads);
                flush = new(pending.Temporary, isReadAgain: plan.Context.Standard.Encoding.ChecksumExtension is not null);
                foreach (Transfer transfer in file.Transfers)
                {
                    List<ChunkAssembler> assemblers = [];
                    streams[transfer] = (new(pending.Temporary, transfer.Target, threads, () => Enlisted(new(transfer, inputs), assemblers).Fill) { ReadBack = readBack }, assemblers);
                }
            });
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Writes the companion that holds a file's SHA-256, in the form of sha256sum, where the standard has one.</summary>
    public static void WriteChecksum(string path, EncodingSpec encoding)
    {
        if (encoding.ChecksumExtension is { } extension)
        {
            PendingFile.WriteAllText(Path.ChangeExtension(path, extension), FileDigest.Line(FileDigest.Sha256(path, _ => { }, CancellationToken.None), path));
        }
    }

    /// <summary>Streams a range of a variable's first axis; see <see cref="ChunkWriter.Write(long, long, Action{long}, CancellationToken)"/>.</summary>
    public void Write(Transfer transfer, long first, long length) => Named(() => streams[transfer].Writer.Write(
        first,
        length,
        values =>
        {
            flush!.Wrote(values * transfer.Target.Type.Size());
            wrote(values);
        },
        cancellation));

    /// <summary>Judges the values, and gives the file its name unless they are refused.</summary>
    public bool Complete(bool overwrite)
    {
        PlanContext context = plan.Context;
        int errors = context.Report.ErrorCount;
        foreach ((Transfer transfer, (ChunkWriter writer, List<ChunkAssembler> assemblers)) in streams)
        {
            Named(writer.Complete);
            new ValueVerdict(context, plan.Inputs, transfer, assemblers, isField: ReferenceEquals(transfer, file.Field)).Judge(Path.GetFileName(file.Path));
        }

        flush!.Complete();
        if (context.Report.ErrorCount > errors)
        {
            return false;
        }

        EncodingSpec encoding = context.Standard.Encoding;
        if (encoding.FillOnlyWhenMissing && !streams[file.Field].Assemblers.Exists(assembler => assembler.Store.SawMissing))
        {
            Named(RemoveFillAttributes);
        }

        Named(() => readBack?.Verify(pending.Temporary, file.Dataset, wrote, cancellation));
        cancellation.ThrowIfCancellationRequested();
        if (encoding.ChecksumExtension is { } extension && overwrite)
        {
            File.Delete(Path.ChangeExtension(file.Path, extension));
        }

        pending.Commit(overwrite);
        WriteChecksum(file.Path, encoding);
        return true;
    }

    public void Dispose()
    {
        foreach ((ChunkWriter writer, _) in streams.Values)
        {
            writer.Dispose();
        }

        flush?.Dispose();
        pending.Dispose();
    }

    private static ChunkAssembler Enlisted(ChunkAssembler assembler, List<ChunkAssembler> all)
    {
        lock (all)
        {
            all.Add(assembler);
            return assembler;
        }
    }

    private void WriteCoordinates(int threads)
    {
        MemoryDataset dataset = file.Dataset;
        List<NcVariable> large = dataset.Header.Variables.FindAll(variable =>
            variable is { Type: NcType.Double, Length: > MostPlainValues, Storage.Chunks: not null, Dimensions: [{ IsUnlimited: false }, ..] }
                && dataset.HasValues(variable));
        NetCdfWriter.Write(dataset, pending.Temporary, large);
        large.ForEach(variable => ChunkWriter.Write(pending.Temporary, variable, dataset.ReadNumbers(variable), threads, _ => wrote(0), cancellation));
    }

    private void RemoveFillAttributes()
    {
        using NetCdfWriter editor = NetCdfWriter.Edit(pending.Temporary);
        foreach (string name in new[] { "_FillValue", "missing_value" })
        {
            editor.RemoveAttribute(file.Field.Target.Name, name);
            readBack?.NoteEdit(file.Field.Target.Name, name, null);
        }

        editor.Complete();
    }

    // The user knows the file by its final name.
    private void Named(Action write)
    {
        try
        {
            write();
        }
        catch (NetCdfException error) when (error.Message.StartsWith(pending.Temporary, StringComparison.Ordinal))
        {
            throw new SetupException(pending.Target + error.Message[pending.Temporary.Length..], error);
        }
    }
}

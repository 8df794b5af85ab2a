using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;
using MipKit.Planning;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>What the writing of a file draws on.</summary>
internal sealed record Streaming(SourcePool Sources, int Threads, CancellationToken Cancellation)
{
    /// <summary>Told, from any thread, how many streamed values each chunk held.</summary>
    public Action<long> Wrote { get; init; } = _ => { };

    /// <summary>Read the file back before it gets its name. Its values are then told a second time.</summary>
    public bool Verify { get; init; }

    /// <summary>A file of the same layout, whose steps come before the appended ones.</summary>
    public IOpenFile? Earlier { get; init; }
}

/// <summary>
/// A file while it is written. It starts without a step, and gets its time coordinate and its name last. Unless it is
/// completed, it leaves nothing behind.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    /// <summary>Larger coordinates, such as an ocean grid's vertices, are worth compressing on all cores.</summary>
    private const int MostPlainValues = 1 << 15;

    private readonly PlanContext context;
    private readonly PlannedFile layout;
    private readonly Streaming streaming;
    private readonly PendingFile pending;
    private readonly BackgroundFlush flush;
    private readonly ReadBack? readBack;
    private readonly List<VariableSink> sinks = [];
    private IndexReserve? reserve;

    /// <summary>Writes the header, and the coordinates other than time.</summary>
    /// <param name="layout">The file as far as it is known; so is its path.</param>
    public OutputFile(PlanContext context, PlannedFile layout, string path, Streaming streaming)
    {
        (this.context, this.layout, this.streaming, pending) = (context, layout, streaming, new(path));
        readBack = streaming.Verify ? new() : null;
        flush = new(pending.Temporary, isReadAgain: Encoding.ChecksumExtension is not null);
        try
        {
            Named(Define);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>One for each of the layout's variables.</summary>
    public IReadOnlyList<VariableSink> Sinks => sinks;

    private EncodingSpec Encoding => context.Encoding;

    /// <summary>Writes a file's SHA-256 beside it, in the form of sha256sum, where the standard asks.</summary>
    public static void WriteChecksum(string path, EncodingSpec encoding)
    {
        if (encoding.ChecksumPath(path) is { } checksum)
        {
            PendingFile.WriteAllText(
                checksum,
                FileDigest.Line(FileDigest.Sha256(path, _ => { }, CancellationToken.None), path)
            );
        }
    }

    public void Append(VariableSink sink, IReadOnlyList<Step>? steps) => Named(() => sink.Append(steps));

    /// <summary>Judges the values, and if they pass, writes the time coordinate and names the file.</summary>
    /// <param name="whole">The layout again, with all the steps that have been appended.</param>
    /// <param name="knownAs">The path by which the user will know it, if it is to be copied once more.</param>
    public bool Complete(PlannedFile whole, string path, bool overwrite, string? knownAs = null)
    {
        int errors = context.Report.ErrorCount;
        foreach ((VariableSink sink, OutputVariable variable) in sinks.Zip(whole.Variables))
        {
            if (sink.StepCount != variable.Field.Steps.Count)
            {
                throw new InvalidOperationException(
                    $"{variable.Target} has {sink.StepCount} steps, "
                        + $"but its time coordinate {variable.Field.Steps.Count}."
                );
            }

            new ValueVerdict(context, whole, sink, variable).Judge(Path.GetFileName(knownAs ?? path));
        }

        if (context.Report.ErrorCount > errors)
        {
            return false;
        }

        Named(() => Finish(whole));
        streaming.Cancellation.ThrowIfCancellationRequested();
        if (overwrite && Encoding.ChecksumPath(path) is { } stale)
        {
            File.Delete(stale);
        }

        Commit(path, overwrite);
        WriteChecksum(path, Encoding);
        return true;
    }

    public void Dispose()
    {
        sinks.ForEach(sink => sink.Dispose());
        reserve?.Dispose();
        flush.Dispose();
        pending.Dispose();
    }

    private void Define()
    {
        MemoryDataset dataset = layout.Dataset;
        PendingFile.ClearLeftovers(pending.Temporary);
        long mostPlain = Encoding.Packing is null ? MostPlainValues : 0;
        List<NcVariable> large = dataset.Header.Variables.FindAll(variable =>
            variable is { Type: NcType.Double, Storage.Chunks: not null, IsAlongTime: false }
            && variable.Length > mostPlain
            && dataset.HasValues(variable)
        );
        NetCdfWriter.Write(dataset, pending.Temporary, deferred: [.. large, .. TimeCoordinates(dataset)]);
        reserve = Encoding.Packing is null ? null : new(pending.Temporary, dataset.Header.Variables);
        large.ForEach(variable => WriteCoordinate(dataset, variable));
        foreach (OutputVariable variable in layout.Variables)
        {
            void Wrote(long values)
            {
                flush.Wrote(values * variable.Target.Type.Size());
                streaming.Wrote(values);
            }

            sinks.Add(new(variable, pending.Temporary, streaming, readBack, Wrote));
        }
    }

    private static IEnumerable<NcVariable> TimeCoordinates(MemoryDataset dataset) =>
        dataset.Header.Variables.Where(variable => variable.IsAlongTime && dataset.HasValues(variable));

    private void WriteCoordinate(MemoryDataset dataset, NcVariable variable) =>
        ChunkWriter.Write(
            pending.Temporary,
            variable,
            dataset.ReadNumbers(variable),
            streaming.Threads,
            _ => streaming.Wrote(0),
            streaming.Cancellation
        );

    private void Finish(PlannedFile whole)
    {
        foreach (NcVariable time in TimeCoordinates(whole.Dataset))
        {
            WriteCoordinate(whole.Dataset, time);
        }

        sinks.ForEach(sink => sink.Complete());
        reserve?.Complete();
        flush.Complete();
        List<AttributeEdit> edits = [.. AttributeEdit.Between(layout.Dataset.Header, whole.Dataset.Header)];
        string name = layout.Main.Target.Name;
        bool hadMissing = streaming.Earlier?.Header.Variable(name)!.Attributes.Has("_FillValue") == true;
        if (Encoding.FillOnlyWhenMissing && !hadMissing && !sinks[0].Stores.Any(store => store.SawMissing))
        {
            edits.AddRange([new(name, "_FillValue", null), new(name, "missing_value", null)]);
        }

        long length = new FileInfo(pending.Temporary).Length;
        Apply(edits);
        if (Encoding.Packing is not null && (new FileInfo(pending.Temporary).Length > length || !IsPacked(whole)))
        {
            Repack(whole);
        }

        readBack?.Verify(pending.Temporary, whole.Dataset, streaming.Wrote, streaming.Cancellation);
    }

    /// <summary>The field's name, if its chunks are too small for the length that it came to have.</summary>
    private string? FieldToRechunk(PlannedFile whole) =>
        Encoding.Packing!.Allows(whole.Main.Target, context.Entry.Frequency) ? null : whole.Main.Target.Name;

    // A file whose length was not known may have outgrown its chunks, or the room for their indexes.
    private bool IsPacked(PlannedFile whole) =>
        FieldToRechunk(whole) is null
        && TimeCoordinates(whole.Dataset).All(time => PackedStorage.ChunkCount(time) <= 1)
        && ChunkAddresses.Read(pending.Temporary) is not { IndexesComeFirst: false };

    private void Repack(PlannedFile whole)
    {
        using PendingFile packed = new(pending.Temporary);
        using (NetCdfFile loose = NetCdfFile.Open(pending.Temporary))
        {
            Repacker repacker = new(loose, FieldToRechunk(whole), streaming.Threads, streaming.Cancellation)
            {
                Wrote = _ => streaming.Wrote(0),
            };
            repacker.Write(packed.Temporary);
        }

        packed.Commit(overwrite: true);
        readBack?.IsRepacked = true;
    }

    private void Apply(List<AttributeEdit> edits)
    {
        if (edits.Count == 0)
        {
            return;
        }

        using NetCdfWriter editor = NetCdfWriter.Edit(pending.Temporary);
        foreach (AttributeEdit edit in edits)
        {
            edit.ApplyTo(editor);
            readBack?.NoteEdit(edit.Variable, edit.Name, edit.Value);
        }

        editor.Complete();
    }

    private void Commit(string path, bool overwrite)
    {
        if (Path.GetFullPath(path) == pending.Target)
        {
            pending.Commit(overwrite);
            return;
        }

        using PendingFile renamed = new(path);
        DiskFault.Guard(path, () => File.Move(pending.Temporary, renamed.Temporary));
        renamed.Commit(overwrite);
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

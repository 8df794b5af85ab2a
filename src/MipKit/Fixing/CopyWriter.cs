using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Fixing;

/// <summary>Copies a file's bytes and edits the header, so that no value is decoded or compressed again.</summary>
internal static class CopyWriter
{
    private const int BufferBytes = 1 << 20,
        BuffersPerFlush = 256;

    public static void Write(string source, Draft draft, string target, string? checksumPath, Reading reading)
    {
        using PendingFile copy = new(target);
        using (FileStream input = new(source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0))
        {
            DiskFault.Guard(target, () => Copy(input, copy.Temporary, reading));
        }

        if (draft.Edits.Any() || draft.NewVariables.Any() || draft.Revalued.Any())
        {
            try
            {
                Edit(copy.Temporary, draft, reading);
            }
            catch (NetCdfException error)
                when (error.Fault == FileFault.Unwritable && DiskFault.Shortage(target) is null)
            {
                // Editing reads parts of a file that reading its header does not.
                throw new NetCdfException(
                    source,
                    FileFault.Damaged,
                    "netCDF cannot edit a copy of it, so it is probably damaged. "
                        + $"Copy or make it again. If it is whole: {error.Reason}",
                    error
                );
            }
        }

        Commit(copy, checksumPath, reading);
    }

    /// <summary>Gives a whole copy its checksum file and its name.</summary>
    public static void Commit(PendingFile copy, string? checksumPath, Reading reading)
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        if (checksumPath is not null)
        {
            string digest = FileDigest.Sha256(copy.Temporary, reading.Progress, reading.Cancellation);
            PendingFile.WriteAllText(checksumPath, FileDigest.Line(digest, copy.Target));
        }

        copy.Commit(overwrite: true);
    }

    // Flushing on the way keeps the last flush short, so that a large file is not taken to hang.
    private static void Copy(FileStream input, string target, Reading reading)
    {
        using FileStream output = new(target, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0);
        byte[] buffer = new byte[Math.Min(input.Length, BufferBytes)];
        for (long count = 1; input.Read(buffer) is > 0 and int read; count++)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            output.Write(buffer, 0, read);
            output.Flush(flushToDisk: count % BuffersPerFlush == 0);
            reading.Progress((double)input.Position / input.Length);
        }
    }

    private static void Edit(string path, Draft draft, Reading reading)
    {
        // When a netCDF-3 header grows, the library moves all the data in one call.
        DateTime written = default;
        using Timer pulse = new(
            _ => Pulse(path, ref written, reading),
            null,
            TimeSpan.FromSeconds(1),
            TimeSpan.FromSeconds(1)
        );
        using NetCdfWriter writer = NetCdfWriter.Edit(path);
        foreach (AttributeEdit edit in draft.Edits)
        {
            if (edit is { Old: { } old, Value: { } value } && old.Type != value.Type)
            {
                writer.RemoveAttribute(edit.Variable, edit.Name);
            }

            edit.ApplyTo(writer);
        }

        draft.NewDimensions.ToList().ForEach(writer.Define);
        draft.NewVariables.ToList().ForEach(writer.Define);
        foreach (NcVariable variable in draft.NewVariables.Concat(draft.Revalued))
        {
            writer.PutFrom(draft, variable);
        }

        writer.Complete();
    }

    private static void Pulse(string path, ref DateTime written, Reading reading)
    {
        if (new FileInfo(path) is { Exists: true } file && file.LastWriteTimeUtc != written)
        {
            written = file.LastWriteTimeUtc;
            reading.Progress(1);
        }
    }
}

using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>Gives the values of a box of a variable, in its type and in row-major order. One thread uses one.</summary>
internal delegate void BoxFiller(long[] start, long[] count, Span<byte> values);

/// <summary>Fills a chunked variable of a closed netCDF-4 file, making its chunks on several threads.</summary>
internal sealed class ChunkWriter : IDisposable
{
    private readonly bool usesReferenceIo = ReferenceIo.IsOn;
    private readonly string path;
    private readonly NcVariable variable;
    private readonly Hdf5Dataset dataset;
    private readonly long[] chunk;
    private readonly Lazy<Worker>[] workers;
    private bool hasChecked;

    /// <param name="path">The file, in which the variable is defined.</param>
    /// <param name="variable">Its storage, and its shape but for the length of an unlimited dimension.</param>
    /// <param name="newFiller">Called once for each thread that is used.</param>
    public ChunkWriter(string path, NcVariable variable, int threads, Func<BoxFiller> newFiller)
    {
        (this.path, this.variable, chunk) = (path, variable, [.. variable.Storage.Chunks!]);
        dataset = Hdf5Dataset.TryOpen(path, variable, writable: true)
            ?? throw new NetCdfException(
                path,
                FileFault.Unwritable,
                $"HDF5 cannot open the new file to fill it. {DiskFault.Remedy(path)}"
            );
        workers =
        [
            .. Enumerable
                .Range(0, threads)
                .Select(_ => new Lazy<Worker>(() =>
                    new(newFiller(), new(dataset.Filters, variable.Type.Size(), variable.Storage.DeflateLevel))
                )),
        ];
    }

    /// <summary>Told of each chunk's values, where the file is to be read back.</summary>
    public ReadBack? ReadBack { get; init; }

    /// <summary>Writes a range of the first axis, which then ends there. The range starts on a chunk's edge.</summary>
    /// <param name="wrote">Told, from any thread, how many values each chunk held.</param>
    public void Write(long first, long length, Action<long> wrote, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(length == 0 ? 0 : first % chunk[0], 0, nameof(first));
        dataset.Extend([first + length, .. variable.Shape[1..]]);
        long[] shape = [length, .. variable.Shape[1..]];
        using IEnumerator<(long[] Start, long[] Count)> boxes = Boxes.Tiles(shape, chunk).GetEnumerator();
        ExceptionDispatchInfo? failure = null;
        (long[] Start, long[] Count)? Next()
        {
            lock (workers)
            {
                return failure is null && boxes.MoveNext() ? boxes.Current : null;
            }
        }

        void Work(int thread)
        {
            try
            {
                while (Next() is var (start, count))
                {
                    cancellation.ThrowIfCancellationRequested();
                    start[0] += first;
                    Write(workers[thread].Value, start, count);
                    wrote(Boxes.Length(count));
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        long chunks = Boxes.Length([.. shape.Select((extent, axis) => (extent + chunk[axis] - 1) / chunk[axis])]);
        Task[] helpers =
        [
            .. Enumerable
                .Range(1, (int)Math.Clamp(chunks, 1, workers.Length) - 1)
                .Select(thread =>
                    Task.Factory.StartNew(
                        () => Work(thread),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        Work(0);
        Task.WaitAll(helpers, CancellationToken.None);
        failure?.Throw();
    }

    public static void Write(
        string path,
        NcVariable variable,
        double[] values,
        int threads,
        Action<long> wrote,
        CancellationToken cancellation
    )
    {
        using ArrayReader array = new(values, variable.Shape);
        using ChunkWriter writer = new(path, variable, threads, () =>
            (start, count, target) => array.Read(start, count, target)
        );
        writer.Write(0, variable.Shape[0], wrote, cancellation);
        writer.Complete();
    }

    public void Complete() => dataset.Complete();

    public void Dispose()
    {
        dataset.Dispose();
        Array.ForEach([.. workers.Where(worker => worker.IsValueCreated)], worker => worker.Value.Dispose());
    }

    private void Write(Worker worker, long[] start, long[] count)
    {
        int size = variable.Type.Size();
        bool isWhole = count.AsSpan().SequenceEqual(chunk);
        Span<byte> values = (isWhole ? worker.Whole : worker.Part).Take((int)Boxes.Length(count) * size);
        worker.Fill(start, count, values);
        ReadBack?.NoteChunk(variable, start, values);
        if (usesReferenceIo)
        {
            dataset.WriteValues(start, count, values);
            return;
        }

        if (!isWhole)
        {
            // What lies beyond the edge is the fill value, as a reader that later extends the variable expects.
            Span<byte> whole = worker.Whole.Take((int)Boxes.Length(chunk) * size);
            FillWithMarker(whole);
            Boxes.Copy(values, Boxes.Strides(count, size), whole, Boxes.Strides(chunk, size), count, size);
            values = whole;
        }

        try
        {
            bool isFirst = !Interlocked.Exchange(ref hasChecked, true);
            dataset.WriteChunk(start, worker.Encoder.Encode(values, check: isFirst));
        }
        catch (InvalidDataException error)
        {
            string reason = $"MipKit compressed a chunk of '{variable.Name}' wrongly: {error.Message}";
            throw new NetCdfException(path, FileFault.Unwritable, $"{reason} {ReferenceIo.Remedy}", error);
        }
    }

    private void FillWithMarker(Span<byte> values)
    {
        double marker = variable.Attributes.Number("_FillValue") ?? variable.Type.DefaultFill();
        switch (variable.Type)
        {
            case NcType.Float:
                MemoryMarshal.Cast<byte, float>(values).Fill((float)marker);
                break;
            case NcType.Int:
                MemoryMarshal.Cast<byte, int>(values).Fill((int)marker);
                break;
            case NcType.Double:
                MemoryMarshal.Cast<byte, double>(values).Fill(marker);
                break;
            default:
                values.Clear();
                break;
        }
    }

    private sealed record Worker(BoxFiller Fill, ChunkEncoder Encoder) : IDisposable
    {
        public ScratchBuffer Whole { get; } = new();

        public ScratchBuffer Part { get; } = new();

        public void Dispose()
        {
            Encoder.Dispose();
            Whole.Release();
            Part.Release();
        }
    }
}

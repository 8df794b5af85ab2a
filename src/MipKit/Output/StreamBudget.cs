using MipKit.NetCdf;

namespace MipKit.Output;

/// <summary>Shares a limit on memory between the threads' buffers and the staging of input.</summary>
internal sealed record StreamBudget(int Threads, long StagingBytes)
{
    private const long DefaultStagingBytes = 64 << 20;

    /// <summary>As read, gathered, converted, shuffled and deflated, and the input's stored and inflated.</summary>
    private const int ChunksPerThread = 8;

    public static StreamBudget For(PlannedFile file, int threads, long? memoryBytes)
    {
        if (memoryBytes is not { } limit)
        {
            return new(threads, DefaultStagingBytes);
        }

        NcVariable field = file.Main.Target;
        long perThread = ChunksPerThread * Boxes.Length([.. field.Storage.Chunks!]) * field.Type.Size();
        int affordable = (int)Math.Clamp(limit / perThread, 1, threads);
        return new(affordable, Math.Max(0, limit - (affordable * perThread)));
    }
}

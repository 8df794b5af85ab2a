using MipKit.NetCdf;

namespace MipKit.Output;

/// <summary>Shares a limit on memory between the threads' buffers and the staging of input that is stored across the steps.</summary>
internal sealed record StreamBudget(int Threads, long StagingBytes)
{
    private const long DefaultStagingBytes = 64 << 20;

    /// <summary>A thread holds a chunk as read, gathered, converted, shuffled and deflated, and the input's as stored and inflated.</summary>
    private const int ChunksPerThread = 8;

    public static StreamBudget For(PlannedFile file, int threads, long? memoryBytes)
    {
        NcVariable field = file.Main.Target;
        long perThread = ChunksPerThread * Boxes.Length([.. field.Storage.Chunks!]) * field.Type.Size();
        int affordable = memoryBytes is { } limit ? (int)Math.Clamp(limit / perThread, 1, threads) : threads;
        return new(
            affordable,
            memoryBytes is { } total ? Math.Max(0, total - (affordable * perThread)) : DefaultStagingBytes
        );
    }
}

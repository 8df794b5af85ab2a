namespace MipKit.NetCdf;

/// <summary>The memory that staged readers share, and the folder for what does not fit in it.</summary>
internal sealed class StagingArea(long budget, string spillFolder)
{
    private readonly List<byte[]> idle = [];
    private long allocated;

    public string SpillFolder { get; } = spillFolder;

    public byte[]? TryRent(int bytes)
    {
        lock (idle)
        {
            if (idle.Find(buffer => buffer.Length >= bytes) is { } reused)
            {
                idle.Remove(reused);
                return reused;
            }

            bool fits = allocated + bytes <= budget;
            allocated += fits ? bytes : 0;
            return fits ? GC.AllocateUninitializedArray<byte>(bytes) : null;
        }
    }

    public void Return(byte[] buffer)
    {
        lock (idle)
        {
            idle.Add(buffer);
        }
    }
}

using Microsoft.Win32.SafeHandles;

namespace MipKit.Support;

/// <summary>Sends a growing file to the disk while the cores compress, so that little is left at the end.</summary>
/// <param name="isReadAgain">It is read once it is complete, as for a checksum, so its pages stay in the cache.</param>
internal sealed class BackgroundFlush(string path, bool isReadAgain) : IDisposable
{
    private const long BytesPerFlush = 16 << 20;
    private readonly Lock gate = new();
    private SafeFileHandle? file;
    private Task running = Task.CompletedTask;
    private long unflushed;

    public void Wrote(long bytes)
    {
        lock (gate)
        {
            if ((unflushed += bytes) >= BytesPerFlush && running.IsCompletedSuccessfully)
            {
                // HDF5 may hold a lock on the file, which .NET's own sharing lock would run into.
                SafeFileHandle handle = file ??= Posix.OpenUnlocked(path);
                (unflushed, running) = (0, Task.Run(() => Flush(handle)));
            }
        }
    }

    /// <summary>The system reports a failed write only once, so a failure here must not be lost.</summary>
    public void Complete() => running.GetAwaiter().GetResult();

    public void Dispose() => file?.Dispose();

    private void Flush(SafeFileHandle handle)
    {
        RandomAccess.FlushToDisk(handle);
        if (!isReadAgain)
        {
            // Otherwise a long output would fill the page cache, and push out the input that is still to be read.
            Posix.DropFromCache(handle);
        }
    }
}

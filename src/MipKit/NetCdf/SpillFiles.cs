using Microsoft.Win32.SafeHandles;

namespace MipKit.NetCdf;

/// <summary>Equal slots in nameless files. One thread at a time may take or return one; any may use them.</summary>
internal sealed class SpillFiles(string folder, long slotBytes) : IDisposable
{
    // File systems let one thread at a time write to a file, so neighbouring slots lie in different ones.
    private const int MostFiles = 4;
    private readonly List<SafeFileHandle> files = [];
    private readonly Stack<Slot> free = [];
    private int made;

    public Slot Take()
    {
        if (free.TryPop(out Slot? slot))
        {
            return slot;
        }

        if (files.Count < MostFiles)
        {
            string path = Path.Combine(folder, $".mipkit-{Guid.NewGuid():N}.spill");
            files.Add(File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete));
            File.Delete(path);
        }

        (int row, int file) = Math.DivRem(made++, MostFiles);
        return new(files[file], row * slotBytes, folder);
    }

    public void Return(Slot slot) => free.Push(slot);

    public void Dispose() => files.ForEach(file => file.Dispose());

    internal sealed class Slot(SafeFileHandle file, long start, string folder)
    {
        public void Write(ReadOnlySpan<byte> bytes) => RandomAccess.Write(file, bytes, start);

        public void Read(int offset, Span<byte> bytes)
        {
            if (RandomAccess.Read(file, bytes, start + offset) != bytes.Length)
            {
                throw new IOException($"{folder}: a scratch file could not be read back. Check the disk.");
            }
        }
    }
}

using System.Buffers;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace MipKit.Support;

/// <summary>A file's digest, in lower-case hex.</summary>
internal static class FileDigest
{
    private const int BufferBytes = 1 << 18;

    /// <summary><paramref name="advance"/> hears of each block's length.</summary>
    public static string Of(
        string path,
        HashAlgorithmName algorithm,
        Action<int> advance,
        CancellationToken cancellation
    )
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(algorithm);
        using SafeFileHandle file = File.OpenHandle(
            path,
            share: FileShare.ReadWrite,
            options: FileOptions.SequentialScan
        );
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        for (long offset = 0; RandomAccess.Read(file, buffer, offset) is > 0 and int read; offset += read)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, read);
            advance(read);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary><paramref name="progress"/> hears the fraction done.</summary>
    public static string Sha256(string path, Action<double> progress, CancellationToken cancellation)
    {
        (double done, double size) = (0, RealPath.FileAt(path).Length);
        return Of(
            path,
            HashAlgorithmName.SHA256,
            bytes => progress((done += bytes) / Math.Max(done, size)),
            cancellation
        );
    }

    /// <summary>The line that sha256sum prints for a file in its own folder.</summary>
    public static string Line(string digest, string path) => $"{digest}  {Path.GetFileName(path)}\n";
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace MipKit.Operations;

/// <summary>A hash of all that decides some values, for the digest of a plan.</summary>
internal sealed class Fingerprint : IDisposable
{
    private const int ItemsAtOnce = 4096;
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public void Add(string text) => hash.AppendData(Encoding.UTF8.GetBytes(text + "\0"));

    public void Add<T>(params ReadOnlySpan<T> numbers)
        where T : unmanaged
    {
        // A span of bytes ends at 2 GiB.
        for (int first = 0; first < numbers.Length; first += ItemsAtOnce)
        {
            hash.AppendData(MemoryMarshal.AsBytes(numbers.Slice(first, Math.Min(ItemsAtOnce, numbers.Length - first))));
        }
    }

    public byte[] Finish() => hash.GetHashAndReset();

    public void Dispose() => hash.Dispose();
}

namespace MipKit.Support;

/// <summary>Keeps a second run away until it is disposed, or this process dies.</summary>
internal static class LockFile
{
    private const int Attempts = 10;

    /// <summary>EWOULDBLOCK, which .NET passes on when the file is locked.</summary>
    private static int Locked => OperatingSystem.IsMacOS() ? 35 : 11;

    /// <summary>Makes the lock's folder if need be.</summary>
    /// <exception cref="SetupException">Another run holds the lock, or its folder cannot be written.</exception>
    public static IDisposable Claim(string path, string subject)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException error)
                when (error is DirectoryNotFoundException or FileNotFoundException && attempt < Attempts)
            {
                // A writer that failed has just removed the empty folders that it made.
            }
            catch (Exception error) when (DiskFault.Is(error))
            {
                throw error.HResult == Locked
                    ? new SetupException(
                        $"{subject}: another run is writing here. Wait for it to end, or choose another place.",
                        error
                    )
                    : DiskFault.Explain(subject, error);
            }
        }
    }
}

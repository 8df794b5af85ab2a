using System.Security.Cryptography;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class ChecksumFile() : FileRule(
    "FIL005",
    "The checksum file is present and true",
    "Each C3S file has a companion with .sha256 in place of .nc. It holds one line, as sha256sum prints it: the digest, two blanks and the file's name.",
    "Write it with: sha256sum NAME.nc > NAME.sha256")
{
    private const int MostBytes = 4096, BufferBytes = 1 << 20;

    public override RuleScope Scope => RuleScope.Companion;

    public override bool AppliesTo(Standard standard) => standard.Encoding.ChecksumExtension is not null;

    public static string Digest(string path, Reading reading)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        byte[] buffer = new byte[Math.Clamp(stream.Length, 1, BufferBytes)];
        for (int read; (read = stream.Read(buffer)) > 0; reading.Progress((double)stream.Position / stream.Length))
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, read);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string path = file.Identity.Dataset.Path, name = Path.GetFileName(path), companion = Path.ChangeExtension(path, file.Standard.Encoding.ChecksumExtension);
        Mend mend = new(MendKind.WriteChecksum, Path.GetFileName(companion));
        if (!File.Exists(companion))
        {
            return [Breach(null, "The checksum file is absent.", mend)];
        }

        if (FirstBytes(companion) is not { } text)
        {
            return [Breach(null, "The checksum file is empty, or cannot be read.")];
        }

        string digest = Digest(path, file.Reading);
        return text == $"{digest}  {name}\n" ? []
            : text.Contains(digest, StringComparison.OrdinalIgnoreCase)
                ? [Breach(null, "The checksum file has the right digest, but is not the line that sha256sum prints for this name.", mend)]
            : [Breach(null, "The checksum file does not hold the file's SHA-256 digest, so one of the two has changed.", mend)
                with { Remedy = "Copy both again. If the file was changed on purpose, write its checksum again." }];
    }

    private static string? FirstBytes(string path)
    {
        try
        {
            // A pipe has no length, and opening it would block.
            return new FileInfo(Support.RealPath.Of(path)).Length is > 0 and <= MostBytes ? File.ReadAllText(path) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

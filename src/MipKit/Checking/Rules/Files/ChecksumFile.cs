using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class ChecksumFile()
    : FileRule(
        "FIL005",
        "The checksum file is present and true",
        "Each C3S file has a checksum file, named with .sha256 in place of .nc. "
            + "It holds one line, as sha256sum prints it: the digest, two spaces and the file's name.",
        "Write it with: sha256sum NAME.nc > NAME.sha256"
    )
{
    private const int MostBytes = 4096;

    public override RuleScope Scope => RuleScope.Companion;

    public override bool AppliesTo(Standard standard) => standard.Encoding.ChecksumExtension is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string path = file.Identity.Dataset.Path;
        string companion = file.Standard.Encoding.ChecksumPath(path)!;
        Mend mend = new(MendKind.WriteChecksum, Path.GetFileName(companion));
        if (!File.Exists(companion))
        {
            return [Breach(null, "The checksum file is absent.", mend)];
        }

        if (FirstBytes(companion) is not { } text)
        {
            return [Breach(null, "The checksum file is empty, or cannot be read.")];
        }

        string digest = FileDigest.Sha256(path, file.Reading.Progress, file.Reading.Cancellation);

        if (text == FileDigest.Line(digest, path))
        {
            return [];
        }

        if (text.Contains(digest, StringComparison.OrdinalIgnoreCase))
        {
            return
            [
                Breach(
                    null,
                    "The checksum file has the right digest, but is not the line that sha256sum prints for this name.",
                    mend
                ),
            ];
        }

        return
        [
            Breach(
                null,
                "The checksum file does not hold the file's SHA-256 digest, so one of the two has changed.",
                mend
            ) with
            {
                Remedy = "Copy both again. If the file was changed on purpose, write its checksum again.",
            },
        ];
    }

    private static string? FirstBytes(string path)
    {
        try
        {
            // A pipe has no length, and opening it would block.
            return RealPath.FileAt(path).Length is > 0 and <= MostBytes ? File.ReadAllText(path) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using MipKit.Checking;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Scanning;

/// <summary>A file as it was at one moment. A link has its target's size and time.</summary>
/// <param name="Path">The full path.</param>
/// <param name="Size">In bytes.</param>
/// <param name="Modified">In microseconds since 1970.</param>
internal sealed record FileStamp(string Path, long Size, long Modified)
{
    [JsonIgnore]
    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>Null when there is no such file.</summary>
    public static FileStamp? Of(string path)
    {
        FileInfo? file = new(path);
        if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint))
        {
            file = RealPath.OrNull(path) is { } target ? new(target) : null;
        }

        return file is { Exists: true } ? new(path, file.Length, Microseconds(file.LastWriteTimeUtc)) : null;
    }

    /// <summary>A time of modification as YYYY-MM-DDThh:mm:ssZ.</summary>
    public static string Iso(long microseconds) =>
        DateTime
            .UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond)
            .ToString("s", CultureInfo.InvariantCulture) + "Z";

    public static long Microseconds(DateTime utc) => (utc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
}

/// <summary>Where a file belongs, by its own attributes.</summary>
/// <param name="DatasetId">The dataset's id, without the version.</param>
/// <param name="Version">The version whose folder the file lies in now; empty when there is none.</param>
/// <param name="Folder">The archive's directory down to the version, which it leaves out.</param>
/// <param name="Subfolder">The directory below the version with a final slash; mostly empty.</param>
/// <param name="Faults">
/// Values that a name may not hold. In the id and the folders they have hyphens for the characters at fault.
/// </param>
internal sealed record Placement(
    string Standard,
    string DatasetId,
    string Version,
    string Folder,
    string Subfolder,
    Dictionary<string, string[]> Facets,
    string[] Faults
)
{
    /// <summary>What <see cref="Folder"/> is in the standard's other valid layouts.</summary>
    public string[]? OtherFolders { get; init; }
}

/// <summary>The first and the last second that a file covers, as YYYY-MM-DDThh:mm:ssZ in its own calendar.</summary>
internal sealed record CoveredTime(string Start, string End, string Calendar);

/// <summary>All that is learnt from reading one file. It comes from a worker or a cluster's job as JSON.</summary>
internal sealed record ScannedFile(FileStamp Stamp)
{
    /// <summary>Null when <see cref="Problem"/> says why the file belongs to no dataset.</summary>
    public Placement? Placement { get; init; }

    /// <summary>A message that names the file.</summary>
    public string? Problem { get; init; }

    /// <summary>The problem is that the file could not be read.</summary>
    public bool IsUnreadable { get; init; }

    public CoveredTime? Coverage { get; init; }

    /// <summary>The time range that its name should have.</summary>
    public string? TimeRange { get; init; }

    public string? TrackingId { get; init; }

    /// <summary>SHA-256, where it was asked for.</summary>
    public string? Checksum { get; init; }

    /// <summary>Null when the file was not checked. Catalogues keep them, so they are without their mends.</summary>
    public Finding[]? Findings { get; init; }

    /// <summary>What the rules compare between files; null when the file was not checked.</summary>
    public FileTraits? Traits { get; init; }

    /// <summary>Its <see cref="BoundingBox"/>, as text.</summary>
    public string? Extent { get; init; }

    /// <summary>A catalogue has the file already, and takes from this only what it lacks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OnlyCompletes { get; init; }

    [JsonIgnore]
    public string Status => Findings is null ? CheckStatus.Unchecked : CheckStatus.Of(Findings);

    /// <summary>The checksum file that its standard wants beside it, whether that exists or not.</summary>
    [JsonIgnore]
    public string? Companion =>
        Placement is null ? null : StandardCatalog.Named(Placement.Standard).Encoding.ChecksumPath(Stamp.Path);

    public static ScannedFile Unreadable(FileStamp stamp, string problem) =>
        new(stamp) { Problem = problem, IsUnreadable = true };
}

/// <summary>How a file or a dataset fared in its check.</summary>
internal static class CheckStatus
{
    public const string Unchecked = "unchecked";
    private static readonly string[] WorstFirst = ["error", "warning", Unchecked];

    public static string Of(IEnumerable<Finding> findings) =>
        Worst(findings.Select(finding => finding.Severity.ToString().ToLowerInvariant()));

    public static string Worst(IEnumerable<string> statuses) => WorstFirst.FirstOrDefault(statuses.Contains) ?? "ok";
}

internal sealed class SeverityInLowerCase() : JsonStringEnumConverter<Severity>(JsonNamingPolicy.SnakeCaseLower);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(SeverityInLowerCase)]
)]
[JsonSerializable(typeof(ScannedFile))]
[JsonSerializable(typeof(ScanRequest))]
internal sealed partial class ScanJson : JsonSerializerContext;

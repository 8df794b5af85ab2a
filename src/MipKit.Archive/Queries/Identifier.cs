namespace MipKit.Archive.Queries;

/// <summary>What can be searched by value but not counted, in SQL on the table of files.</summary>
/// <param name="Expression">Its value.</param>
/// <param name="Narrowing">A test of the wanted value, $1, that lets an index be used.</param>
internal sealed record Identifier(string Expression, string Narrowing = "1")
{
    public const string Dataset = "master_id",
        Instance = "instance_id",
        File = "file_id",
        Name = "title",
        TrackingId = "tracking_id",
        Checksum = "checksum";

    private const string InstanceId = "dataset_id || iif(version = '', '', '.' || version)";

    public static IReadOnlyDictionary<string, Identifier> All { get; } =
        new Dictionary<string, Identifier>
        {
            [Dataset] = new("dataset_id"),

            // The trims give $1 without its last part.
            [Instance] = new(InstanceId, "dataset_id IN ($1, rtrim(rtrim($1, replace($1, '.', '')), '.'))"),
            [File] = new($"{InstanceId} || '.' || name", "name = substr($1, -length(name))"),
            [Name] = new("name"),
            [TrackingId] = new("tracking_id"),
            [Checksum] = new("sha256"),
        };
}

using System.Text.Json;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Standards;

namespace MipKit.Archive.Catalogs;

/// <summary>
/// Keeps the findings between files true, from the traits that the catalogue holds of each. The rules compare files of
/// one source, or files that share a tracking id, so only the sources that a change touches are judged again.
/// </summary>
internal sealed class FindingsBetween(Database database)
{
    private const string Members = """
        SELECT id, drs_path, dataset_id || ' ' || version, standard, source, traits, own_status, findings_between
        FROM detail JOIN file USING (id)
        WHERE id IN (
            SELECT id FROM detail WHERE source = $1
            UNION SELECT id FROM file WHERE tracking_id IN
                (SELECT tracking_id FROM detail JOIN file USING (id) WHERE source = $1))
        ORDER BY path
        """;

    private readonly HashSet<string> sources = [];
    private readonly HashSet<string> trackingIds = [];

    /// <summary>Call it before a file's row goes, and after one has come.</summary>
    public void Note(string path)
    {
        foreach (
            (string source, string? trackingId) in database.Rows(
                "SELECT source, tracking_id FROM file JOIN detail USING (id) WHERE path = $1",
                row => (row.GetString(0), row.TextOrNull(1)),
                path
            )
        )
        {
            sources.Add(source);
            trackingIds.Add(trackingId ?? "");
        }
    }

    public void Renew(CancellationToken cancellation)
    {
        foreach (string trackingId in trackingIds)
        {
            cancellation.ThrowIfCancellationRequested();
            sources.UnionWith(
                database.Rows(
                    "SELECT source FROM file JOIN detail USING (id) WHERE tracking_id = $1",
                    row => row.GetString(0),
                    trackingId
                )
            );
        }

        foreach (string source in sources)
        {
            cancellation.ThrowIfCancellationRequested();
            List<Member> members = MembersOf(source);
            Dictionary<string, IReadOnlyList<Finding>> found = Judge(members);
            foreach (Member member in members.Where(member => member.Source == source))
            {
                Store(member, found.GetValueOrDefault(member.DrsPath, []));
            }
        }
    }

    // Files go by their DRS paths, which tell the dataset version, and which a server may show in a message.
    private static Dictionary<string, IReadOnlyList<Finding>> Judge(List<Member> members)
    {
        // An unchecked file would pass for a gap.
        HashSet<string> partlyChecked = [.. members.Where(each => each.Traits is null).Select(each => each.Dataset)];
        IEnumerable<FileResult> results = members
            .DistinctBy(each => each.DrsPath)
            .Where(each => !partlyChecked.Contains(each.Dataset) && StandardCatalog.Find(each.Standard) is not null)
            .Select(each => new FileResult(each.DrsPath, each.Standard, [])
            {
                Traits = JsonSerializer.Deserialize(each.Traits!, ScanJson.Default.FileTraits),
            });
        return new CheckReport(results, new()).Files.ToDictionary(file => file.Path, file => file.Findings);
    }

    private List<Member> MembersOf(string source) =>
        [
            .. database.Rows(
                Members,
                row => new Member(
                    row.GetInt64(0),
                    row.GetString(1),
                    row.GetString(2),
                    row.GetString(3),
                    row.GetString(4),
                    row.TextOrNull(5),
                    row.GetString(6),
                    row.TextOrNull(7)
                ),
                source
            ),
        ];

    private void Store(Member member, IReadOnlyList<Finding> found)
    {
        Finding[] findings = [.. found.Select(finding => finding with { Mend = null })];
        string? json = findings.Length == 0 ? null : JsonSerializer.Serialize(findings, ScanJson.Default.FindingArray);
        if (json != member.Findings)
        {
            database.Execute("UPDATE detail SET findings_between = $2 WHERE id = $1", member.Id, json);
            database.Execute(
                "UPDATE file SET status = $2 WHERE id = $1",
                member.Id,
                CheckStatus.Worst([member.OwnStatus, CheckStatus.Of(findings)])
            );
        }
    }

    private sealed record Member(
        long Id,
        string DrsPath,
        string Dataset,
        string Standard,
        string Source,
        string? Traits,
        string OwnStatus,
        string? Findings
    );
}

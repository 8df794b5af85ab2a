using System.Diagnostics;
using System.Text.Json;
using MipKit.Archive.Scanning;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

/// <summary>
/// The files that a run has read but not yet published, so that a killed run loses little. Each is a line of JSON in a
/// hidden file beside the catalogue.
/// </summary>
internal sealed class StagedFiles(string catalog)
{
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(2);
    private readonly string path = Path.Combine(
        Path.GetDirectoryName(catalog)!,
        $".{Path.GetFileName(catalog)}.staged"
    );
    private readonly List<string> unsaved = [];
    private long lastSave = Stopwatch.GetTimestamp();

    public void Add(ScannedFile file)
    {
        unsaved.Add(JsonSerializer.Serialize(file, ScanJson.Default.ScannedFile));
        if (Stopwatch.GetElapsedTime(lastSave) > SaveInterval)
        {
            Save();
        }
    }

    public void Save()
    {
        if (unsaved.Count > 0)
        {
            // The empty line ends one that a kill cut short.
            DiskFault.Guard(catalog, () => File.AppendAllLines(path, unsaved.Prepend("")));
        }

        unsaved.Clear();
        lastSave = Stopwatch.GetTimestamp();
    }

    /// <summary>The oldest first. Release 0.1.0 staged its files in the catalogue itself.</summary>
    public IEnumerable<ScannedFile> Read(Database database) =>
        database
            .Rows("SELECT scan FROM pending ORDER BY path", row => row.GetString(0))
            .Concat(File.Exists(path) ? File.ReadLines(path) : [])
            .Where(line => line.Length > 0)
            .Select(Parse)
            .OfType<ScannedFile>();

    public void Clear() => File.Delete(path);

    private static ScannedFile? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, ScanJson.Default.ScannedFile);
        }
        catch (JsonException)
        {
            // The line was cut short, and its file is read again.
            return null;
        }
    }
}

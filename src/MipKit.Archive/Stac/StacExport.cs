using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Queries;
using MipKit.Support;

namespace MipKit.Archive.Stac;

internal static class StacExport
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes an item for each dataset version, named by its id. Returns the warnings.</summary>
    public static List<string> Write(Catalog catalog, string folder, StacItems items, CancellationToken cancellation)
    {
        List<string> warnings = [];
        HashSet<string> written = [];
        foreach (CatalogDataset dataset in catalog.Select(Condition.Always).Datasets())
        {
            cancellation.ThrowIfCancellationRequested();
            (JsonObject item, List<string> lacks) = items.Of(dataset);
            string path = Path.Combine(folder, dataset.First.InstanceId + ".json");
            string text = item.ToJsonString(Layout) + "\n";
            if (!File.Exists(path) || File.ReadAllText(path) != text)
            {
                PendingFile.WriteAllText(path, text);
            }

            written.Add(path);
            if (lacks.Count > 0)
            {
                warnings.Add($"{path}: ESGF will not take this item, since the dataset lacks {lacks.Listed()}.");
            }
        }

        string[] others = Directory.Exists(folder) ? [.. Directory.GetFiles(folder, "*.json").Except(written)] : [];
        if (others.Length > 0)
        {
            warnings.Add(
                $"The catalogue has no dataset for {others.Order(StringComparer.Ordinal).Listed(3)}. "
                    + "Remove what an earlier export left."
            );
        }

        return warnings;
    }
}

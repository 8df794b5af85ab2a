using System.Text.Json;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Cli.Terminal;

namespace MipKit.Cli.Archive;

/// <summary>A catalogue's records as JSON members, alike for <c>mipkit search</c> and the search page.</summary>
internal static class CatalogJson
{
    public static void WriteSummary(this Utf8JsonWriter json, Selection selection)
    {
        json.WriteStartObject("summary");
        json.WriteNumber("datasets", selection.DatasetCount);
        json.WriteNumber("files", selection.FileCount);
        json.WriteEndObject();
    }

    public static void WriteCounts(
        this Utf8JsonWriter json,
        IEnumerable<(string Facet, IReadOnlyList<FacetCount> Counts)> facets
    )
    {
        json.WriteStartObject("facets");
        foreach ((string facet, IReadOnlyList<FacetCount> counts) in facets)
        {
            json.WriteObjects(facet, counts, count =>
            {
                json.WriteString("value", count.Value);
                json.WriteNumber("datasets", count.Datasets);
                json.WriteNumber("files", count.Files);
            });
        }

        json.WriteEndObject();
    }

    public static void WriteDataset(this Utf8JsonWriter json, CatalogDataset dataset)
    {
        json.WriteString("id", dataset.First.InstanceId);
        json.WriteString("dataset_id", dataset.First.DatasetId);
        json.WriteString("version", dataset.First.Version);
        json.WriteBoolean("latest", dataset.First.IsLatest);
        json.WriteNumber("number_of_files", dataset.Files.Count);
        WriteExtent(json, dataset.Size, dataset.Coverage, dataset.Status);
        json.WriteStartObject("facets");
        dataset.Facets.ToList().ForEach(facet => json.WriteStrings(facet.Key, facet.Value));
        json.WriteEndObject();
    }

    /// <summary>All but its path on disk, which a server keeps to itself.</summary>
    public static void WriteFile(this Utf8JsonWriter json, CatalogFile file)
    {
        json.WriteString("name", file.Stamp.Name);
        json.WriteString("drs_path", file.DrsPath);
        WriteExtent(json, file.Stamp.Size, file.Coverage, file.Status);
        json.WriteString("tracking_id", file.TrackingId);
        json.WriteString("sha256", file.Checksum);
    }

    private static void WriteExtent(Utf8JsonWriter json, long size, CoveredTime? coverage, string status)
    {
        json.WriteNumber("size", size);
        json.WriteString("start", coverage?.Start);
        json.WriteString("end", coverage?.End);
        json.WriteString("calendar", coverage?.Calendar);
        json.WriteString("check", status);
    }
}

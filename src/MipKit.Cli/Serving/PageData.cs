using System.Text.Json;
using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Cli.Archive;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Serving;

/// <summary>The JSON that the search page asks for.</summary>
internal static class PageData
{
    private const int PageLength = 25;

    public static void WriteSearch(Utf8JsonWriter json, Catalog catalog, SearchRequest request)
    {
        CatalogQuery query = request.Query;
        Selection selection = catalog.Select(query);

        // A facet's own choices do not narrow its counts, so that a second value can be added.
        Selection Without(string facet) =>
            query.Filters.Any(filter => filter.Facet == facet)
                ? catalog.Select(query with { Filters = [.. query.Filters.Where(filter => filter.Facet != facet)] })
                : selection;
        json.WriteSummary(selection);
        json.WriteNumber("page_length", PageLength);
        json.WriteCounts(FacetNames.Shown.Select(facet => (facet, Without(facet).Count(facet))));
        json.WriteObjects("datasets", selection.Datasets(request.Offset).Take(PageLength), json.WriteDataset);
    }

    /// <summary>One version with its files, and all the versions. An id without a version names the newest.</summary>
    public static void WriteDataset(Utf8JsonWriter json, Catalog catalog, string id)
    {
        IEnumerable<CatalogDataset> Having(string identifier, string value) =>
            catalog.Select(new([new(identifier, [value])])).Datasets();
        CatalogDataset dataset = Having("instance_id", id).FirstOrDefault()
            ?? Having("master_id", id).FirstOrDefault()
            ?? throw new RequestException(StatusCodes.Status404NotFound, "The catalogue has no such dataset.");
        json.WriteDataset(dataset);
        json.WriteObjects("files", dataset.Files, json.WriteFile);
        json.WriteObjects("versions", Having("master_id", dataset.First.DatasetId), json.WriteDataset);
    }

    public static void WriteFile(Utf8JsonWriter json, FileStamp file, Finding[] findings, JobOutcome<FileView> view)
    {
        json.WritePropertyName("findings");
        JsonSerializer.Serialize(json, findings, ScanJson.Default.FindingArray);
        json.WriteString(
            "problem",
            view.Failure?.Describe(file.Path).Replace(file.Path, file.Name, StringComparison.Ordinal)
        );
        json.WritePropertyName("view");
        JsonSerializer.Serialize(json, view.Result!, FileView.Kind.ResultJson);
    }
}

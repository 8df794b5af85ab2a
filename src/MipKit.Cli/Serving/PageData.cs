using System.Text.Json;
using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Queries;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Cli.Archive;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Serving;

/// <summary>The JSON that the search page asks for. A shared address may have gained parameters on its way.</summary>
internal static class PageData
{
    private const int PageLength = 25;

    public static void WriteSearch(Utf8JsonWriter json, Catalog catalog, IQueryCollection parameters, Uri site)
    {
        CatalogQuery query = QueryOf(parameters, site, catalog);
        Selection selection = catalog.Select(query);

        // A facet's own choices do not narrow its counts, so that a second value can be added.
        Selection Without(string facet) =>
            query.Filters.Any(filter => filter.Facet == facet)
                ? catalog.Select(query with { Filters = [.. query.Filters.Where(filter => filter.Facet != facet)] })
                : selection;
        int lastPage = Math.Max(0, selection.DatasetCount - 1) / PageLength * PageLength;
        long asked = long.TryParse(parameters["offset"], CultureInfo.InvariantCulture, out long number) ? number : 0;
        int offset = asked < selection.DatasetCount ? (int)Math.Max(0, asked) : lastPage;
        json.WriteSummary(selection);
        json.WriteStrings(
            "ignored",
            parameters.Keys.Where(name => name != "offset" && !SearchRequest.Narrows(name, catalog))
        );
        json.WriteNumber("offset", offset);
        json.WriteNumber("page_length", PageLength);
        json.WriteNumber("older", selection.FileCount == 0 ? Without(FacetNames.Latest).DatasetCount : 0);
        json.WriteString("hints", selection.FileCount == 0 ? catalog.Hints(query).Trim() : "");
        json.WriteCounts(
            FacetNames.Shown.Concat(catalog.OwnFacets).Select(facet => (facet, Without(facet).Count(facet)))
        );
        json.WriteObjects("datasets", selection.Datasets(offset).Take(PageLength), json.WriteDataset);
    }

    /// <summary>
    /// One version with its files, and all the versions. An id without a version names the newest. Each file says
    /// whether the search that led here finds it.
    /// </summary>
    public static void WriteDataset(Utf8JsonWriter json, Catalog catalog, IQueryCollection parameters, Uri site)
    {
        IEnumerable<CatalogDataset> Having(string identifier, string value) =>
            catalog.Select(new HasValue(identifier, [value])).Datasets();
        string id = parameters["dataset"].ToString();
        CatalogDataset dataset = Having(Identifier.Instance, id).FirstOrDefault()
            ?? Having(Identifier.Dataset, id).FirstOrDefault()
            ?? throw new RequestException(StatusCodes.Status404NotFound, "The catalogue has no such dataset.");
        CatalogQuery query = QueryOf(parameters, site, catalog);
        FacetFilter[] filters =
        [
            new(Identifier.Instance, [dataset.First.InstanceId]),
            .. query.Filters.Where(filter => filter.Facet is not (FacetNames.Latest or FacetNames.Version)),
        ];
        HashSet<FileStamp> matching =
        [
            .. catalog.Select(query with { Filters = filters }).Files().Select(file => file.Stamp),
        ];
        json.WriteDataset(dataset);
        json.WriteObjects("files", dataset.Files, file =>
        {
            json.WriteFile(file);
            json.WriteBoolean("matches", matching.Contains(file.Stamp));
        });
        WriteFindings(json, [.. dataset.Files.SelectMany(file => catalog.FindingsBetween(file.Stamp)).Distinct()]);
        json.WriteObjects("versions", Having(Identifier.Dataset, dataset.First.DatasetId), json.WriteDataset);
    }

    public static void WriteFile(Utf8JsonWriter json, FileStamp file, Finding[] findings, JobOutcome<FileView> view)
    {
        WriteFindings(json, findings);
        json.WriteString(
            "problem",
            view.Failure?.Describe(file.Path).Replace(file.Path, file.Name, StringComparison.Ordinal)
        );
        json.WritePropertyName("view");
        JsonSerializer.Serialize(json, view.Result!, FileView.Kind.ResultJson);
    }

    private static CatalogQuery QueryOf(IQueryCollection parameters, Uri site, Catalog catalog) =>
        new SearchRequest(
            new QueryCollection(parameters.Where(pair => SearchRequest.Narrows(pair.Key, catalog)).ToDictionary()),
            site,
            catalog
        ).Query;

    private static void WriteFindings(Utf8JsonWriter json, Finding[] findings)
    {
        json.WritePropertyName("findings");
        JsonSerializer.Serialize(json, findings, ScanJson.Default.FindingArray);
    }
}

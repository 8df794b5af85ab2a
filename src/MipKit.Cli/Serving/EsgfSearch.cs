using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Drs;

namespace MipKit.Cli.Serving;

/// <summary>The reply of ESGF's <c>/esg-search/search</c>, in Solr's JSON.</summary>
internal sealed class EsgfSearch(SearchRequest request, Uri site)
{
    private const int DefaultLimit = 10;
    private readonly string[] fields = request.List("fields");

    public void Write(Utf8JsonWriter json, Catalog catalog)
    {
        Selection selection = catalog.Select(request.Query);
        JsonObject parameters = new(
            request.Parameters.Select(pair => KeyValuePair.Create(pair.Name, (JsonNode?)pair.Value))
        )
        {
            ["shards"] = $"{site.Authority}/solr",
        };
        json.WritePropertyName("responseHeader");
        new JsonObject { ["status"] = 0, ["params"] = parameters }.WriteTo(json);

        json.WriteStartObject("response");
        json.WriteNumber("numFound", request.IsForFiles ? selection.FileCount : selection.DatasetCount);
        json.WriteNumber("start", request.Offset);
        json.WriteStartArray("docs");
        IEnumerable<JsonObject> records = request.IsForFiles
            ? selection.Files(request.Offset).Select(Record)
            : selection.Datasets(request.Offset, isWhole: true).Select(Record);
        foreach (JsonObject record in records.Take(request.Limit ?? DefaultLimit))
        {
            record
                .Where(member => member.Value is null || !IsWanted(member.Key))
                .ToList()
                .ForEach(member => record.Remove(member.Key));
            record.WriteTo(json);
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.WritePropertyName("facet_counts");
        new JsonObject { ["facet_fields"] = Counts(selection) }.WriteTo(json);
    }

    private static JsonArray? ArrayOf(params string?[] values) =>
        values is [null] ? null : new([.. values.Select(value => (JsonNode?)value)]);

    // ESGF gives a version without its v.
    private static string Spelt(string facet, string value) =>
        facet == FacetNames.Version && DatasetVersion.IsNumbered(value) ? value[1..] : value;

    private bool IsWanted(string field) =>
        fields is [] || field == "id" || fields.Contains(field) || fields.Contains("*");

    private JsonObject Counts(Selection selection)
    {
        JsonObject all = [];
        foreach (
            string facet in request
                .List("facets")
                .SelectMany(name => name == "*" ? FacetNames.All.Concat(request.Query.OwnFacets) : [name])
                .Distinct()
                .Take(CatalogQuery.MostTerms)
        )
        {
            IEnumerable<FacetCount> counts =
                facet is "data_node" or "index_node" && selection.FileCount > 0
                    ? [new(site.Host, selection.DatasetCount, selection.FileCount)]
                    : selection.Count(facet);
            all[facet] = new JsonArray([
                .. counts.SelectMany(count =>
                    (JsonNode?[])[Spelt(facet, count.Value), request.IsForFiles ? count.Files : count.Datasets]
                ),
            ]);
        }

        return all;
    }

    private JsonObject Record(CatalogDataset dataset)
    {
        JsonObject record = Record(dataset, dataset.First.DatasetId, dataset.First.InstanceId);
        record["title"] = dataset.First.DatasetId;
        record["number_of_files"] = dataset.Files.Count;
        record["number_of_aggregations"] = 0;
        record["access"] = ArrayOf("HTTPServer");
        record["url"] = ArrayOf(
            $"{site.AbsoluteUri.TrimEnd('/')}/?dataset={Uri.EscapeDataString(dataset.First.InstanceId)}"
                + "|text/html|Catalog"
        );
        return record;
    }

    private JsonObject Record(CatalogFile file)
    {
        JsonObject record = Record(
            new([file]),
            $"{file.DatasetId}.{file.Stamp.Name}",
            $"{file.InstanceId}.{file.Stamp.Name}"
        );
        record["title"] = file.Stamp.Name;
        record["dataset_id"] = $"{file.InstanceId}|{site.Host}";
        record["tracking_id"] = ArrayOf(file.TrackingId);
        record["checksum"] = ArrayOf(file.Checksum);
        record["checksum_type"] = ArrayOf(file.Checksum is null ? null : "SHA256");
        record["url"] = ArrayOf($"{site.AbsoluteUri.TrimEnd('/')}/{file.UrlPath}|application/netcdf|HTTPServer");
        return record;
    }

    private JsonObject Record(CatalogDataset files, string masterId, string instanceId)
    {
        string modified = FileStamp.Iso(files.Files.Max(file => file.Stamp.Modified));
        return new(files.Facets.Select(facet => KeyValuePair.Create(facet.Key, (JsonNode?)ArrayOf(facet.Value))))
        {
            ["id"] = $"{instanceId}|{site.Host}",
            ["master_id"] = masterId,
            ["instance_id"] = instanceId,
            ["type"] = request.Type,
            ["version"] = Spelt(FacetNames.Version, files.First.Version),
            ["latest"] = files.First.IsLatest,
            ["replica"] = false,
            ["retracted"] = false,
            ["data_node"] = site.Host,
            ["index_node"] = site.Host,
            ["size"] = files.Size,
            ["datetime_start"] = files.Coverage?.Start,
            ["datetime_stop"] = files.Coverage?.End,
            ["dataset_id_template_"] = ArrayOf(EsgfTemplates.DatasetId(files.First)),
            ["directory_format_template_"] = ArrayOf(EsgfTemplates.Directory(files.First)),
            ["timestamp"] = modified,
            ["_timestamp"] = modified,
            [FacetNames.Check] = ArrayOf(files.Status),
        };
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Archive.Scanning;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Catalogs;

internal static class CatalogExport
{
    /// <summary>Every version of every file.</summary>
    public static void Csv(Catalog catalog, string path, CancellationToken cancellation)
    {
        Selection all = catalog.Select(new CatalogQuery([]));
        string[] facets = FacetsIn(all, catalog);
        WriteCsv(
            path,
            [
                "dataset_id",
                "version",
                "latest",
                .. facets,
                "start",
                "end",
                "calendar",
                "size",
                "tracking_id",
                "sha256",
                "check",
                "path",
            ],
            all.Files()
                .Select(file =>
                    (string?[])
                        [
                            file.DatasetId,
                            file.Version,
                            file.IsLatest ? "true" : "false",
                            .. facets.Select(facet => Joined(file, facet)),
                            file.Coverage?.Start,
                            file.Coverage?.End,
                            file.Coverage?.Calendar,
                            file.Stamp.Size.ToString(CultureInfo.InvariantCulture),
                            file.TrackingId,
                            file.Checksum,
                            file.Status,
                            file.Stamp.Path,
                        ]
                ),
            cancellation
        );
    }

    /// <summary>The CSV file that goes with an intake-esm catalogue.</summary>
    public static string TableOf(string intakePath) => Path.ChangeExtension(intakePath, ".csv");

    /// <summary>The latest versions alone, since intake-esm would join two versions of a dataset into one.</summary>
    public static void Intake(Catalog catalog, string path, CancellationToken cancellation)
    {
        Selection latest = catalog.Select(new CatalogQuery([]).LatestOnly());
        string[] groups =
        [
            .. latest
                .Count("standard")
                .SelectMany(standard =>
                    StandardCatalog.Find(standard.Value)?.Archive.GroupBy is [_, ..] listed
                        ? listed
                        : FacetsIn(latest, catalog).Except(["variable_id", "member_id"])
                )
                .Distinct(),
        ];
        string[] facets = [.. FacetsIn(latest, catalog).Union(groups).Union(["variable_id", "member_id"])];

        // intake-esm cannot group by a column that some rows lack. As in a directory, the first of several values names
        // the group.
        string? Cell(CatalogFile file, string facet) =>
            groups.Contains(facet) ? file.Facet(facet) ?? "none" : Joined(file, facet);
        WriteCsv(
            TableOf(path),
            [.. facets, "time_range", "version", "path"],
            latest
                .Files()
                .Select(file =>
                    (string?[])
                        [.. facets.Select(facet => Cell(file, facet)), file.TimeRange, file.Version, file.Stamp.Path]
                ),
            cancellation
        );
        JsonObject description = Description(path, [.. facets, "time_range", "version"], groups);
        PendingFile.WriteAllText(
            path,
            description.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n"
        );
    }

    /// <summary>A CSV cell. An apostrophe keeps a spreadsheet from taking text for a formula.</summary>
    public static string Quoted(string? text)
    {
        string cell = text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text ?? "";
        return cell.Any(letter => letter is ',' or ';' or '"' || char.IsControl(letter))
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
    }

    private static string[] FacetsIn(Selection selection, Catalog catalog) =>
        [.. FacetNames.Principal.Concat(catalog.OwnFacets).Where(facet => selection.Count(facet).Count > 0)];

    private static string? Joined(CatalogFile file, string facet) =>
        file.Facets.TryGetValue(facet, out string[]? values) ? string.Join(' ', values) : null;

    private static JsonObject Description(string path, string[] columns, string[] groups) =>
        new()
        {
            ["esmcat_version"] = "0.1.0",
            ["id"] = Path.GetFileNameWithoutExtension(path),
            ["description"] = $"The latest version of each dataset, as catalogued by {Product.NameAndVersion}.",
            ["catalog_file"] = Path.GetFileName(TableOf(path)),
            ["attributes"] = new JsonArray([.. columns.Select(column => new JsonObject { ["column_name"] = column })]),
            ["assets"] = new JsonObject { ["column_name"] = "path", ["format"] = "netcdf" },
            ["aggregation_control"] = new JsonObject
            {
                ["variable_column_name"] = "variable_id",
                ["groupby_attrs"] = new JsonArray([.. groups.Select(group => JsonValue.Create(group))]),
                ["aggregations"] = JsonNode.Parse(
                    """
                    [
                      { "type": "union", "attribute_name": "variable_id" },
                      { "type": "join_existing", "attribute_name": "time_range",
                        "options": { "dim": "time", "coords": "minimal", "compat": "override" } },
                      { "type": "join_new", "attribute_name": "member_id",
                        "options": { "coords": "minimal", "compat": "override" } }
                    ]
                    """
                ),
            },
        };

    private static void WriteCsv(
        string path,
        string[] headings,
        IEnumerable<string?[]> rows,
        CancellationToken cancellation
    )
    {
        using PendingFile file = new(path);
        using (StreamWriter writer = new(file.Temporary))
        {
            foreach (string?[] row in rows.Prepend(headings))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write(string.Join(',', row.Select(Quoted)) + "\n");
            }
        }

        file.Commit(overwrite: true);
    }
}

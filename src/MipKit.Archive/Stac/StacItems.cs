using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Stac;

/// <summary>Describes dataset versions as STAC items, in the form that ESGF's index takes.</summary>
/// <param name="site">Where the files are downloaded from, and <c>stac</c> is served.</param>
/// <param name="schemas">For some projects, the version of ESGF's schema to name in place of the default.</param>
internal sealed class StacItems(Uri site, IReadOnlyDictionary<string, string> schemas)
{
    public const string Version = "1.1.0",
        JsonType = "application/json",
        GeoJsonType = "application/geo+json";

    /// <summary>The time that ESGF gives a fixed field.</summary>
    public const string TimeOfFixed = "1850-01-01T00:00:00Z";

    /// <summary>A multihash starts with the code of SHA-256 and its length.</summary>
    private const string Sha256Prefix = "1220";

    private static readonly Guid UrlNamespace = new("6ba7b811-9dad-11d1-80b4-00c04fd430c8");

    /// <summary>The properties that describe the variable in every project, each with its facet.</summary>
    public static IReadOnlyDictionary<string, string> OfVariable { get; } =
        new Dictionary<string, string>
        {
            ["variable_cf_standard_name"] = "cf_standard_name",
            ["variable_long_name"] = "variable_long_name",
            ["variable_units"] = "variable_units",
        };

    public string Root { get; } = site.AbsoluteUri.TrimEnd('/') + "/stac";

    /// <summary>Reads settings of the form PROJECT=VERSION.</summary>
    /// <exception cref="SetupException">One is of another form, or its project has no schema.</exception>
    public static Dictionary<string, string> ParseSchemas(IEnumerable<string> settings)
    {
        string[] projects =
        [
            .. StandardCatalog.All.Where(each => each.Archive.Stac is not null).Select(each => each.Project),
        ];
        Dictionary<string, string> schemas = new(StringComparer.OrdinalIgnoreCase);
        foreach (string setting in settings)
        {
            if (
                setting.Split('=') is not [var project, var version]
                || !projects.Contains(project, StringComparer.OrdinalIgnoreCase)
                || !System.Version.TryParse(version.TrimStart('v'), out _)
            )
            {
                throw new SetupException(
                    $"--stac-schema '{setting}' is not of the form PROJECT=v1.2.3, for one of {projects.Listed()}."
                );
            }

            schemas[project] = "v" + version.TrimStart('v');
        }

        return schemas;
    }

    /// <summary>A project's properties without their prefix, each with its facet.</summary>
    public static IEnumerable<KeyValuePair<string, string>> PropertiesOf(Standard standard) =>
        (
            standard.Archive.Stac is { } spec
                ? spec.Properties.Select(name => KeyValuePair.Create(name, spec.FacetOf(name)))
                : standard.Archive.Facets.Select(name => KeyValuePair.Create(name, name))
        ).Concat(OfVariable);

    public static string PrefixOf(string collection) => collection.ToLowerInvariant() + ":";

    public static JsonObject Link(string relation, string address, string type = JsonType) =>
        new()
        {
            ["rel"] = relation,
            ["type"] = type,
            ["href"] = address,
        };

    public static JsonArray Texts(params IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode?)text)];

    public string CollectionUrl(string collection) => $"{Root}/collections/{Uri.EscapeDataString(collection)}";

    /// <summary>
    /// The item, and what it lacks of ESGF's requirements. One that lacks something does not claim ESGF's schema.
    /// </summary>
    public (JsonObject Item, List<string> Lacks) Of(CatalogDataset dataset)
    {
        (string id, string collection) = (dataset.First.InstanceId, dataset.First.Facet("project")!);
        Standard? standard = dataset.First.Standard;
        StacSpec? spec = standard?.Archive.Stac;
        JsonObject properties = Properties(dataset, collection);
        List<string> lacks = standard is null ? [] : AddFacets(properties, dataset, standard);
        JsonArray extensions = Texts(
            "https://stac-extensions.github.io/alternate-assets/v1.2.0/schema.json",
            "https://stac-extensions.github.io/file/v2.1.0/schema.json"
        );
        if (spec is not null)
        {
            properties[PrefixOf(collection) + "pid"] = $"hdl:{spec.Handle}/{NameBasedId($"{id}|{site.Host}")}";
            lacks.AddRange(Lacks(dataset));
            if (lacks.Count == 0)
            {
                string schema = $"{collection.ToLowerInvariant()}/{schemas.GetValueOrDefault(collection, spec.Schema)}";
                extensions.Insert(0, (JsonNode)$"https://esgf.github.io/stac-transaction-api/{schema}/schema.json");
            }
        }

        BoundingBox extent = BoundingBox.Around([
            .. dataset
                .Files.Select(file => file.Extent)
                .Distinct()
                .Select(box => box is null ? BoundingBox.Globe : BoundingBox.Parse(box)),
        ]);
        JsonObject item = new()
        {
            ["type"] = "Feature",
            ["stac_version"] = Version,
            ["stac_extensions"] = extensions,
            ["id"] = id,
            ["collection"] = collection,
            ["bbox"] = new JsonArray(extent.West, extent.South, extent.East, extent.North),
            ["geometry"] = GeoJson.Of(extent),
            ["properties"] = properties,
            ["links"] = Links(id, collection, spec),
            ["assets"] = Assets(dataset, collection),
        };
        return (item, spec is null ? [] : lacks);
    }

    private static IEnumerable<string> Lacks(CatalogDataset dataset)
    {
        (bool IsLacking, string What)[] needs =
        [
            (DatasetVersion.ParseDated(dataset.First.Version) is null, "a dated version (run 'mipkit organize')"),
            (dataset.Files.Any(file => file.Checksum is null), "checksums (catalogue its files with --checksums)"),
            (dataset.Files.Any(file => file.TrackingId is null), "a tracking_id in each file"),
        ];
        return needs.Where(need => need.IsLacking).Select(need => need.What);
    }

    /// <summary>Returns the facets that the files lack, or do not agree on.</summary>
    private static List<string> AddFacets(JsonObject properties, CatalogDataset dataset, Standard standard)
    {
        IReadOnlyDictionary<string, string[]> facets = dataset.Facets;
        StacSpec? spec = standard.Archive.Stac;
        List<string> lacks = [];
        foreach ((string name, string facet) in PropertiesOf(standard))
        {
            string[] values = facets.GetValueOrDefault(facet) ?? (spec?.MayBeEmpty.Contains(name) == true ? [""] : []);
            bool isList = spec?.Lists.Contains(name) == true;
            if (values.Length == 0 || (values.Length > 1 && !isList))
            {
                lacks.Add(values.Length == 0 ? name : $"one {name} for all its files");
            }

            if (values.Length > 0)
            {
                properties[PrefixOf(standard.Project) + name] = isList || values.Length > 1 ? Texts(values) : values[0];
            }
        }

        return lacks;
    }

    private static JsonObject Properties(CatalogDataset dataset, string collection)
    {
        JsonObject properties = new()
        {
            ["datetime"] = null,
            ["start_datetime"] = RealTime(dataset.Coverage?.Start),
            ["end_datetime"] = RealTime(dataset.Coverage?.End),
            ["created"] = FileStamp.Iso(dataset.Files.Min(file => file.Stamp.Modified)),
            ["updated"] = FileStamp.Iso(dataset.Files.Max(file => file.Stamp.Modified)),
            ["title"] = dataset.First.DatasetId,
            ["project"] = collection,
            ["access"] = Texts("HTTPServer"),
            ["latest"] = dataset.First.IsLatest,
            ["retracted"] = false,
            ["size"] = dataset.Size,
        };
        if (DatasetVersion.IsNumbered(dataset.First.Version))
        {
            properties["version"] = dataset.First.Version[1..];
        }

        return properties;
    }

    /// <summary>A model's date as one that RFC 3339 has: its 30 February becomes the month's last real day.</summary>
    private static string RealTime(string? instant)
    {
        long digits = Instants.First(instant ?? TimeOfFixed);
        (long year, int month, int day) = (
            digits / 10_000_000_000,
            (int)(digits / 100_000_000 % 100),
            (int)(digits / 1_000_000 % 100)
        );
        return year switch
        {
            < 1 => "0001-01-01T00:00:00Z",
            > 9999 => "9999-12-31T23:59:59Z",
            _ => string.Create(
                CultureInfo.InvariantCulture,
                $"{year:0000}-{month:00}-{Math.Min(day, DateTime.DaysInMonth((int)year, month)):00}"
            ) + (instant ?? TimeOfFixed)[^"T00:00:00Z".Length..],
        };
    }

    [SuppressMessage(
        "Security",
        "CA5351",
        Justification = "A UUID of version 3 is defined by MD5, and guards nothing."
    )]
    private static Guid NameBasedId(string name)
    {
        byte[] hash = MD5.HashData([.. UrlNamespace.ToByteArray(bigEndian: true), .. Encoding.UTF8.GetBytes(name)]);
        hash[6] = (byte)((hash[6] & 0x0F) | 0x30);
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return new(hash, bigEndian: true);
    }

    private JsonArray Links(string id, string collection, StacSpec? spec)
    {
        List<JsonNode?> links =
        [
            Link("self", $"{CollectionUrl(collection)}/items/{Uri.EscapeDataString(id)}", GeoJsonType),
            Link("parent", CollectionUrl(collection)),
            Link("collection", CollectionUrl(collection)),
            Link("root", Root),
        ];
        if (spec?.Citation is { } template)
        {
            JsonObject citation = Link("cite-as", template.Replace("{id}", id, StringComparison.Ordinal));
            citation["title"] = "Citation URL";
            links.Add(citation);
        }

        return [.. links];
    }

    private JsonObject Assets(CatalogDataset dataset, string collection)
    {
        JsonObject assets = [];
        foreach (CatalogFile file in dataset.Files)
        {
            JsonObject asset = new()
            {
                ["href"] = $"{site.AbsoluteUri.TrimEnd('/')}/{file.UrlPath}",
                ["description"] = "HTTPServer Link",
                ["type"] = "application/netcdf",
                ["roles"] = Texts("data"),
                ["protocol"] = site.Scheme,
                ["alternate:name"] = site.Host,
                ["created"] = FileStamp.Iso(file.Stamp.Modified),
                ["updated"] = FileStamp.Iso(file.Stamp.Modified),
                ["file:size"] = file.Stamp.Size,
                ["file:local_path"] = file.DrsPath,
            };
            if (file.Checksum is not null)
            {
                asset["file:checksum"] = Sha256Prefix + file.Checksum;
            }

            if (file.TrackingId is not null)
            {
                asset[PrefixOf(collection) + "tracking_id"] = file.TrackingId;
            }

            assets[assets.ContainsKey(file.Stamp.Name) ? file.DrsPath : file.Stamp.Name] = asset;
        }

        return assets;
    }
}

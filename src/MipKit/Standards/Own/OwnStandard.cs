using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Standards.Own;

/// <summary>
/// A standard that a user describes: its file, laid over the built-in standards and the files that it lists.
/// </summary>
internal sealed class OwnStandard
{
    public const string Parts = "parts";
    private const string Minimal = "minimal";
    private const int DigestBytes = 6;
    private const int MostParts = 100;

    private readonly List<DescriptionFile> files = [];
    private readonly List<JsonObject> layers = [];
    private string? builtOn;
    private int partsRead;

    private OwnStandard(string path) => Add(new(path), []);

    public string Path => files[^1].Path;

    /// <summary>Of all its files, by which another process knows that it has read the same.</summary>
    public string Digest =>
        field ??= Convert.ToHexStringLower(SHA256.HashData([.. files.SelectMany(file => file.Bytes)]), 0, DigestBytes);

    /// <summary>The built-in standard whose tables it has, if any.</summary>
    public string? TablesOf { get; private set; }

    /// <exception cref="SetupException">A file cannot be read, or is at fault.</exception>
    public static Standard Load(string path) => new OwnStandard(System.IO.Path.GetFullPath(path)).Compose();

    /// <summary>An error at a key, in the last file that has it.</summary>
    public SetupException Fault(string key, string message) =>
        new($"{(files.FindLast(file => file.Has(key)) ?? files[^1]).PlaceOf(key)}: {message}");

    private void Add(DescriptionFile file, string[] within)
    {
        new DescriptionForm(file).Verify();
        if (file.Root[Parts] is not (null or JsonArray))
        {
            throw new SetupException($"{file.PlaceOf(Parts)}: it must be a list, such as [\"CMIP6\"].");
        }

        foreach ((int index, JsonNode? node) in (file.Root[Parts]?.AsArray() ?? []).Index())
        {
            string place = file.PlaceOf($"{Parts}[{index}]");
            string part = node?.ToString() ?? "";
            if (!StandardCatalog.IsFile(part))
            {
                AddBuiltIn(part, place);
            }
            else if (within.Append(RealPath.Of(file.Path)).Contains(RealPath.Of(file.Rooted(part))))
            {
                throw new SetupException($"{place}: '{part}' builds on this file in turn. Remove one of the two.");
            }
            else if (++partsRead > MostParts)
            {
                throw new SetupException($"{place}: a description may build on {MostParts} files. Join some of them.");
            }
            else
            {
                Add(new(file.Rooted(part)), [.. within, RealPath.Of(file.Path)]);
            }
        }

        if (file.Root["tables"] is JsonObject tables && tables["path"] is { } folder)
        {
            tables["path"] = file.Rooted((string)folder!);
        }

        files.Add(file);
        layers.Add(file.Root);
    }

    private void AddBuiltIn(string name, string place)
    {
        IReadOnlyList<string> known = StandardCatalog.Names;
        builtOn = known.FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new SetupException(
                $"{place}: '{name}' is neither a .json file nor a built-in standard.{Spelling.Suggest(name, known)} "
                    + $"Those are: {known.Listed(int.MaxValue)}."
            );

        // What tells one standard from another is not handed down.
        JsonObject description = StandardCatalog.Description(builtOn);
        Array.ForEach(["project", "recognise", "migration"], key => description.Remove(key));
        (description["archive"] as JsonObject)?.Remove("stac");
        layers.Add(description);
    }

    private Standard Compose()
    {
        JsonObject description = JsonLayers.Compose(
            builtOn is null ? [StandardCatalog.Description(Minimal), .. layers] : layers
        );
        Array.ForEach(DescriptionForm.OfTheFile, key => description.Remove(key));
        JsonObject own = files[^1].Root;
        string name = (string?)own["name"] ?? System.IO.Path.GetFileNameWithoutExtension(Path);
        description["name"] = name;
        description["title"] = (string?)own["title"] ?? name;
        description["project"] = (string?)description["project"] ?? name;
        Standard standard = description.Deserialize(DescriptionJson.Default.Standard)!;
        standard.Own = this;
        if (
            builtOn is not null
            && StandardCatalog.Named(builtOn).Tables.Prefix == standard.Tables.Prefix
            && !files.Exists(file => file.Has("tables.repository"))
        )
        {
            TablesOf = builtOn;
        }

        if (
            standard.Archive.Facets.Count == 0
            || builtOn is not null && !files.Exists(file => file.Has("archive.facets"))
        )
        {
            AddFacetsOfId(standard);
        }

        VerifyName(name);
        VerifyTables(standard.Tables);
        VerifyNames(standard);
        VerifyEncoding(standard.Encoding);
        return standard;
    }

    /// <summary>Unless the facets are listed, a catalogue indexes all that tells datasets apart.</summary>
    private static void AddFacetsOfId(Standard standard)
    {
        IEnumerable<string> named = Template.Parse(standard.Drs.DatasetId).Tokens.Select(token => token.Name);
        standard.Archive.Facets = [.. standard.Archive.Facets.Union(named)];
    }

    private void VerifyName(string name)
    {
        if (!Patterns.MatchesWhole("[A-Za-z0-9][A-Za-z0-9._-]*", name) || StandardCatalog.IsFile(name))
        {
            throw Fault("name", $"'{name}' cannot name a standard. Give a \"name\" of letters, digits and hyphens.");
        }

        if (StandardCatalog.Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw Fault(
                "name",
                $"'{name}' is a built-in standard. Give another \"name\", and list that one under \"parts\"."
            );
        }
    }

    private void VerifyTables(TableSource tables)
    {
        if (
            tables.BuiltIn.Find(layer => !Resources.In("Tables/BuiltIn").Contains($"Tables/BuiltIn/{layer}.json")) is
            { } absent
        )
        {
            throw Fault("tables.builtIn", $"MipKit has no built-in tables '{absent}'. Leave the key out.");
        }

        if (tables.Prefix is null && (builtOn is null || tables.Path is not null))
        {
            throw Fault(
                "tables.prefix",
                "it is absent. Say what the names of the MIP tables start with, as LAKE does in LAKE_mon.json."
            );
        }

        if (tables.Prefix is not null && !Patterns.MatchesWhole("[A-Za-z0-9][A-Za-z0-9._-]*", tables.Prefix))
        {
            throw Fault("tables.prefix", "it must be the start of a file's name, of letters, digits and hyphens.");
        }

        if (tables.Path is { } folder && TableFolder.Open(folder, tables) is null)
        {
            throw Fault(
                "tables.path",
                $"there is no table {tables.Prefix}_*.json in {folder}. Correct the path or the prefix."
            );
        }
    }

    private void VerifyNames(Standard standard)
    {
        DrsSpec drs = standard.Drs;
        Dictionary<string, string?> templates = new()
        {
            ["drs.fileName"] = drs.FileName,
            ["drs.directory"] = drs.Directory,
            ["drs.datasetId"] = drs.DatasetId,
            ["drs.archiveDirectory"] = drs.ArchiveDirectory,
        };
        foreach ((string key, string? template) in templates.Where(each => each.Value is not null))
        {
            if (template!.Length == 0)
            {
                throw Fault(key, "it is absent. Give a template, in which {variable_id} stands for that attribute.");
            }

            VerifyKnown(standard, key, Template.Parse(template).Tokens.Select(token => token.Name));
        }

        if (!drs.FileName.EndsWith(".nc", StringComparison.Ordinal))
        {
            throw Fault("drs.fileName", "it must end in .nc.");
        }

        if (Template.Parse(drs.DatasetId).Names("version"))
        {
            throw Fault("drs.datasetId", "the version is appended to it. Leave {version} out.");
        }

        VerifyFacts(standard, "attributes", standard.Attributes);
        VerifyFacts(standard, "facets", standard.Facets);
        VerifyKnown(standard, "archive.facets", standard.Archive.Facets);
        VerifyKnown(standard, "archive.aliases", standard.Archive.Aliases.Values.Select(facet => facet.Split('|')[0]));
    }

    // A template with a misspelt token would silently give nothing.
    private void VerifyFacts(Standard standard, string section, Dictionary<string, FactSpec> facts)
    {
        static IEnumerable<string> Named(params IEnumerable<Template?> templates) =>
            templates.OfType<Template>().SelectMany(template => template.Tokens).Select(token => token.Name);
        foreach ((string name, FactSpec spec) in facts)
        {
            VerifyKnown(standard, $"{section}.{name}.derive", Named(spec.Derive));
            VerifyKnown(standard, $"{section}.{name}.imposed", Named(spec.Imposed));
            VerifyKnown(standard, $"{section}.{name}.when", Named(spec.When));
            VerifyKnown(standard, $"{section}.{name}.listedUnder", spec.ListedUnder is { } owner ? [owner] : []);
        }
    }

    /// <summary>What a built-in standard names is right as it is.</summary>
    private void VerifyKnown(Standard standard, string key, IEnumerable<string> names)
    {
        string[] known = [.. standard.Attributes.Keys, .. standard.Facets.Keys];
        bool isOwn = files.Exists(file => file.Has(key));
        if (isOwn && names.FirstOrDefault(name => !name.Contains('.') && !known.Contains(name)) is { } unknown)
        {
            throw Fault(
                key,
                $"'{unknown}' is no attribute or facet of the standard.{Spelling.Suggest(unknown, known)} "
                    + "Describe it under \"attributes\"."
            );
        }
    }

    private void VerifyEncoding(EncodingSpec encoding)
    {
        const int HighestDeflateLevel = 9;
        if (encoding.DeflateLevel > HighestDeflateLevel)
        {
            throw Fault("encoding.deflateLevel", $"it must be from 0 to {HighestDeflateLevel}.");
        }

        if (TimeUnits.ParseUnit(encoding.Time.Unit) is not { Months: 0 })
        {
            throw Fault("encoding.time.unit", "it must be days, hours, minutes or seconds.");
        }

        if (encoding.Time.Epochs.Find(epoch => !DateOnly.TryParseExact(epoch, "yyyy-MM-dd", out _)) is { } date)
        {
            throw Fault("encoding.time.epochs", $"'{date}' is no date of the form YYYY-MM-DD.");
        }

        if (encoding.Time.YearsPerFile.ContainsValue(0))
        {
            throw Fault("encoding.time.yearsPerFile", "a file holds one year at least.");
        }

        if (encoding.Grid is { Step: <= 0 })
        {
            throw Fault("encoding.grid.step", "it must be a number of degrees above 0.");
        }
    }
}

using System.Text.Json.Nodes;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Inputs.Grib;
using MipKit.Inputs.Stations;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>What the user tells <c>init</c>.</summary>
/// <param name="Folder">Where the recipe will lie.</param>
/// <param name="From">The fields to draft; with none, all that are recognised.</param>
internal sealed record DraftRequest(
    IReadOnlyList<string> Inputs,
    string Folder,
    IReadOnlyList<string> From,
    string? Table,
    string? Variable,
    IReadOnlyDictionary<string, string> Attributes
);

/// <summary>Drafts a recipe from raw files. Comments are keys that start with '#', so it is plain JSON.</summary>
internal sealed class RecipeDrafter(DraftRequest request, Standard standard, TableSet tables)
{
    private readonly PlanTrial trial = new(standard, tables);

    /// <exception cref="MipKitException">An input cannot be read, or holds no field.</exception>
    public JsonObject Draft(Action<string> reading, CancellationToken cancellation)
    {
        string? earlierName = request.Table is null ? request.Variable : $"{request.Table}.{request.Variable}";
        Successor? named = earlierName is null ? null : standard.Succession?.Of(earlierName, tables);
        if (named is not null)
        {
            request = request with { Table = named.Entry.Table.Name, Variable = named.Entry.Key };
        }

        if (request.Table is { } table && tables.Table(table) is null)
        {
            throw new MipKitException(
                $"{standard} has no table '{table}'."
                    + $"{Spelling.Suggest(table, tables.TableNames)} Run 'mipkit tables list' to see them."
            );
        }

        bool hasSiteAxis = tables.Tables.Any(each =>
            each.Variables.Values.Any(entry => entry.Dimensions.Contains("site"))
        );
        using NetCdfSurvey survey = new(request.From, hasSiteAxis, reading);
        ILookup<bool, string> paths = request.Inputs.ToLookup(StationTable.IsTable);
        List<RawField> fields =
        [
            .. survey.Fields(paths[false].Where(path => !GribScanner.IsGrib(path))),
            .. GribSurvey.Fields(request.Inputs.Where(GribScanner.IsGrib), request.From, reading),
            .. TableSurvey.Fields(paths[true], request.From, reading),
        ];
        List<EntryDraft> entries = new FieldChoice(request, standard, tables, trial, named).Among(fields);
        JsonObject recipe = new()
        {
            ["#"] = "Replace each value that starts with TODO, check the rest, and run: mipkit rewrite RECIPE",
            ["standard"] = standard.Own is { } own ? Relative([own.Path]).Single() : standard.Name,
        };
        if (tables.LacksOfficial)
        {
            recipe["#tables"] =
                "Made from the short built-in tables. "
                + $"For the official ones, run: mipkit tables install {standard.Argument}";
        }

        AttributeDraft attributes = new AttributeProposals(request, standard, tables, trial).For(entries, cancellation);
        attributes.WriteTo(recipe);
        List<string> rest = [.. fields.Select(field => field.From).Except(entries.Select(entry => entry.Field.From))];
        if (rest.Count > 0)
        {
            recipe["#variables"] =
                $"The inputs also hold {rest.Listed(40)}. To add one of them, run init with --from NAME.";
        }

        bool hasPosition = AttributeProposals.RegisteredSite(attributes, tables)?.Facts["latitude"] is not null;
        List<JsonObject> variables =
        [
            .. entries.Select(entry =>
                entry.ToJson(
                    Relative(entry.Field.Paths),
                    entry.Field is { Footprint: Footprint.Site, Latitude: null, HasSeveralSites: false }
                        && !hasPosition,
                    trial
                )
            ),
        ];
        if (entries.Count > 1 && entries.TrueForAll(entry => entry.Field.Paths.SequenceEqual(entries[0].Field.Paths)))
        {
            Share(variables, recipe, ["site", "time_stamps", "time_bounds", "members", "station"]);
        }

        recipe["variables"] = new JsonArray([.. variables]);
        return recipe;
    }

    /// <summary>Moves to the top of the recipe what all the entries say alike, so that it is asked once.</summary>
    private static void Share(List<JsonObject> entries, JsonObject top, IEnumerable<string> keys)
    {
        foreach (string key in keys.Where(key => entries.TrueForAll(entry => entry.ContainsKey(key))).ToList())
        {
            if (entries.TrueForAll(entry => JsonNode.DeepEquals(entry[key], entries[0][key])))
            {
                top[key] = entries[0][key]!.DeepClone();
                entries.ForEach(entry => entry.Remove(key));
            }
            else if (entries[0][key] is JsonObject first)
            {
                Share(
                    [.. entries.Select(entry => entry[key]!.AsObject())],
                    (top[key] = new JsonObject()).AsObject(),
                    first.Select(member => member.Key)
                );
            }
        }
    }

    // Many files that one glob matches, and nothing else, are written as that glob.
    private IEnumerable<string> Relative(IReadOnlyList<string> paths)
    {
        string start = paths
            .Aggregate((common, path) => common[..common.AsSpan().CommonPrefixLength(path)])
            .TrimEnd("0123456789".ToCharArray());
        string glob = $"{start}*{Path.GetExtension(paths[0])}";
        bool isGlob = paths.Count > 2 && InputPaths.Expand([glob], new Report()).ToHashSet().SetEquals(paths);
        foreach (string path in isGlob ? [glob] : paths)
        {
            string relative = Path.GetRelativePath(request.Folder, path);
            yield return relative.StartsWith("../../", StringComparison.Ordinal) ? path : relative;
        }
    }
}

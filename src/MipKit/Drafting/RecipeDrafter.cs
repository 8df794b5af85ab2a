using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Inputs.Grib;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;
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
    private const string SourceId = "source_id";
    private const string SiteId = "site_id";
    private readonly PlanTrial trial = new(standard, tables);

    /// <summary>Set where the user names a variable as an earlier standard did.</summary>
    private Successor? named;

    /// <exception cref="MipKitException">An input cannot be read, or holds no field.</exception>
    public JsonObject Draft(Action<string> reading, CancellationToken cancellation)
    {
        string? earlierName = request.Table is null ? request.Variable : $"{request.Table}.{request.Variable}";
        if (earlierName is not null && (named = standard.Succession?.Of(earlierName, tables)) is not null)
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
        List<EntryDraft> entries = Choose(fields);
        JsonObject recipe = new()
        {
            ["#"] = "Replace each value that starts with TODO, check the rest, and run: mipkit rewrite RECIPE",
            ["standard"] = standard.Own is { } own ? Relative([own.Path]).Single() : standard.Name,
        };
        if (tables.Folders.Count == 0 && standard.Tables.Prefix is not null)
        {
            recipe["#tables"] =
                "Made from the short built-in tables. "
                + $"For the official ones, run: mipkit tables install {standard.Argument}";
        }

        AttributeDraft attributes = Attributes(entries, cancellation);
        attributes.WriteTo(recipe);
        List<string> rest = [.. fields.Select(field => field.From).Except(entries.Select(entry => entry.Field.From))];
        if (rest.Count > 0)
        {
            recipe["#variables"] =
                $"The inputs also hold {rest.Listed(40)}. To add one of them, run init with --from NAME.";
        }

        bool hasPosition = tables.Vocabulary.Find(SiteId, attributes[SiteId])?.Facts["latitude"] is not null;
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

    private static string ResolutionOfBands(RawField field)
    {
        // CMIP6 Appendix 2 gives 71.5 km for half a degree.
        const double KilometresPerDegree = 143;
        double[] north = field.Source.Values(field.Latitude!);
        return NominalResolution.Label(KilometresPerDegree * (north.Max() - north.Min()) / (north.Length - 1));
    }

    private static EntryDraft Best(IEnumerable<EntryDraft> ofOneVariable)
    {
        List<EntryDraft> best = [.. ofOneVariable.GroupBy(entry => entry.Merit).MaxBy(equals => equals.Key)!];
        best[0].Twins = [.. best.Skip(1).Select(entry => entry.Field)];
        return best[0];
    }

    private Dictionary<string, string> AttributesOf(Successor successor) =>
        new()
        {
            [standard.Succession!.EarlierName] = successor.EarlierName,
            ["frequency"] = successor.Frequency,
            [OpenEntrySpec.Region] = successor.Region,
        };

    private List<EntryDraft> Choose(List<RawField> fields)
    {
        EntryRanking ranking = new(tables, trial);
        EntryDraft Drafted(RawField field, string? variable)
        {
            // A file of a fixed field may have a date too.
            EntryDraft plain = AsItIs(field, variable);
            return
                field.Dated is not { } dated
                || (plain.Quantity is not null && plain.Entry.Frequency?.Step is null && plain.IsOfTables)
                ? plain
                : AsItIs(dated, variable);
        }

        EntryDraft AsItIs(RawField field, string? variable)
        {
            Successor? own = SuccessionReview.SuccessorOf(field.Field, standard, tables);
            Successor? successor = request.Variable is null
                ? own
                : named ?? (own?.Entry.Key == request.Variable ? own : null);
            bool follows = request.Variable is null && successor is not null;
            List<Candidate> candidates = follows
                ? ranking.For(field, successor!.Entry.Table.Name, successor.Entry.Key)
                : ranking.For(field, request.Table, variable);

            // A successor is drafted even where it misfits, with the reason why rewrite will refuse it.
            bool isClosed = standard.Tables.Prefix is null || successor is not null;
            EntryChoice choice = EntryChoice.Among(candidates, field);

            // Only an entry that the user has named is computed. Without a table, no frequency is named.
            bool isComputed =
                variable is not null
                && choice.Chosen is [{ Fits: false } best, ..]
                && (best.FitsTime || request.Table is not null)
                && trial.CanCompute(field, best);
            return new(field, choice, tables, variable, isClosed || isComputed)
            {
                Attributes = successor is null ? [] : AttributesOf(successor),
            };
        }

        if (request.From.Count > 0)
        {
            RawField Named(string name) =>
                fields.Find(field => field.From == name)
                ?? fields.Find(field =>
                    field.Station is null
                        ? field.Source.Variable.BaseName == name
                        : ColumnNames.Matches(field.Name, name)
                )
                ?? throw new MipKitException(
                    $"{request.Inputs[0]}: there is no field '{name}'."
                        + $"{Spelling.Suggest(name, fields.Select(field => field.Name))} "
                        + "Run init without --from to see them all."
                );
            return [.. request.From.Select(name => Drafted(Named(name), request.Variable))];
        }

        List<EntryDraft> all = [.. fields.Select(field => Drafted(field, null))];
        if (all.Count == 0)
        {
            throw new MipKitException(
                $"{request.Inputs[0]}: there is no numeric field. Check that it is the file you meant."
            );
        }

        List<EntryDraft> known =
        [
            .. all.Where(entry =>
                    entry.Quantity is not null
                    && !entry.Field.IsEmpty
                    && (
                        request.Variable is null
                        || entry.Quantity == request.Variable
                        || entry.Entry.Key == request.Variable
                    )
                )
                .GroupBy(entry => standard.OpenEntries is null ? entry.Quantity : entry.Entry.Key)
                .Select(Best),
        ];
        if (known.Exists(entry => entry.Entry.IsInTables))
        {
            known.RemoveAll(entry => !entry.Entry.IsInTables);
        }

        if (request.Variable is null)
        {
            HashSet<string?> taken = [.. known.Select(entry => entry.Quantity)];
            known.AddRange(
                all.Where(entry => !entry.Field.IsEmpty && entry.Options.Any() && !entry.Options.Any(taken.Contains))
            );
        }

        // With nothing recognised, the first field that is neither a date nor an error is the likeliest.
        RawField likeliest =
            known.Count > 0
                ? known[0].Field
                : fields
                    .OrderBy(field => Patterns.Of("(?i)date|time|^(record|index|id)$").IsMatch(field.Name))
                    .ThenBy(field => Traits.Of(field).Nature is not null)
                    .ThenByDescending(field => field.Source.Variable.Dimensions.Count)
                    .First();
        return request.Variable is null && known.Count > 0 ? known : [Drafted(likeliest, request.Variable)];
    }

    private AttributeDraft Attributes(List<EntryDraft> entries, CancellationToken cancellation)
    {
        (EntryDraft first, RawField field) = (entries[0], entries[0].Field);
        bool gridsDiffer =
            field.Footprint == Footprint.Map
            && entries.DistinctBy(entry => trial.Space(entry.Field, entry.Entry)?.GridDescription).Count() > 1;
        AttributeDraft attributes = new(
            standard,
            tables.Vocabulary,
            first.Entry,
            field.Source.Dataset.Header.Attributes
        )
        {
            DerivesGrid = gridsDiffer,
        };
        foreach ((string name, string value) in request.Attributes)
        {
            attributes.State(name, value);
        }

        if (field is { Footprint: Footprint.Site, HasSeveralSites: false })
        {
            attributes.Propose(
                SiteId,
                RegisteredIn(field, SiteId),
                "The input names this registered site, whose position is then known."
            );
        }

        if (field.HasSeveralSites && !standard.Attributes.ContainsKey(SiteId))
        {
            attributes.Propose(
                "variant_label",
                Blank.Of(
                    $"a label that holds {StationSites.Token}, which tells the sites' files apart, "
                        + $"such as Centre-{StationSites.Token}"
                )
            );
        }

        if (entries.TrueForAll(entry => entry.Attributes.ContainsKey(OpenEntrySpec.Region)))
        {
            attributes.Propose(OpenEntrySpec.Region, first.Attributes[OpenEntrySpec.Region]);
        }

        AddSource(attributes, first);
        AddGrid(attributes, field, trial.Space(field, first.Entry));
        if (standard.Encoding.Member.VariableLength is not null && field.Members is null)
        {
            attributes.Ask(standard.Encoding.Member.Fact);
        }

        if (standard.AttributeKnownAs(CodeLocation.Attribute) is { } location && attributes[location] is null)
        {
            attributes.Propose(
                location,
                CodeLocation.Of(request.Folder, cancellation),
                "This checkout's current commit. Remove it and commit the recipe, and rewrite derives it."
            );
        }

        return attributes;
    }

    private void AddGrid(AttributeDraft attributes, RawField field, SpacePlan? space)
    {
        const string Regridding = "Say also how the data was regridded, if it was.";
        (string? grid, string label, string? resolution, string? basis) = field.Footprint switch
        {
            Footprint.Site when standard.Attributes.ContainsKey(SiteId) => ("site", "site", "site", null),
            Footprint.Site => ("site", "gn", "0.5 km", "A site may state any class. This is the finest."),
            Footprint.GlobalMean => ("global mean", "gm", "10000 km", null),
            Footprint.Zonal => (
                space?.GridDescription,
                Blank.Of("gnz for a zonal mean of the native grid, grz of a regridded one"),
                ResolutionOfBands(field),
                "That of a global grid of square cells as high as these bands."
            ),
            _ => (
                space?.GridDescription,
                Blank.Of("gn if this is the data's native grid, gr if it was regridded"),
                space?.NominalResolution,
                "Computed from the grid, by CMIP6 Appendix 2."
            ),
        };
        attributes.Propose("product", label == "site" ? "site-observations" : null);
        attributes.Propose("grid", grid, field.Footprint == Footprint.Site ? null : Regridding);
        attributes.Propose("nominal_resolution", resolution, basis);

        // Where grids are registered, their labels are not gn and gr.
        attributes.Propose("grid_label", standard.Fact("grid_label")?.IsRegistered == true ? null : label);
    }

    private void AddSource(AttributeDraft attributes, EntryDraft first)
    {
        attributes.Propose(SourceId, RegisteredIn(first.Field, SourceId));
        if (tables.Vocabulary.Find(SourceId, attributes[SourceId]) is { } source)
        {
            IEnumerable<string> facts = source.Facts.Keys.Select(key => $"{key} = {source.Facts[key]!.Squeezed()}");
            attributes.State(SourceId, source.Id, $"Registered, so these follow: {string.Join("; ", facts)}");
            return;
        }

        if (!SourceRegistration.IsUsedBy(standard))
        {
            return;
        }

        string? registered = tables.Vocabulary.Terms(SourceId) is null
            ? null
            : " For a registered one, run init with --set source_id=ID instead.";
        attributes.Ask(
            SourceRegistration.FactNames[0],
            $"Seven facts describe a new source, and 'mipkit source' makes its registration from them.{registered}"
        );
        Term? site = tables.Vocabulary.Find(SiteId, attributes[SiteId]);
        double[] Degrees(NcVariable? coordinate, string fact) =>
            coordinate is not null ? first.Field.Source.Values(coordinate)
            : site?.Facts.Number(fact) is { } position ? [position]
            : [];
        double[] north = Degrees(first.Field.Latitude, "latitude");
        double[] east = Degrees(first.Field.Longitude, "longitude");
        if (north.Length > 0 && !first.Field.HasSeveralSites)
        {
            bool spansAllLongitudes = first.Field.Footprint is Footprint.Zonal or Footprint.GlobalMean;
            attributes.Propose(
                "region",
                Hints.Region(north, spansAllLongitudes ? [] : east, first.Entry.Realm),
                "Judged from the coordinates. Use the smallest CF region that holds the data."
            );
        }

        foreach (string name in SourceRegistration.FactNames)
        {
            attributes.Ask(name);
        }
    }

    /// <summary>The registered id that the input has as an attribute, or as a whole part of its file name.</summary>
    private string? RegisteredIn(RawField field, string name) =>
        Path.GetFileNameWithoutExtension(field.Paths[0])
            .Split('_')
            .Prepend(field.Source.Dataset.Header.Attributes.Text(name))
            .FirstOrDefault(id => tables.Vocabulary.Find(name, id) is not null);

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

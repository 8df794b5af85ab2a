using MipKit.Cf;
using MipKit.Checking;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Planning.Space;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Proposes a recipe's global attributes from its fields: their grid, their source and their site.</summary>
internal sealed class AttributeProposals(DraftRequest request, Standard standard, TableSet tables, PlanTrial trial)
{
    private const string SourceId = "source_id";
    private const string SiteId = "site_id";

    public static Term? RegisteredSite(AttributeDraft attributes, TableSet tables) =>
        tables.Vocabulary.Find(SiteId, attributes[SiteId]);

    public AttributeDraft For(List<EntryDraft> entries, CancellationToken cancellation)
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

    private static string ResolutionOfBands(RawField field)
    {
        // CMIP6 Appendix 2 gives 71.5 km for half a degree.
        const double KilometresPerDegree = 143;
        double[] north = field.Source.Values(field.Latitude!);
        return NominalResolution.Label(KilometresPerDegree * (north.Max() - north.Min()) / (north.Length - 1));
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
        Term? site = RegisteredSite(attributes, tables);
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
}

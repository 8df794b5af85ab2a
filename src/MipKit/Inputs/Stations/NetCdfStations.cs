using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Recipes;

namespace MipKit.Inputs.Stations;

/// <summary>
/// Parts netCDF files of time series by site. Each site's files are then planned like any other input.
/// </summary>
internal sealed class NetCdfStations(PlanContext context, InputProgress progress)
{
    private readonly VariableRecipe settings = context.Settings;
    private readonly StationRecipe recipe = RecipeFor(context);

    /// <summary>A series for each site; none after an error, and null for inputs that need no parting.</summary>
    public IReadOnlyList<InputSeries>? Open(IReadOnlyList<IFieldSource> sources)
    {
        try
        {
            List<NetCdfSite>? sites = Sites(sources);
            new StationKeyReview(context, recipe).OfNetCdf(hasSites: sites is not null);
            return context.Report.HasErrors ? []
                : sites is null ? null
                : Series(sites);
        }
        catch (RefusalException refusal)
        {
            refusal.AddTo(context.Report);
            return [];
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            context.Report.Error(Codes.InputFile, null, error.Message);
            return [];
        }
    }

    // The clock and the columns of a recipe's tables are not those of its netCDF files.
    private static StationRecipe RecipeFor(PlanContext context)
    {
        if (context.Settings.Station is not { } stated)
        {
            return new();
        }

        bool hasTables = context.Recipe.Variables.Any(entry => entry.Inputs.Any(StationTable.HasTableName));
        return !hasTables ? stated
            : (context.Settings.Companion?.Main ?? context.Settings).OwnKeys.Contains("station") ? stated.LastLayer
            : new();
    }

    private static SiteFile? TryOpen(IFieldSource source)
    {
        try
        {
            return SiteFile.Of(source);
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            // Planning reports it, with the faults of the other inputs.
            return null;
        }
    }

    private List<NetCdfSite>? Sites(IReadOnlyList<IFieldSource> sources)
    {
        bool isStated =
            recipe.Averages
            || recipe.UtcOffset is not null
            || recipe.Sites is not null
            || (recipe.Site ?? recipe.Latitude ?? recipe.Longitude) is not null
            || new StationSites(context, recipe).HasTemplates;
        List<NetCdfSite> sites = [];
        bool listsSites = context.Entry.Dimensions.Any(key => key == "site" || context.Axis(key)?.IsIndex == true);
        foreach (IFieldSource source in listsSites ? [] : sources)
        {
            progress.Working();
            if (
                TryOpen(source) is not { } file
                || new SiteLayout(file, recipe) is not { HasNoSites: false } layout
                || layout.IsAxisOfGrid(PositionSettings(CoordinateKind.Latitude))
                || layout.IsAxisOfGrid(PositionSettings(CoordinateKind.Longitude))
                || !IsAtSites(file.Header, layout)
            )
            {
                return null;
            }

            sites.AddRange(layout.Sites(PositionSettings));
            if (!isStated && sites is [{ Name: "", Source.Rows: null }])
            {
                return null;
            }
        }

        bool areSeveral =
            sites.Exists(site => site.Index > 0 || site.Source.Rows is not null)
            || SitePlace.AreSeveral(sites.ConvertAll(site => site.Place));
        return sites.Count > 0 && (isStated || areSeveral) ? sites : null;
    }

    private AxisRecipe? PositionSettings(CoordinateKind kind) =>
        settings.Axes.GetValueOrDefault(kind == CoordinateKind.Latitude ? "latitude" : "longitude")
        ?? settings.Axes.GetValueOrDefault(kind == CoordinateKind.Latitude ? "lat" : "lon");

    private bool IsAtSites(NcHeader header, SiteLayout layout)
    {
        if (layout.Instances is not { } instances)
        {
            return true;
        }

        NcVariable? field = header.Variable(settings.From ?? context.Entry.OutName);
        return !settings.Select.ContainsKey(instances.Name)
            && field?.Dimensions.Any(each => each == instances || each == layout.Samples) != false;
    }

    private List<InputSeries> Series(List<NetCdfSite> sites)
    {
        Dictionary<(string, int), NetCdfSite> byPlace = sites
            .DistinctBy(site => (site.Source.Path, site.Index))
            .ToDictionary(site => (site.Source.Path, site.Index));
        List<Reading> places = sites.ConvertAll(site => new Reading(
            site.Source.Path,
            site.Index,
            site.Name,
            default,
            null,
            double.NaN,
            site.Latitude,
            site.Longitude
        )
        {
            IsOfNetCdf = true,
        });
        StationSites parting = new(context, recipe);
        List<InputSeries> series = [];
        List<Reading> empty = [];
        foreach ((VariableRecipe own, IReadOnlyList<Reading> parts) in parting.Split(places))
        {
            progress.Working();
            PlanContext site = StationSites.ContextOf(context, own with { Axes = WithoutPositions(own) });
            List<SiteSource> sources = [.. parts.Select(part => byPlace[(part.Path, part.Line)].Source)];
            site.Report.Changed(parts[0].Site.Length > 0 ? $"took the site '{parts[0].Site}'" : "took the one site");
            InputSeries? found =
                recipe.Averages || recipe.UtcOffset is not (null or 0) ? new SiteRows(site, recipe).Series(sources)
                : sources.Exists(source => HasValues(site, source)) ? new(site, sources)
                : null;
            if (found is null)
            {
                empty.Add(parts[0]);
            }
            else
            {
                series.Add(found);
            }
        }

        parting.ReportEmpty($"The variable '{settings.From ?? context.Entry.OutName}'", empty, series.Count);
        return series;
    }

    // The site's position has been worked out from them.
    private static Dictionary<string, AxisRecipe> WithoutPositions(VariableRecipe site) =>
        site
            .Axes.Where(axis => site.Site is null || axis.Key is not ("latitude" or "lat" or "longitude" or "lon"))
            .ToDictionary();

    // A field that cannot be read is left to planning, which reports it.
    private static bool HasValues(PlanContext site, SiteSource source) =>
        SiteRows.Read(site with { Report = new() }, source) is not { } field
        || !Array.TrueForAll(source.Stored(field.Stored), double.IsNaN);
}

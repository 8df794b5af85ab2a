using MipKit.Checking;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Inputs.Stations;

/// <summary>Parts a table's rows by site, and gives each site its position and its attributes.</summary>
internal sealed class StationSites(PlanContext context, StationRecipe recipe)
{
    /// <summary>In an attribute, this stands for the site's id.</summary>
    public const string Token = "{site}";
    private const string SiteId = "site_id";
    private const string GridLabel = "grid_label";
    public const string Position = "{\"latitude\": <north>, \"longitude\": <east>}";
    private const double MostDegreesApart = 1e-6;
    private static readonly EqualityComparer<string> SameSite = EqualityComparer<string>.Create(
        (a, b) => PlainText.Id(a!).Equals(PlainText.Id(b!), StringComparison.OrdinalIgnoreCase),
        name => PlainText.Id(name).GetHashCode(StringComparison.OrdinalIgnoreCase)
    );

    public bool HasTemplates => Templates.Count > 0;

    private bool NamesSites => context.Standard.Attributes.ContainsKey(SiteId);

    private Dictionary<string, string> Templates =>
        context
            .Recipe.Attributes.Keys.Union(context.Settings.Attributes.Keys)
            .Where(name => context.Stated(name)!.Contains(Token))
            .ToDictionary(name => name, name => context.Stated(name)!);

    /// <summary>Each site has its own report, which starts with the changes made so far.</summary>
    public static PlanContext ContextOf(PlanContext whole, VariableRecipe site)
    {
        Report own = new();
        foreach (string change in whole.Report.Changes)
        {
            own.Changed(change);
        }

        return new(whole.Recipe, site, whole.Standard, whole.Tables, whole.Entry, own);
    }

    /// <param name="empty">A row of each site that has no value.</param>
    /// <param name="others">How many sites have.</param>
    public void ReportEmpty(string subject, IReadOnlyList<Reading> empty, int others)
    {
        if (empty.Count > 0)
        {
            string where = empty.Count + others > 1 ? $" at {empty.Select(row => row.Site).Listed()}" : "";
            string cause = recipe.Averages ? ", or cover too little of their period" : "";
            string message = $"{subject} gives no file{where}: all its values are missing{cause}.";
            context.Report.Add(
                new(Codes.StationTable, others == 0 ? Severity.Error : Severity.Warning, message)
                {
                    Remedy = "Check that it is the one you meant.",
                },
                empty[0].Path
            );
        }
    }

    public IEnumerable<(VariableRecipe Settings, IReadOnlyList<Reading> Rows)> Split(IReadOnlyList<Reading> readings)
    {
        Dictionary<string, IReadOnlyList<Reading>> sites = BySite(readings);
        string? only =
            sites.Count > 1 && context.Stated(SiteId) is { } stated && !stated.Contains(Token) ? stated : null;
        List<string> chosen = recipe.Sites?.Keys.ToList()
            ?? (only is null ? [.. sites.Keys.Order(StringComparer.Ordinal)] : [only]);
        if (chosen.Find(name => !sites.ContainsKey(name)) is { } absent)
        {
            string known = sites.ContainsKey("")
                ? "No column of sites was recognised"
                : $"The sites are: {sites.Keys.Listed()}";
            throw StationTable.Refusal(
                readings[0].Path,
                $"There is no site '{absent}'.{Spelling.Suggest(absent, sites.Keys)} {known}.",
                $"Correct \"{(recipe.Sites is null ? SiteId : "sites")}\". "
                    + StationRecipe.Set("site", "\"<column>\"", "If the sites are in another column")
            );
        }

        if (
            chosen.Count > 1
            && !NamesSites
            && Templates.Count == 0
            && recipe.Sites?.Values.All(site => site.Attributes.Count > 0) != true
        )
        {
            throw StationTable.Refusal(
                readings[0].Path,
                $"There are {chosen.Count} sites, "
                    + $"and the file names of {context.Standard} do not tell sites apart.",
                $"Put {Token} into an attribute of the name, "
                    + $"as in \"variant_label\": \"{context.Stated("variant_label")}-{Token}\"."
            );
        }

        new StationKeyReview(context, recipe).OnPositions(chosen.Count);
        return chosen.Select(name =>
            (SettingsOf(name, sites[name], isOneOfMany: sites.Count > 1, isAlone: chosen.Count == 1), sites[name])
        );
    }

    // Spellings that would give one id are one site, known by the commonest of them.
    private static Dictionary<string, IReadOnlyList<Reading>> BySite(IReadOnlyList<Reading> readings)
    {
        Dictionary<string, IReadOnlyList<Reading>> sites = new(SameSite);
        Dictionary<string, List<int>> rowsOfSpelling = [];
        foreach (var spellings in readings.CountBy(row => row.Site).GroupBy(spelling => spelling.Key, SameSite))
        {
            string name = spellings.MaxBy(spelling => spelling.Value).Key;
            int count = spellings.Sum(spelling => spelling.Value);
            if (count == readings.Count)
            {
                return new(SameSite) { [name] = readings };
            }

            List<int> rows = new(count);
            sites[name] = new ComputedList<Reading>(count, index => readings[rows[index]]);
            foreach ((string spelling, _) in spellings)
            {
                rowsOfSpelling[spelling] = rows;
            }
        }

        for (int index = 0; index < readings.Count; index++)
        {
            rowsOfSpelling[readings[index].Site].Add(index);
        }

        return sites;
    }

    private static (double, double)? InColumns(string name, IReadOnlyList<Reading> rows)
    {
        const string AmongSeveral = " (for one of several sites, under \"station\": {\"sites\": ...})";
        Remedy remedy =
            Remedy.Set("site", Position, "To state one position")
            + StationRecipe.Offer("sites", $"{{\"{name}\": {Position}}}", AmongSeveral);
        Reading? first = null;
        Reading? moved = null;
        foreach (Reading row in rows)
        {
            if (double.IsNaN(row.Latitude + row.Longitude))
            {
                continue;
            }

            if (Math.Abs(row.Latitude) > 90 || Math.Abs(row.Longitude) > 360)
            {
                string problem = $"{row.Latitude.Show()} north, {row.Longitude.Show()} east is no place on Earth.";
                throw StationTable.Refusal(row.Place, problem, remedy);
            }

            first ??= row;
            if (
                Math.Abs(row.Latitude - first.Value.Latitude) + Math.Abs(row.Longitude - first.Value.Longitude)
                > MostDegreesApart
            )
            {
                moved ??= row;
            }
        }

        if (moved is not null)
        {
            string problem = $"The site{(name.Length > 0 ? $" '{name}'" : "")} is not where {first?.Place} puts it.";
            throw StationTable.Refusal(moved.Value.Place, problem, remedy);
        }

        return first is { } placed ? (placed.Latitude, placed.Longitude) : null;
    }

    private VariableRecipe SettingsOf(string name, IReadOnlyList<Reading> rows, bool isOneOfMany, bool isAlone)
    {
        SiteRecipe? own = recipe.Sites?.GetValueOrDefault(name);
        string? stated = own?.Attributes.GetValueOrDefault(SiteId)
            ?? (isAlone && !Templates.ContainsKey(SiteId) ? context.Stated(SiteId) : null);
        Term? registered = context
            .Tables.Vocabulary.Terms(SiteId)
            ?.FirstOrDefault(term => term.Id.Equals(stated ?? name, StringComparison.OrdinalIgnoreCase));
        string id = stated ?? registered?.Id ?? PlainText.Id(name);
        if (stated is null && !id.All(char.IsAscii))
        {
            if (!isAlone || Templates.Count > 0)
            {
                throw StationTable.Refusal(
                    rows[0].Place,
                    $"The site '{name}' needs an id in Latin letters for the names of its files.",
                    StationRecipe.Set("sites", $"{{\"{name}\": {{\"{SiteId}\": \"<id>\"}}}}")
                        + " (and list there every site to write)"
                );
            }

            id = "";
        }

        Dictionary<string, string> attributes = new(context.Settings.Attributes);
        if (NamesSites && id.Length > 0)
        {
            attributes[SiteId] = id;
            if (isOneOfMany && context.Stated(GridLabel) is null or "site")
            {
                attributes[GridLabel] = $"site-{id}";
            }
        }

        foreach ((string key, string value) in Templates.Concat(own?.Attributes ?? new Dictionary<string, string>()))
        {
            if (id.Length == 0)
            {
                throw StationTable.Refusal(
                    rows[0].Path,
                    $"\"{key}\" holds {Token}, but no column of sites was recognised.",
                    StationRecipe.Set("site", "\"<column>\"")
                );
            }

            attributes[key] = value.Replace(Token, id);
        }

        (double, double)? position = own?.Position
            ?? (isAlone ? context.Settings.Site : null)
            ?? InColumns(name, rows)
            ?? (
                registered?.Facts.Number("latitude") is { } north && registered.Facts.Number("longitude") is { } east
                    ? (north, east)
                    : null
            );
        if (position is null && !isAlone)
        {
            string sites = $"{{\"{name}\": {Position}}}";
            throw StationTable.Refusal(
                rows[0].Place,
                $"Nothing gives the position of the site '{name}'.",
                StationRecipe.Set("latitude", "\"<column>\", \"longitude\": \"<column>\"")
                    + StationRecipe.Offer("sites", sites, $" (or \"sites\": {sites} for every site)")
            );
        }

        return context.Settings with
        {
            Attributes = attributes,
            Site = position,
        };
    }
}

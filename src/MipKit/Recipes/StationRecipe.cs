using System.Text.Json;
using MipKit.Cf;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Recipes;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>What a recipe says of one site in a column of sites.</summary>
internal sealed record SiteRecipe(
    (double Latitude, double Longitude)? Position,
    IReadOnlyDictionary<string, string> Attributes
);

/// <summary>How to read a station table. <see cref="Keys"/> says what each property means.</summary>
internal sealed record StationRecipe
{
    public static IReadOnlyList<RecipeKey<StationRecipe>> Keys { get; } =
    [
        new(
            "time",
            "[\"year\", \"month\"]",
            "The column of dates, or its columns from the year down. By default they are found by name.",
            (station, node) => station with { Time = node.AsTexts() }
        ),
        new(
            "start",
            "\"TIMESTAMP_START\"",
            "The column or columns in which each row's period starts.",
            (station, node) => station with { Start = node.AsTexts() }
        ),
        new("end", "\"TIMESTAMP_END\"", "The column or columns in which each row's period ends.", (station, node) =>
            station with
            {
                End = node.AsTexts(),
            }
        ),
        new(
            "date_order",
            "\"dmy\"",
            "Whether 01/02/2024 has the day first (dmy) or the month (mdy).",
            (station, node) =>
                station with
                {
                    DateOrder = node.AsChoice(
                        ("dmy", Recipes.DateOrder.DayFirst),
                        ("mdy", Recipes.DateOrder.MonthFirst)
                    ),
                }
        ),
        new(
            "utc_offset",
            "\"-05:00\"",
            "How far the table's clock is ahead of UTC. Times of day need it, unless each has its own zone.",
            (station, node) => station with { UtcOffset = Offset(node) }
        ),
        new(
            "average",
            "true",
            "Averages the rows to the table's frequency. It needs least_coverage.",
            (station, node) => station with { Averages = node.AsTruth() }
        ),
        new(
            "least_coverage",
            "0.75",
            "The share of a period that valid rows must cover; below it the average is missing.",
            (station, node) => station with { LeastCoverage = Share(node) }
        ),
        new(
            "missing",
            "[\"M\", \"-9999\"]",
            "Words and numbers that mean missing, besides an empty cell, NA, N/A, NaN, null and a dash.",
            (station, node) => station with { Missing = node.AsTexts() }
        ),
        new(
            "site",
            "\"station\"",
            "The column or variable of sites; each site gets its own file. By default, one named site or station.",
            (station, node) => station with { Site = node.AsText() }
        ),
        new(
            "sites",
            "{\"Boulder\": {\"latitude\": 39.99, \"longitude\": -105.27}}",
            "The sites to write: a list of names, or for each name its position and attributes.",
            (station, node) => station with { Sites = SiteRecipes(node) }
        ),
        new(
            "latitude",
            "\"lat\"",
            "The column of latitudes, in degrees north. By default, one named lat or latitude.",
            (station, node) => station with { Latitude = node.AsText() }
        ),
        new(
            "longitude",
            "\"lon\"",
            "The column of longitudes, in degrees east. By default, one named lon or longitude.",
            (station, node) => station with { Longitude = node.AsText() }
        ),
        new(
            "separator",
            "\";\"",
            "What stands between cells: a comma, a semicolon, a bar or tab. By default it is recognised.",
            (station, node) =>
                station with
                {
                    Separator =
                        node.Text == "\t" ? '\t' : node.AsChoice((",", ','), (";", ';'), ("|", '|'), ("tab", '\t')),
                }
        ),
        new("decimal", "\",\"", "The decimal mark, a point or a comma. By default it is recognised.", (station, node) =>
            station with
            {
                DecimalMark = node.AsChoice((".", '.'), (",", ',')),
            }
        ),
    ];

    public IReadOnlyList<string> Time { get; init; } = [];

    public IReadOnlyList<string> Start { get; init; } = [];

    public IReadOnlyList<string> End { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    /// <summary>In milliseconds.</summary>
    public long? UtcOffset { get; init; }

    public bool Averages { get; init; }

    public double? LeastCoverage { get; init; }

    public IReadOnlyList<string> Missing { get; init; } = [];

    public string? Site { get; init; }

    public IReadOnlyDictionary<string, SiteRecipe>? Sites { get; init; }

    public string? Latitude { get; init; }

    public string? Longitude { get; init; }

    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The keys of the object that was laid over the others last: an entry's own, if it has any.</summary>
    public IReadOnlyList<string> LastKeys => [.. LastMembers.Select(member => member.Key)];

    /// <summary>What those keys say alone.</summary>
    public StationRecipe LastLayer => new StationRecipe().With(LastMembers);

    private IReadOnlyList<RecipeNode> LastMembers { get; init; } = [];

    /// <summary>A remedy that is a line for "station".</summary>
    public static Remedy Set(string key, string value, string condition = "") =>
        Remedy.Set("station", $"{{\"{key}\": {value}}}", condition);

    /// <summary>A key of "station" that a remedy offers in these words.</summary>
    public static Remedy Offer(string key, string value, string words) =>
        Remedy.Offer("station", $"{{\"{key}\": {value}}}", words);

    /// <summary>This, with the keys of a recipe's object laid over it.</summary>
    public StationRecipe With(RecipeNode node) =>
        With([.. node.AsObject(each => each).Values.Where(each => each.Kind != JsonValueKind.Null)]);

    private StationRecipe With(IReadOnlyList<RecipeNode> members)
    {
        StationRecipe station = this with { LastMembers = members };
        foreach (RecipeNode member in members)
        {
            if (Keys.FirstOrDefault(key => key.Name == member.Key) is not { } known)
            {
                IEnumerable<string> names = Keys.Select(key => key.Name);
                throw new RecipeValueException(
                    member,
                    $"has no meaning for a station table.{Spelling.Suggest(member.Key, names)} "
                        + $"The keys are {names.Listed(Keys.Count)}"
                );
            }

            station = known.Apply(station, member);
        }

        return station;
    }

    private static long Offset(RecipeNode node)
    {
        // Four digits, as in +0005, are hours and minutes.
        if (
            node.Text.ToNumber() is { } hours
            && Math.Abs(hours) <= TimeZones.MostHoursFromUtc
            && double.IsInteger(hours * 4)
            && !Patterns.MatchesWhole("[-+]?[0-9]{4}", node.AsText())
        )
        {
            return (long)(hours * CfDate.Hour);
        }

        return TimeZones.Parse(node.AsText())
            ?? throw new RecipeValueException(
                node,
                "must be a fixed offset from UTC, such as \"-05:00\", \"+05:30\" or 0"
            );
    }

    private static double Share(RecipeNode node)
    {
        double? share = node.AsText().EndsWith('%') ? node.AsText()[..^1].ToNumber() / 100 : node.AsNumber();
        return share is > 0 and <= 1
            ? share.Value
            : throw new RecipeValueException(node, "must be above 0 and at most 1");
    }

    private static Dictionary<string, SiteRecipe> SiteRecipes(RecipeNode node) =>
        node.Kind == JsonValueKind.Object
            ? node.AsObject(SiteOf)
            : node.AsTexts()
                .Distinct()
                .ToDictionary(name => name, _ => new SiteRecipe(null, new Dictionary<string, string>()));

    private static SiteRecipe SiteOf(RecipeNode node)
    {
        Dictionary<string, RecipeNode> members = node.AsObject(member => member);
        double? Degrees(string name) => members.Remove(name, out RecipeNode? value) ? value.AsFinite() : null;
        (double, double)? position = (Degrees("latitude"), Degrees("longitude")) switch
        {
            (null, null) => null,
            ({ } latitude and >= -90 and <= 90, { } longitude and >= -360 and <= 360) => (latitude, longitude),
            _ => throw new RecipeValueException(
                node,
                "must hold both a \"latitude\" from -90 to 90 and a \"longitude\" from -360 to 360, or neither"
            ),
        };
        return new(position, members.ToDictionary(member => member.Key, member => member.Value.AsAttribute()));
    }
}

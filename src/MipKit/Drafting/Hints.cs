using System.Text.Json;
using MipKit.Cf;
using MipKit.Inputs.Stations;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>The rules of thumb in <c>hints.json</c>. They shape a draft, and never a file.</summary>
internal static class Hints
{
    private static readonly JsonElement Root = JsonDocument.Parse(Resources.Read("Drafting/hints.json")).RootElement;

    private static readonly ILookup<string, string> ByUsualName = Root.GetProperty("names")
        .EnumerateObject()
        .SelectMany(variable => PropertyList.Items(variable.Value).Select(name => (name, variable.Name)))
        .ToLookup(pair => pair.name, pair => pair.Name);
    private static readonly HashSet<string> Vague = [.. PropertyList.Items(Root.GetProperty("vague"))];
    private static readonly HashSet<string> Distinguishing =
    [
        .. PropertyList.Items(Root.GetProperty("distinguishing")),
    ];

    public static string[] VariablesCalled(string? name) =>
        name is null ? [] : [.. ByUsualName[WithoutStatistic(name)]];

    /// <summary>True for a name that means one thing at a weather station, but anything in a gridded file.</summary>
    public static bool IsVague(string name) => Vague.Contains(WithoutStatistic(name));

    /// <summary>True for a word that makes another quantity of one, as "soil" does of "temperature".</summary>
    public static bool Distinguishes(string word) => Distinguishing.Contains(word);

    public static string? TowerUnits(string variable) =>
        Root.GetProperty("towerUnits").TryGetProperty(variable, out JsonElement units) ? units.GetString() : null;

    /// <summary>The smallest region whose box holds all the points, else the globe or its land or sea.</summary>
    public static string Region(IReadOnlyList<double> latitudes, IReadOnlyList<double> longitudes, string? realm)
    {
        bool isSea = realm.Words() is ["ocean" or "seaIce" or "ocnBgchem", ..];
        bool isLand = realm.Words() is ["land" or "landIce", ..];
        List<double> north = [.. latitudes.Where(double.IsFinite)];
        List<double> east = [.. longitudes.Where(double.IsFinite)];

        // A polar grid's corners reach far beyond the ice.
        if (realm.Words() is ["seaIce", ..] && north.Count > 1 && (north.Min() > 0 || north.Max() < 0))
        {
            return north[0] > 0 ? "arctic_ocean" : "southern_ocean";
        }

        IEnumerable<string> boxes =
            from region in Root.GetProperty(isSea ? "sea" : "land").EnumerateObject()
            let box = region.Value.EnumerateArray().Select(edge => edge.GetDouble()).ToArray()
            where
                north.Count > 0
                && east.Count > 0
                && north.Min() >= box[0]
                && north.Max() <= box[1]
                && east.All(each => CellBounds.WrapLongitude(each - box[2]) <= box[3] - box[2])
            orderby (box[1] - box[0]) * (box[3] - box[2])
            select region.Name;
        return boxes.FirstOrDefault(
            isSea ? "global_ocean"
            : isLand ? "global_land"
            : "global"
        );
    }

    // Data loggers append the statistic, as in AirT_Avg.
    private static string WithoutStatistic(string name) =>
        ColumnNames.Letters(Patterns.Of("(?i)_(avg|mean|tot)$").Replace(name, ""));
}

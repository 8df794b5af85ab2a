using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Tables;

namespace MipKit.Drs;

/// <summary>
/// The spatial selection and averaging that ends a CMIP5 file name, such as <c>g-lat20S20N-lnd-zonalavg</c> (CMIP5 DRS
/// 2.4). Bounds are in degrees north and east, in the order written.
/// </summary>
internal sealed partial record GeographicalIndicator(
    string? Region,
    (decimal From, decimal To)? Latitudes,
    (decimal From, decimal To)? Longitudes,
    string? Surface,
    string? Average
)
{
    /// <summary>The names of its <see cref="Details"/>.</summary>
    public static IReadOnlyList<string> DetailNames { get; } =
    ["named_region", "latitudes", "longitudes", "surface", "average"];

    /// <summary>The axes along which it says that the field was averaged.</summary>
    public IReadOnlyList<CoordinateKind> Averaged =>
        Average switch
        {
            "areaavg" => [CoordinateKind.Latitude, CoordinateKind.Longitude],
            "zonalavg" => [CoordinateKind.Longitude],
            _ => [],
        };

    /// <summary>Null where there is no text, or it is not well formed.</summary>
    public static GeographicalIndicator? OrNull(string? text)
    {
        try
        {
            return text is null ? null : Parse(text);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <exception cref="FormatException">The message is a clause that says why.</exception>
    public static GeographicalIndicator Parse(string text)
    {
        List<string> words = [.. text.Split('-')];
        if (words is not ["g", _, ..] || words.Contains(""))
        {
            throw new FormatException(
                "it is not 'g' followed by a region, a kind of average or both, as in g-lat20S20N-lnd-zonalavg"
            );
        }

        string? TakeLast(params string[] choices)
        {
            string? taken = choices.Contains(words[^1]) ? words[^1] : null;
            words = taken is null ? words : words[..^1];
            return taken;
        }

        string? average = TakeLast("zonalavg", "areaavg");
        string? surface = TakeLast("lnd", "ocn");
        if (words.Count > 2)
        {
            throw new FormatException(
                $"'{string.Join('-', words[2..])}' follows the region, "
                    + "where only lnd or ocn, then zonalavg or areaavg, may"
            );
        }

        string? place = words.ElementAtOrDefault(1);
        if (place is null || !BoxStart().IsMatch(place))
        {
            return place is "zonalavg" or "areaavg" or "lnd" or "ocn"
                ? throw new FormatException("lnd or ocn comes once, before zonalavg or areaavg")
                : new(place, null, null, surface, average);
        }

        Match box = Box().Match(place);
        return box.Success
            ? new(null, Bounds(box.Groups["lat"], 90), Bounds(box.Groups["lon"], 360), surface, average)
            : throw new FormatException($"'{place}' is not a bounding box such as lat20S20Nlon170p5W130p5W");
    }

    /// <summary>What it says, as facets.</summary>
    public IEnumerable<KeyValuePair<string, string>> Details()
    {
        static string? Span((decimal From, decimal To)? bounds) =>
            bounds is var (from, to) ? string.Create(CultureInfo.InvariantCulture, $"{from} to {to}") : null;
        return DetailNames
            .Zip([Region, Span(Latitudes), Span(Longitudes), Surface, Average])
            .Where(detail => detail.Second is not null)
            .Select(detail => KeyValuePair.Create(detail.First, detail.Second!));
    }

    /// <summary>A table's entry as it is once averaged in space, which its key spatial_mean then records.</summary>
    /// <param name="isKept">Says of an averaged axis whether the field still has a dimension for it.</param>
    public VariableEntry Applied(VariableEntry entry, TableSet tables, Func<CoordinateKind, bool> isKept)
    {
        if (Average is null)
        {
            return entry;
        }

        bool IsGone(string key) =>
            tables.Axis(entry.Table, key)?.Kind is { } kind && Averaged.Contains(kind) && !isKept(kind);

        string along = Averaged.Count > 1 ? "area" : "longitude";
        string where = Surface switch
        {
            "lnd" => " where land",
            "ocn" => " where sea",
            _ => "",
        };
        string method = $"{along}: mean{where}";
        string? methods =
            entry.CellMethods?.Contains(method, StringComparison.Ordinal) == true
                ? entry.CellMethods
                : $"{entry.CellMethods} {method}";
        return entry
            .With("dimensions", string.Join(' ', entry.Dimensions.Reverse().Where(key => !IsGone(key))))
            .With("cell_methods", methods!)
            .With("cell_measures", "")
            .With("spatial_mean", Average);
    }

    private static (decimal, decimal)? Bounds(Group bounds, int limit)
    {
        decimal Degrees(Capture bound)
        {
            decimal size = decimal.Parse(bound.Value[..^1].Replace('p', '.'), CultureInfo.InvariantCulture);
            if (size > limit)
            {
                throw new FormatException($"'{bound.Value}' is beyond {limit} degrees");
            }

            return bound.Value[^1] is 'S' or 'W' ? -size : size;
        }

        return bounds.Success ? (Degrees(bounds.Captures[0]), Degrees(bounds.Captures[1])) : null;
    }

    [GeneratedRegex(@"\A(?:lat|lon)[0-9]")]
    private static partial Regex BoxStart();

    [GeneratedRegex(
        @"\A(?:lat(?<lat>[0-9]{1,3}(?:p[0-9]{1,20})?[NS]){2})?(?:lon(?<lon>[0-9]{1,3}(?:p[0-9]{1,20})?[EW]){2})?\z"
    )]
    private static partial Regex Box();
}

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Archive.Queries;
using MipKit.Archive.Scanning;

namespace MipKit.Archive.Stac;

/// <summary>Conditions on an item's place and time. All files of a dataset version meet one, or none does.</summary>
internal static partial class ItemConditions
{
    private static readonly long TimeOfFixed = Instants.First(StacItems.TimeOfFixed);

    /// <summary>A file whose extent is not known is taken to cover the globe.</summary>
    public static Condition Touching(Func<BoundingBox, bool> touches)
    {
        Condition known = new PassesTest(FacetNames.Extent, box => touches(BoundingBox.Parse(box)));
        Condition unknown = new Not(new PassesTest(FacetNames.Extent, _ => true));
        return new InDataset(touches(BoundingBox.Globe) ? new AnyOf([known, unknown]) : known);
    }

    /// <exception cref="SetupException">The numbers are no box.</exception>
    public static BoundingBox Box(JsonNode? numbers)
    {
        double[] edges =
            numbers is JsonArray list && list.All(edge => edge?.GetValueKind() == JsonValueKind.Number)
                ? [.. list.Select(edge => (double)edge!)]
                : [];
        BoundingBox? box = edges switch
        {
            [var west, var south, var east, var north] => new(west, south, east, north),
            [var west, var south, _, var east, var north, _] => new(west, south, east, north),
            _ => null,
        };
        return
            box is { West: >= -180 and <= 180, East: >= -180 and <= 180, South: >= -90, North: <= 90 } valid
            && valid.South <= valid.North
            ? valid
            : throw new SetupException(
                "A bbox is west, south, east and north, with longitudes from -180 to 180 and latitudes from -90 to 90."
            );
    }

    /// <summary>The item's period overlaps that between two times, of which either may be empty or <c>..</c>.</summary>
    /// <exception cref="SetupException">A time is invalid, or the period ends before it starts.</exception>
    public static Condition During(string from, string to)
    {
        static bool IsOpen(string time) => time is "" or "..";
        long? start = IsOpen(from) ? null : Instants.First(Utc(from));
        long? end = IsOpen(to) ? null : Instants.Last(Utc(to));
        return start > end
            ? throw new SetupException($"The period ends, in {to}, before it starts, in {from}.")
            : new AllOf([
                start is null ? Condition.Always : LastsUntil(start.Value),
                end is null ? Condition.Always : StartsBy(end.Value),
            ]);
    }

    public static Condition StartsBy(long instant) => Timed(new StartsBy(instant), TimeOfFixed <= instant);

    public static Condition LastsUntil(long instant) => Timed(new LastsUntil(instant), TimeOfFixed >= instant);

    /// <summary>A time without its offset from UTC.</summary>
    public static string Utc(string time) =>
        Offset().IsMatch(time) && DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, out DateTimeOffset moment)
            ? moment.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)
            : time.ToUpperInvariant();

    private static Condition Timed(Condition ofFile, bool holdsForFixed) =>
        holdsForFixed
            ? new AnyOf([new InDataset(ofFile), new Not(new InDataset(new StartsBy(long.MaxValue - 1)))])
            : new InDataset(ofFile);

    [GeneratedRegex(@"[Tt ].*[-+][0-9]{2}:[0-9]{2}\z")]
    private static partial Regex Offset();
}

using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Where a field without a time coordinate seems to have its dates, likeliest first.</summary>
internal sealed record DateSearch(List<(TimeOrigin Origin, CfDate First)> Places)
{
    private const int MostPlaces = 4;

    public bool VariesByFile { get; init; }

    public TimeOrigin Likeliest => Places[0].Origin;

    /// <summary>A lone date in one file's name, or in some attribute, may as well be that of its making.</summary>
    private bool IsConfirmed =>
        Places.Count > 1
        || VariesByFile
        || (
            Likeliest.Place == TimePlace.Attribute
            && Patterns.Of("(?i)start|begin|valid|^(date|time)$").IsMatch(Likeliest.Name)
        );

    /// <summary>Null for a field that has a time coordinate, or no date at all.</summary>
    public static DateSearch? In(Field field)
    {
        if (field.Time is not null || field.TimeFault is not null)
        {
            return null;
        }

        List<(TimeOrigin Origin, CfDate First)> places = WrittenDates
            .Candidates(field.Domain)
            .FindAll(place => Read(field.Domain, place.Origin) is not null);
        return places.Count == 0 ? null : new(places);
    }

    /// <summary>The field with the likeliest dates; null where they cannot be read.</summary>
    public Field? Read(Domain domain) => Read(domain, Likeliest);

    /// <summary>The value of "time_from": a blank, unless the places leave no doubt.</summary>
    public JsonNode ToJson()
    {
        bool agree = Places.TrueForAll(place => place.First.Date == Places[0].First.Date);
        IEnumerable<string> choices = Places.Select(place => $"{place.Origin.Json} for {place.First}");
        return (agree && IsConfirmed) || Places.Count(place => place.Origin.Place == TimePlace.Variable) == 1
            ? JsonNode.Parse(Likeliest.Json)!
            : Blank.Of($"where the date of the data is: {choices.Listed(MostPlaces)}");
    }

    private static Field? Read(Domain domain, TimeOrigin origin) =>
        FieldReader.Read(domain.Dataset, domain.Variable, Policy.Lenient, new() { TimeFrom = origin })
            is { Time.Steps.Count: > 0 } field
            ? field
            : null;
}

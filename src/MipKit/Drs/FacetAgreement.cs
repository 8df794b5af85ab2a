using MipKit.Cf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drs;

/// <summary>Finds facets that are each well formed, but that no file can have together.</summary>
internal static class FacetAgreement
{
    /// <summary>No standard asks for a time range more precise than to the hour where the precision is free.</summary>
    public const int HourDigits = 10;

    /// <param name="needsRange">The facets are those of a whole file name.</param>
    public static IEnumerable<DrsFault> Faults(
        Standard standard,
        IReadOnlyDictionary<string, string> facets,
        bool needsRange
    )
    {
        string? table = facets.GetValueOrDefault("table") ?? facets.GetValueOrDefault("table_id");
        string? named = facets.GetValueOrDefault("frequency");
        List<string>? ofTable = standard
            .Drs.TableFrequencies.FirstOrDefault(pair => table is not null && Patterns.MatchesWhole(pair.Key, table))
            .Value;
        if (named is not null && ofTable?.Contains(named) == false)
        {
            string reason = $"the table {table} has the frequency {string.Join(" or ", ofTable)}";
            return [new DrsComponent(standard, "frequency").Fault(named, reason)];
        }

        if (Frequency.Parse(named ?? ofTable?[0]) is not { } frequency)
        {
            return [];
        }

        DrsFault? range = RangeFault(standard, frequency, facets, needsRange);
        return facets
            .Select(facet => MemberFault(standard, frequency, facet.Key, facet.Value))
            .Append(range)
            .OfType<DrsFault>();
    }

    /// <summary>Null unless a well-formed time range, or its absence, does not suit the frequency.</summary>
    public static DrsFault? RangeFault(
        Standard standard,
        Frequency? frequency,
        IReadOnlyDictionary<string, string> facets,
        bool needsRange = false
    )
    {
        string? range = facets.GetValueOrDefault(DrsComponent.TimeRange);
        DrsComponent component = new(standard, DrsComponent.TimeRange);
        if (frequency is null || (range is not null && component.Fault(range) is not null))
        {
            return null;
        }

        if (frequency.IsFixed)
        {
            return range is null ? null : component.Fault(range, "a fixed field has no time range");
        }

        if (standard.TimeDigits(frequency) is not { } digits)
        {
            return null;
        }

        string form = "yyyyMMddhhmmss"[..digits];
        if (range is null)
        {
            string message = $"The file name has no time range, which the frequency {frequency} needs: {form}-{form}.";
            return needsRange ? new(DrsComponent.TimeRange, message) : null;
        }

        int own = TimeRange.Parse(range).Digits;
        if (standard.Drs.UnmarkedClimatology?.Render(facets.GetValueOrDefault) is not null)
        {
            return own == TimeRange.MonthDigits
                ? null
                : component.Fault(range, "a climatology takes dates of the form yyyyMM");
        }

        // CMIP6's own example of a name has months beside the table day.
        bool isAsInExample =
            own == TimeRange.MonthDigits && frequency.Name == "day" && !facets.ContainsKey("frequency");
        bool fits = standard.Drs.AnyTimeDigits ? own >= Math.Min(digits, HourDigits) : own == digits || isAsInExample;
        return fits ? null : component.Fault(range, $"the frequency {frequency} takes dates of the form {form}");
    }

    private static DrsFault? MemberFault(Standard standard, Frequency frequency, string facet, string value)
    {
        if (standard.Drs.Components.GetValueOrDefault(facet) is not { WhenFixed: { } own, WhenVarying: { } other })
        {
            return null;
        }

        DrsComponent component = new(standard, facet);
        if (frequency.IsFixed)
        {
            return value == own ? null : component.Fault(value, $"a fixed field always has {own}");
        }

        return Patterns.MatchesWhole(other, value)
            ? null
            : component.Fault(value, $"its numbers count from 1, and only a fixed field has {own}");
    }
}

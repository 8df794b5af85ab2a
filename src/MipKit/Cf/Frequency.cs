namespace MipKit.Cf;

/// <summary>A table's frequency, such as <c>mon</c>, <c>6hrPt</c> or <c>1hrCM</c>.</summary>
/// <param name="Base">The name without its suffix for points or climatologies.</param>
/// <param name="Step">Null for fixed fields, and below an hour, where each model has its own.</param>
internal sealed record Frequency(string Name, string Base, Period? Step)
{
    private static readonly string[] Suffixes = ["Pt", "Clim", "CM", "C"];

    public bool IsFixed => Base is "fx" or "fix";

    /// <summary>Null when the name is no frequency.</summary>
    public static Frequency? Parse(string? name)
    {
        if (name is null)
        {
            return null;
        }

        string stem = Suffixes.FirstOrDefault(suffix => name.EndsWith(suffix, StringComparison.Ordinal)) is { } found
            ? name[..^found.Length]
            : name;
        return stem switch
        {
            "fx" or "fix" or "subhr" => new(name, stem, null),
            "dec" => new(name, stem, Period.OfMonths(120)),
            "yr" => new(name, stem, Period.OfMonths(12)),
            "mon" => new(name, stem, Period.OfMonths(1)),
            "day" => new(name, stem, Period.Of(CfDate.Day)),
            [.. var count, 'h', 'r']
                when int.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out int hours)
                    && hours > 0
                    && 24 % hours == 0 => new(name, stem, Period.Of(hours * CfDate.Hour)),
            _ => null,
        };
    }

    public override string ToString() => Name;
}

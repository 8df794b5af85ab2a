using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>
/// What a mass or a number of moles is of. Providers write it into the units, as in "gC m-2", where UDUNITS sees a
/// coulomb; CF writes it into the standard name.
/// </summary>
/// <param name="MolarMass">In grams, from IUPAC's conventional atomic weights.</param>
/// <param name="Atoms">How many atoms of each element that a table may ask for one molecule has.</param>
internal sealed partial record Substance(
    string Formula,
    string Name,
    double MolarMass,
    params (string Element, int Count)[] Atoms
)
{
    /// <summary>Compounds come first, since their names hold those of elements.</summary>
    private static readonly Substance[] All =
    [
        new("CO2", "carbon_dioxide", 44.009, ("C", 1)),
        new("CO", "carbon_monoxide", 28.010, ("C", 1)),
        new("CH4", "methane", 16.043, ("C", 1)),
        new("CaCO3", "calcite", 100.086, ("C", 1)),
        new("N2O", "nitrous_oxide", 44.013, ("N", 2)),
        new("NO2", "nitrogen_dioxide", 46.005, ("N", 1)),
        new("NO", "nitrogen_monoxide", 30.006, ("N", 1)),
        new("NO3", "nitrate", 62.004, ("N", 1)),
        new("NH3", "ammonia", 17.031, ("N", 1)),
        new("NH4", "ammonium", 18.039, ("N", 1)),
        new("N2", "molecular_nitrogen", 28.014, ("N", 2)),
        new("SO2", "sulfur_dioxide", 64.058, ("S", 1)),
        new("SO4", "sulfate", 96.056, ("S", 1)),
        new("DMS", "dimethyl_sulfide", 62.130, ("S", 1)),
        new("PO4", "phosphate", 94.970, ("P", 1)),
        new("O3", "ozone", 47.997),
        new("O2", "oxygen", 31.998),
        new("C", "carbon", 12.011),
        new("N", "nitrogen", 14.007),
        new("S", "sulfur", 32.06),
        new("P", "phosphorus", 30.974),
        new("Si", "silicon", 28.085),
        new("Fe", "iron", 55.845),
        new("H2O", "water", 18.015),
    ];

    /// <summary>The substance of a standard name's mass or moles; null where it names none that is known.</summary>
    public static Substance? OfStandardName(string? standardName)
    {
        // In "sea_water_carbon_content_due_to_methane" only the carbon is what is counted.
        string name = standardName?.Split("_expressed_as_") is [_, .., var expressed] ? expressed : standardName ?? "";
        name = $"_{name.Split("_due_to_")[0].Replace("sea_water", "").Replace("silicate", "silicon")}_";
        return Array.Find(All, each => name.Contains($"_{each.Name}_", StringComparison.Ordinal))
            ?? (OfWater().IsMatch(name) ? All[^1] : null);
    }

    /// <summary>The substance that units name after their first mass or mole; null where they name none.</summary>
    public static Substance? InUnits(string units) =>
        Amount().Match(units).Groups["substance"] is { Success: true, Value: var word }
            ? Array.Find(All, each =>
                each.Formula == word || each.Name.Equals(word, StringComparison.OrdinalIgnoreCase)
            )
            : null;

    /// <summary>"gC m-2" as "g m-2".</summary>
    public static string Without(string units) =>
        InUnits(units) is null ? units : Amount().Replace(units, "${amount}", 1);

    /// <summary>"g m-2" as "g C m-2"; null for units that do not begin with a mass or with moles.</summary>
    public string? Into(string units) =>
        Amount().Match(units) is { Success: true } match
            ? $"{match.Groups["amount"].Value} {Formula}{units[match.Length..]}"
            : null;

    /// <summary>
    /// The moles of another substance that one mole of this stands for; null where they are unrelated.
    /// </summary>
    public double? MolesOf(Substance other) =>
        this == other ? 1
        : Array.Find(Atoms, atom => atom.Element == other.Formula) is { Count: > 0 } held ? held.Count
        : Array.Find(other.Atoms, atom => atom.Element == Formula) is { Count: > 0 } holding ? 1.0 / holding.Count
        : null;

    /// <summary>True for moles, false for a mass, and null for units that begin with neither.</summary>
    public static bool? CountsMoles(string units) =>
        Amount().Match(units) is { Success: true } match ? match.Groups["mole"].Success : null;

    public override string ToString() => Formula;

    [GeneratedRegex("precipitation|rainfall|snowfall|evapo|transpiration|runoff|humidity")]
    private static partial Regex OfWater();

    [GeneratedRegex(
        """
            ^\s*(?<amount>(?:[0-9][0-9.e+-]*\ )?
              (?:[nuµμmkKMGTP]|nano|micro|milli|kilo)?(?:grams?|g|(?<mole>moles?|mol))|[MG]t)
            (?: (?:\ of)?[\ _-]?[(\[]?
                (?<substance>CO2|CO|CH4|CaCO3|N2O|NO2|NO3|NO|NH3|NH4|N2|SO2|SO4|DMS|PO4|O3|O2|H2O|Si|Fe|C|N|S|P
                  |(?i:carbon|nitrogen|sulfur|phosphorus|water))
                [)\]]? )?
            (?=$|[\s/.*])
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant
    )]
    private static partial Regex Amount();
}

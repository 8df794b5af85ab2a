using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Planning;

namespace MipKit.Output;

/// <summary>Adds what CF recommends and no table gives, as far as the file's version of CF has it.</summary>
internal static class RecommendedAttributes
{
    private const string UnitsMetadata = "units_metadata";
    private const int CfWithComputedNames = 7;
    private const int CfWithLeapSeconds = 12;

    public static void AddTo(NcHeader header, NcVariable field, PlanContext context)
    {
        int cf = CfVersion.Minor(header.Attributes.Text("Conventions"));
        if (cf >= CfWithComputedNames)
        {
            foreach (NcVariable level in header.Variables.Where(each => each.Attributes.Has("formula_terms")))
            {
                level.Attributes.Add("computed_standard_name", ComputedName(level.Attributes.Text("standard_name")));
            }
        }

        if (!context.Encoding.WritesUnitsMetadata)
        {
            return;
        }

        if (context.Entry.Units is "K" or "degC" && !field.Attributes.Has(UnitsMetadata))
        {
            string kind = context.Entry.IsDifference ? "difference" : "on_scale";
            field.Attributes.Add(UnitsMetadata, "temperature: " + kind);
        }

        // No input says whether its clock had leap seconds.
        foreach (NcVariable time in header.Variables.Where(each => cf == CfWithLeapSeconds && MayLeap(each)))
        {
            time.Attributes.Add(UnitsMetadata, "leap_seconds: unknown");
        }
    }

    private static bool MayLeap(NcVariable variable) =>
        variable.Attributes.Text("calendar") is "standard" or "gregorian" or "proleptic_gregorian" or "julian";

    // The other formulas give a height or a depth whose name depends on a datum, which no table states.
    private static string? ComputedName(string? standardName) =>
        standardName
            is "atmosphere_ln_pressure_coordinate"
                or "atmosphere_sigma_coordinate"
                or "atmosphere_hybrid_sigma_pressure_coordinate"
            ? "air_pressure"
            : null;
}

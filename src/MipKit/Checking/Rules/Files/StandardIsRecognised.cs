using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class StandardIsRecognised()
    : OpeningRule(
        "FIL003",
        "The file names a current standard",
        "The standard is told from Conventions, mip_era, project_id and the like. A choice that stays ambiguous is not "
            + "guessed. A file of obs4MIPs ODS-1.0, or of an era or project that MipKit does not know, "
            + "is named as such, and not checked further.",
        "Name the standard with --standard, or make a compliant file with 'mipkit init' and 'mipkit rewrite'."
    )
{
    protected override string CommonClause => "the attributes that name the standard";

    public Finding Explain(Detection detection) =>
        detection switch
        {
            { Predecessor: { } earlier } => Stop($"the file follows {earlier.Title}, which is no longer accepted.") with
            {
                Remedy = earlier.Remedy,
            },
            { Foreign: { } foreign } => Stop(
                $"the file's {foreign.Attribute} is {Quote(foreign.Name)}, an era or project that MipKit does not know."
            ) with
            {
                Remedy =
                    "Use that project's own checker. If the attribute is a slip, name the standard with --standard: "
                    + $"{StandardCatalog.Names.Listed()}.",
            },
            { Candidates: [] } => Stop("the file's attributes name none of the standards."),
            _ => Stop(
                "the file's attributes fit several standards: "
                    + $"{detection.Candidates.Select(standard => standard.Name).Listed()}."
            ) with
            {
                Remedy = "Name one with --standard, and correct the Conventions attribute.",
            },
        };
}

using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Checking;

/// <summary>An era or a project that a file names, and that none of the standards is for.</summary>
internal sealed record ForeignProject(string Attribute, string Name)
{
    /// <summary>A mark of this rank names its standard outright, as its <c>Conventions</c> do.</summary>
    private const int OutrightRank = 10;

    private static readonly string[] Naming = ["project_id", "mip_era"];

    /// <param name="candidates">The standards that the file's other attributes point to.</param>
    public static ForeignProject? Of(NcHeader header, IReadOnlyList<Standard> candidates)
    {
        // Where a standard is named outright, an attribute that it does not have is just a stray one.
        bool IsOutright(Standard standard) =>
            standard.Recognise.Exists(mark => mark.Rank >= OutrightRank && mark.Fits(header));

        foreach (string attribute in Naming)
        {
            if (
                header.Attributes.Text(attribute) is { } name
                && !candidates.Any(standard => standard.Project == name)
                && !StandardCatalog.All.Any(standard => Knows(standard, attribute, name))
                && !candidates.Any(standard => !standard.Attributes.ContainsKey(attribute) && IsOutright(standard))
            )
            {
                return new(attribute, name);
            }
        }

        // Sister projects such as input4MIPs give CMIP's era, and themselves as the activity.
        return
            header.Attributes.Text("activity_id") is { } activity
            && activity.EndsWith("4MIPs", StringComparison.Ordinal)
            && !header.Attributes.Has("experiment_id")
            && !candidates.Any(IsOutright)
            && !StandardCatalog.All.Any(standard => Knows(standard, "activity_id", activity))
            ? new("activity_id", activity)
            : null;
    }

    private static bool Knows(Standard standard, string attribute, string name)
    {
        IEnumerable<Term> terms = Vocabulary.Layer(new(standard.Vocabulary))(attribute) ?? [];
        IEnumerable<Template> own = standard.Fact(attribute) is { } spec ? spec.Imposed.Concat(spec.Derive) : [];
        return terms
            .Select(term => term.Id)
            .Concat(own.Select(template => template.Constant))
            .Append(standard.Name)
            .Contains(name, StringComparer.OrdinalIgnoreCase);
    }
}

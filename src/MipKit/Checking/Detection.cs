using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking;

/// <param name="Predecessor">The earlier form that it follows instead.</param>
internal sealed record Detection(IReadOnlyList<Standard> Candidates, Predecessor? Predecessor)
{
    /// <summary>Set where the file is of none of the standards, however much it resembles one.</summary>
    public ForeignProject? Foreign { get; init; }

    public Standard? Standard => Predecessor is null && Candidates is [var only] ? only : null;

    /// <summary>Where the header leaves a choice, tables of just one of the candidates settle it.</summary>
    /// <param name="named">The standard that the user named, which is taken as it is.</param>
    public static Detection Of(NcHeader header, TableLocator tables, string? named = null)
    {
        if (named is not null)
        {
            return new([StandardCatalog.Named(named)], null);
        }

        IReadOnlyList<Standard> candidates = StandardCatalog.Recognise(header);
        Predecessor? earlier = candidates is [{ Checks.Predecessors.Count: > 0 }]
            ? null
            : StandardCatalog
                .All.SelectMany(standard => standard.Checks.Predecessors)
                .FirstOrDefault(form =>
                    form.Attributes.All(mark =>
                        header.Attributes.Text(mark.Key) is { } value && Patterns.Of(mark.Value).IsMatch(value)
                    )
                );
        if (earlier is null && ForeignProject.Of(header, candidates) is { } foreign)
        {
            return new([], null) { Foreign = foreign };
        }

        if (
            earlier is null
            && candidates.Count > 1
            && candidates.Intersect(tables.StandardsInNamedFolders()).ToList() is [var only]
        )
        {
            return new([only], null);
        }

        return new(candidates, earlier);
    }
}

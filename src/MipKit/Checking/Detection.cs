using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking;

/// <summary>What a header says of its standard.</summary>
/// <param name="Candidates">The standards that it points to.</param>
/// <param name="Predecessor">The earlier form that it follows instead.</param>
internal sealed record Detection(IReadOnlyList<Standard> Candidates, Predecessor? Predecessor)
{
    public Standard? Standard => Predecessor is null && Candidates is [var only] ? only : null;

    /// <summary>Where the header leaves a choice, tables of just one of the candidates settle it.</summary>
    public static Detection Of(NcHeader header, TableLocator tables)
    {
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
        return new(
            earlier is null
            && candidates.Count > 1
            && candidates.Intersect(tables.StandardsInNamedFolders()).ToList() is [var only]
                ? [only]
                : candidates,
            earlier
        );
    }
}

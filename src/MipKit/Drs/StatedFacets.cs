using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drs;

/// <summary>The facets that a person gives for a name to be made.</summary>
internal static class StatedFacets
{
    /// <summary>Each under the standard's own name for it.</summary>
    /// <exception cref="SetupException">One is unknown, and so would be left out of the name unnoticed.</exception>
    public static Dictionary<string, string> Resolve(Standard standard, IReadOnlyDictionary<string, string> given)
    {
        HashSet<string> known =
        [
            .. DrsForm.Of(standard).SelectMany(form => form.Slots).Select(slot => slot.Facet).OfType<string>(),
            .. standard.Facets.Keys,
            .. standard.Attributes.Keys,
            .. standard.Attributes.Values.SelectMany(spec => spec.Aliases),
            .. GeographicalIndicator.DetailNames,
            "prefix",
        ];
        Dictionary<string, string> facets = [];
        foreach ((string name, string value) in given)
        {
            string own = known.Contains(name)
                ? name
                : standard.Drs.Components.FirstOrDefault(component => component.Value.Called == name).Key
                    ?? standard.Archive.Aliases.GetValueOrDefault(name, name);
            if (!known.Contains(own))
            {
                IEnumerable<string?> inNames = DrsForm
                    .Of(standard)
                    .Where(form => !form.IsLegacy)
                    .SelectMany(form => form.Slots)
                    .Select(slot => slot.Facet);
                throw new SetupException(
                    $"{standard} has no facet or attribute '{name}'."
                        + Spelling.Suggest(name, known.Union(standard.Archive.Aliases.Keys))
                        + $" Its names are made of: {inNames.OfType<string>().Distinct().Listed(known.Count)}."
                );
            }

            if (!facets.TryAdd(own, value) && facets[own] != value)
            {
                throw new SetupException($"{own} is given twice, as '{facets[own]}' and as '{value}'.");
            }
        }

        return facets;
    }
}

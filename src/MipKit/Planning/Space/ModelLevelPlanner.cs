using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Plans a generic level, such as <c>alevel</c>, as the vertical coordinate that the input has.</summary>
internal sealed class ModelLevelPlanner(SourceSpace space, string key)
{
    private readonly IReadOnlyList<AxisEntry> choices = space.Context.Tables.LevelsFor(space.Context.Entry.Table, key);
    private readonly AxisRecipe settings = space.Context.AxisSettings(key, "lev");

    public OutputAxis? Plan(bool isLast)
    {
        NcVariable? vertical = space
            .FreeCoordinates.Where(each =>
                each.Type.IsNumeric()
                && (CoordinateKinds.Of(each) == CoordinateKind.Vertical || each.Attributes.Has("formula_terms"))
            )
            .OrderByDescending(each => space.Source.Extent(each).Count)
            .ThenByDescending(each => each.Attributes.Has("formula_terms"))
            .ThenByDescending(each => each.IsCoordinateVariable)
            .FirstOrDefault();
        if (new AxisFinder(space).Find("lev", settings, vertical, isLast) is not var (coordinate, dimension))
        {
            return null;
        }

        IReadOnlyList<(string Term, string Variable)> terms = CoordinateKinds.Pairs(
            settings.FormulaTerms ?? coordinate?.Attributes.Text("formula_terms")
        );
        if (Choose(coordinate, [.. terms.Select(pair => pair.Term)]) is not { } axis)
        {
            space.Claim(coordinate, dimension);
            return null;
        }

        if (axis.FormulaTerms.Count > 0)
        {
            return new FormulaPlanner(space, axis, settings, coordinate, dimension).Plan(terms);
        }

        return new TableAxisPlanner(space, axis).Numbers(settings, coordinate, dimension);
    }

    private AxisEntry? Choose(NcVariable? coordinate, HashSet<string> terms)
    {
        string? standardName = coordinate?.Attributes.Text("standard_name");
        string? units = settings.Units ?? coordinate?.Attributes.Text("units");
        bool Converts(string? wanted) =>
            units is not null && wanted is not null && UnitSpelling.Conversion(units, wanted) is not null;
        bool Fits(AxisEntry choice) =>
            choice.FormulaTerms.Count > 0
                ? terms.SetEquals(choice.FormulaTerms.Select(pair => pair.Term))
                : terms.Count == 0 && (choice.StandardName == standardName || Converts(choice.Units));
        List<AxisEntry> named =
        [
            .. choices.Where(choice =>
                settings.Level is { } level
                    ? choice.Key == level
                    : standardName is not null && choice.StandardName == standardName
            ),
        ];
        List<AxisEntry> fitting =
        [
            .. (named.Count > 0 || settings.Level is not null ? named : choices).Where(choice =>
                Fits(choice) || (choice.Key == settings.Level && choice.FormulaTerms.Count == 0)
            ),
        ];

        // Older tables list a level and its half level under every generic name.
        if (fitting.Count > 1)
        {
            fitting.RemoveAll(choice => choice.MustHaveBounds == key.Contains("half"));
        }

        if (fitting is [var only])
        {
            return only;
        }

        AxisEntry likely = named.FirstOrDefault() ?? choices[0];
        string wanted = FormulaPlanner.Placeholders(likely.FormulaTerms.Select(pair => pair.Term));
        string example =
            likely.FormulaTerms.Count == 0 ? $"\"units\": \"{likely.Units}\"" : $"\"formula_terms\": \"{wanted}\"";
        IEnumerable<string> described = choices.Select(choice =>
            choice.FormulaTerms.Count == 0
                ? choice.Key
                : $"{choice.Key} ({choice.FormulaTerms.Select(pair => pair.Term).Listed()})"
        );
        space.AxisError(
            "lev",
            $"The level '{coordinate?.Name}' (standard name {standardName ?? "absent"}; "
                + $"formula terms {(terms.Count == 0 ? "absent" : terms.Listed())}) "
                + $"is not clearly one of those for {key}: {described.Listed()}.",
            $"{{\"level\": \"{likely.Key}\", {example}}}"
        );
        return null;
    }
}

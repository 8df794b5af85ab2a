using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>Plans a generic level, such as <c>alevel</c>: finds which of the table's vertical coordinates the input has.</summary>
internal sealed class ModelLevelPlanner(SourceSpace space, string key)
{
    private readonly PlanContext context = space.Context;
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

        return axis.FormulaTerms.Count > 0
                ? new FormulaPlanner(space, axis, settings, coordinate, dimension).Plan(terms)
            : new TableAxisPlanner(space, axis).Numbers(settings, coordinate, dimension) is { } values
                ? space.Plan.Add(axis, values)
            : null;
    }

    private AxisEntry? Choose(NcVariable? coordinate, HashSet<string> terms)
    {
        string? standardName = coordinate?.Attributes.Text("standard_name"),
            units = settings.Units ?? coordinate?.Attributes.Text("units");
        bool Fits(AxisEntry choice) =>
            choice.FormulaTerms.Count > 0
                ? terms.SetEquals(choice.FormulaTerms.Select(pair => pair.Term))
                : terms.Count == 0
                    && (
                        choice.StandardName == standardName
                        || (
                            units is not null
                            && choice.Units is not null
                            && UnitSpelling.Conversion(units, choice.Units) is not null
                        )
                    );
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
        fitting =
            fitting.Count > 1
                ? fitting.FindAll(choice => choice.MustHaveBounds != key.Contains("half", StringComparison.Ordinal))
                : fitting;
        if (fitting is [var only])
        {
            return only;
        }

        AxisEntry likely = named.FirstOrDefault() ?? choices[0];
        string example =
            likely.FormulaTerms.Count == 0
                ? $"\"units\": \"{likely.Units}\""
                : $"\"formula_terms\": \"{string.Join(' ', likely.FormulaTerms.Select(pair => $"{pair.Term}: <variable>"))}\"";
        IEnumerable<string> described = choices.Select(choice =>
            choice.FormulaTerms.Count == 0
                ? choice.Key
                : $"{choice.Key} ({choice.FormulaTerms.Select(pair => pair.Term).Listed()})"
        );
        context.AxisError(
            space.Source,
            "lev",
            $"The level '{coordinate?.Name}' (standard name {standardName ?? "absent"}; "
                + $"formula terms {(terms.Count == 0 ? "absent" : terms.Listed())}) is not clearly one of those for {key}: "
                + $"{described.Listed()}.",
            $"{{\"level\": \"{likely.Key}\", {example}}}"
        );
        return null;
    }
}

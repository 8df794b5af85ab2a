using MipKit.Cf;
using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Completes an entry whose table leaves the frequency and the region to the recipe.</summary>
internal static class OpenEntries
{
    private const string CellMeasures = "cell_measures";

    /// <summary>The one entry, as far as the recipe completes it; none after an error.</summary>
    public static IReadOnlyList<VariableEntry> Choose(IReadOnlyList<VariableEntry> found, PlanContext context)
    {
        // The entries of one name are different statistics, which an input's dimensions cannot tell apart.
        if (found.Count > 1)
        {
            context.RecipeError(
                Codes.TableEntry,
                $"Several entries are written as '{context.Settings.Variable}': "
                    + $"{found.Select(each => each.Key).Listed(30)}.",
                "Name the variable by its key."
            );
            return [];
        }

        string? stated = context.Stated("frequency").NullIfBlank();
        if (found is not [var entry])
        {
            return [];
        }

        VariableEntry completed = At(stated, context with { Entry = entry });
        if (stated is not null && stated != completed.Frequency?.Name)
        {
            string fault = completed.Frequency is { } only ? $"its frequency is always {only}" : "it has a time axis";
            context.Report.Error(
                Codes.RecipeValue,
                context.Recipe.PlaceOf("frequency"),
                Frequency.Parse(stated) is null
                    ? $"'{stated}' is no frequency."
                    : $"{entry} cannot have the frequency '{stated}': {fault}.",
                "Remove \"frequency\", and it follows from the variable and the input. "
                    + Remedy.Set(
                        "attributes",
                        $"{{\"frequency\": \"{completed.Frequency?.Name ?? "<such as mon>"}\"}}",
                        "To state it for this variable alone"
                    )
            );
            return [];
        }

        return [completed];
    }

    /// <summary>The context's entry at a frequency.</summary>
    public static VariableEntry At(string? frequency, PlanContext context)
    {
        OpenEntrySpec spec = context.Standard.OpenEntries!;
        string? region = context.Stated(OpenEntrySpec.Region);
        VariableEntry entry = spec.Complete(context.Entry, context.Standard, context.Tables, frequency, region);
        if (entry.Frequency is not { Name: var settled })
        {
            return entry;
        }

        List<Request> requests = spec.Requests(entry, context.Standard, context.Tables);
        if (
            region is not null
            && requests.Count > 0
            && !requests.Exists(each => (each.Frequency, each.Region) == (settled, region))
        )
        {
            context.Report.Warn(
                Codes.TableEntry,
                context.Recipe.Path,
                $"The data request does not ask for {entry} at the frequency {settled} in the region {region}, "
                    + $"but for: {requests.Select(each => $"{each.Frequency} {each.Region}").Listed()}. "
                    + "Its cell measures are those of the nearest request.",
                "Any frequency and region may be published. Check that these are the ones you meant."
            );
        }

        bool isModelsChoice = entry.Properties[CellMeasures] is not null && entry.CellMeasures is null;
        return isModelsChoice && context.Settings.FieldAttributes.GetValueOrDefault(CellMeasures) is { } own
            ? entry.With(CellMeasures, own)
            : entry;
    }
}

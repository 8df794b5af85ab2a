using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Output;

/// <summary>The attributes of the data variable.</summary>
internal static partial class FieldAttributes
{
    private static readonly string[] Structural =
    [
        "units",
        "standard_name",
        "cell_methods",
        "cell_measures",
        "coordinates",
        "grid_mapping",
        "missing_value",
        "scale_factor",
        "add_offset",
        "valid_min",
        "valid_max",
        "valid_range",
        "flag_values",
        "flag_meanings",
        "quantization",
        "quantization_nsb",
    ];

    public static NcAttributes Of(FieldPlan plan, IEnumerable<string> coordinates, Facts facts)
    {
        PlanContext context = plan.Context;
        (VariableEntry entry, EncodingSpec encoding) = (context.Entry, context.Encoding);
        string? original = plan.Field.Derivation is null ? plan.Reads[0].Plan.Units : plan.Field.Units?.Value;
        NcAttributes attributes = new()
        {
            { "standard_name", entry.StandardName },
            { "long_name", entry.LongName },
            { "comment", entry.Properties["comment"] },
            { "units", entry.Units },
            { "units_metadata", entry.Properties["units_metadata"] },
            { "original_units", original == entry.Units ? null : original },
            { "cell_methods", CellMethodsOf(context, plan.Field) },
            { "cell_measures", plan.Space.IsSite ? null : entry.CellMeasures },
            { "coordinates", string.Join(' ', coordinates).NullIfBlank() },
            { "grid_mapping", encoding.GridMapping ?? plan.Space.GridMapping },
        };
        AddMissingValue(attributes, entry.Type, entry.FillValue);
        if (entry.Properties["flag_values"] is { } flags)
        {
            attributes.Add(
                "flag_values",
                entry.Type,
                [.. flags.Replace(',', ' ').Words().Select(word => word.ToNumber()).OfType<double>()]
            );
            attributes.Add("flag_meanings", entry.Properties["flag_meanings"]);
        }

        if (
            encoding.CoordinateRanges
            && (entry.Properties.Number("valid_min"), entry.Properties.Number("valid_max")) is ({ } least, { } most)
        )
        {
            attributes.Add("valid_min", entry.Type, least);
            attributes.Add("valid_max", entry.Type, most);
        }

        foreach ((string name, string template) in encoding.FieldAttributes)
        {
            attributes.Add(name, facts.Render(Template.Parse(template)));
        }

        AddStated(context, attributes);
        return attributes;
    }

    public static void AddMissingValue(NcAttributes attributes, NcType type, double fill)
    {
        attributes.Add("missing_value", type, fill);
        attributes.Add("_FillValue", type, fill);
    }

    private static string? CellMethodsOf(PlanContext context, Field field)
    {
        string? methods = context.Standard.CellMethods(context.Entry);
        if (context.Entry.Properties["interval"] is null)
        {
            return methods;
        }

        string? own = SamplingInterval.In(field.CellMethods);
        string? interval = context.Settings.Interval ?? (own is not null && SamplingInterval.IsValid(own) ? own : null);
        if (interval is not null && !SamplingInterval.IsValid(interval))
        {
            context.RecipeError(
                Codes.RecipeValue,
                $"The interval '{interval}' is not a number and a unit of time.",
                "Write it as \"interval\": \"1 hour\"."
            );
        }
        else if (interval is null && !context.Standard.Checks.NeedsInterval)
        {
            context.Report.Warn(
                Codes.RecipeValue,
                null,
                $"The cell method of {context.Entry} should state the model's sampling step.",
                Remedy.Set("interval", "\"<such as 1 hour>\"")
            );
        }

        return interval is null ? methods : $"{methods} (interval: {interval})";
    }

    private static void AddStated(PlanContext context, NcAttributes attributes)
    {
        foreach ((string name, string value) in context.Settings.FieldAttributes)
        {
            bool isEntrys = name == "cell_measures" && value == context.Entry.CellMeasures;
            if ((Structural.Contains(name) && !isEntrys) || !Name().IsMatch(name))
            {
                context.RecipeError(
                    Codes.RecipeKey,
                    $"\"field_attributes\" cannot set '{name}', which is no free text attribute.",
                    "Remove it. The entry's own keys describe the input, and the table the output."
                );
            }

            attributes.Add(name, value);
        }
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,200}\z")]
    private static partial Regex Name();
}

using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>
/// Keeps a file of an earlier standard from being relabelled as something that it does not hold. Its units, sign and
/// levels are converted or refused like any input's; this is about what no arithmetic changes.
/// </summary>
internal sealed class SuccessionReview(PlanContext context, SuccessionSpec spec, Field field)
{
    public const string Key = "same_quantity";

    private readonly VariableEntry entry = context.Entry;

    public static void Report(PlanContext context, Field field)
    {
        if (
            context.Settings.Computation.Expression is null
            && context.Standard.Succession is { } spec
            && spec.NameOf(field.Domain.Dataset.Header, field.Variable) is { } name
        )
        {
            new SuccessionReview(context, spec, field).Report(name);
        }
    }

    /// <summary>Null where the field is of no earlier standard, or has no successor.</summary>
    public static Successor? SuccessorOf(Field field, Standard standard, TableSet tables)
    {
        bool isClimatology = field.Domain.Time?.Attributes.Has("climatology") == true;
        int Misfits(VariableEntry candidate)
        {
            List<AxisEntry?> axes = tables.AxesOf(candidate);
            return AxisMatcher.Misfits(field.Domain, axes)
                + (axes.Exists(axis => axis?.IsClimatology == true) == isClimatology ? 0 : 1);
        }

        return standard.Succession?.Of(field.Domain.Dataset.Header, field.Variable, tables, Misfits);
    }

    private void Report(string name)
    {
        Successor? successor = SuccessorOf(field, context.Standard, context.Tables);

        // A recipe that masks or averages the cells decides itself what area the result stands for.
        bool isCut = context.Settings.Computation is { Mask: not null } or { SpatialMean: true };
        string?[] all =
        [
            OtherVariable(successor),
            isCut ? null : OtherRegion(successor),
            OtherName(),
            isCut ? null : OtherArea(successor),
            OtherStatistic(),
            NewScalar(),
        ];
        string differences = string.Join("; ", all.OfType<string>());
        if (differences.Length == 0)
        {
            return;
        }

        if (context.Settings.IsSameQuantity)
        {
            context.Report.Changed(
                $"took {spec.Era}'s {name} as {entry.Key}, as the recipe says, though {differences}"
            );
            return;
        }

        string advice =
            successor is not null && (successor.Entry.Key != entry.Key || OtherRegion(successor) is not null)
                ? $"Write its successor, {successor.Entry}, in the region {successor.Region}. "
                : "Compute the variable from the model's output, as the table defines it. ";
        context.Report.Error(
            Codes.Variable,
            field.Path,
            $"{spec.Era}'s {name} may not hold what {entry} does: {differences}.",
            advice + Remedy.Set(Key, "true", "If you know that the values are those which the entry describes")
        );
    }

    private string? OtherVariable(Successor? successor) =>
        successor is not null && successor.Entry.OutName != entry.OutName && field.Name != entry.OutName
            ? $"its successor is {successor.Entry.Key}"
            : null;

    private string? OtherRegion(Successor? successor) =>
        successor is not null && context.Stated(OpenEntrySpec.Region) is { } region && region != successor.Region
            ? $"it is for the region {successor.Region}, not {region}"
            : null;

    // A flux that is counted the other way has its sign changed.
    private string? OtherName()
    {
        bool canFlip = entry.Positive is not null && field.Positive is not null;
        string Plain(string name) => canFlip ? name.Replace("upward", "downward", StringComparison.Ordinal) : name;
        return field.StandardName is { } own && entry.StandardName is { } wanted && Plain(own) != Plain(wanted)
            ? $"its standard name is {own}, not {wanted}"
            : null;
    }

    private string? OtherArea(Successor? successor)
    {
        // What an earlier variable left unsaid is known only of its own successor.
        bool isOtherEntry = successor is not null && successor.Entry.Key != entry.Key;
        string[] implied = isOtherEntry ? [] : [.. spec.ImpliedAreaTypes];
        string own = AreaTypes(
            isOtherEntry ? successor!.Entry.CellMethods : field.Variable.Attributes.Text("cell_methods"),
            implied
        );
        string wanted = AreaTypes(entry.CellMethods, implied);
        return own == wanted ? null : $"it is taken {own}, not {wanted}";
    }

    /// <summary>The part of each cell that the values stand for, in words.</summary>
    private static string AreaTypes(string? cellMethods, string[] implied)
    {
        SortedSet<string> parts = new(StringComparer.Ordinal);
        foreach (CellMethod method in CellMethods.Parse(cellMethods) ?? [])
        {
            // A mean over all area types is one over the whole cell.
            if (
                method.Qualifier.Words() is ["where", var type, .. var rest]
                && !implied.Contains(type)
                && rest is not ["over", "all_area_types", ..]
            )
            {
                parts.Add(rest is ["over", var whole, ..] ? $"where {type} over {whole}" : $"where {type}");
            }
        }

        return parts.Count == 0 ? "over the whole cell" : string.Join(" and ", parts);
    }

    private string? OtherStatistic()
    {
        (List<string> own, List<string> wanted) = (
            StatisticReview.OverTime(field.CellMethods),
            StatisticReview.OverTime(entry.CellMethods)
        );
        return own.Count > 0 && (wanted.Except(own).Any() || own.Except(wanted).Any(method => method != "mean"))
            ? $"its statistic over time is '{string.Join(", ", own)}', not '{string.Join(", ", wanted)}'"
            : null;
    }

    private string? NewScalar()
    {
        bool IsGiven(AxisEntry axis) =>
            (axis.Kind == CoordinateKind.Vertical && field.Domain.OfKind(CoordinateKind.Vertical).Any())
            || field.Domain.Coordinates.Any(each =>
                each.BaseName == axis.OutName
                || each.Attributes.Text("standard_name") is { } name && name == axis.StandardName
            );
        AxisEntry? added = entry
            .Dimensions.Except(spec.ImpliedAxes)
            .Select(context.Axis)
            .FirstOrDefault(axis => axis is { IsScalar: true, Type: not NcType.Char } && !IsGiven(axis));
        return added is null ? null : $"it does not state the {added.OutName} of {added.Value} {added.Units}";
    }
}

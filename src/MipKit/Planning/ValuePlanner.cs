using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Plans each input's masking, unpacking, units and sign. Inputs encoded alike share a plan.</summary>
internal sealed partial class ValuePlanner(PlanContext context)
{
    private static readonly string[] OtherPackingNames =
    [
        "scale",
        "scalefactor",
        "scale_factor",
        "slope",
        "offset",
        "addoffset",
        "add_offset",
        "intercept",
    ];
    private readonly Dictionary<string, ValuePlan?> known = [];
    private readonly Report report = context.Report;
    private readonly VariableRecipe settings = context.Settings;
    private readonly VariableEntry entry = context.Entry;

    public ValuePlan? Plan(Field field, bool hasTimeBounds)
    {
        IEnumerable<string> described = field
            .Variable.Attributes.Where(attribute => attribute.Name is not ("history" or "actual_range"))
            .Select(attribute => $"{attribute.Name}={attribute.Type}{attribute}");
        string key = $"{field.Variable.Type} {hasTimeBounds} {string.Join('\0', described)}";
        if (known.TryGetValue(key, out ValuePlan? plan))
        {
            return plan;
        }

        ReviewEncoding(field.Path, field.Variable, field.Stored.Encoding);
        return known[key] = PlanMeaning(field, hasTimeBounds);
    }

    /// <summary>The way from unpacked values to the table's units and sign.</summary>
    public ValuePlan? PlanMeaning(Field field, bool hasTimeBounds)
    {
        ValuePlan? plan = new UnitPlanner(context, field, hasTimeBounds).Plan();
        bool flips = FlipsSign(field);
        bool explained =
            flips
            || plan?.Units is not { } units
            || entry.Units is null
            || UnitSpelling.Conversion(units, entry.Units) is null;
        CompareMeaning(field.Path, field.Variable, explained);
        SuccessionReview.Report(context, field);
        StatisticReview.Report(context, field);
        if (flips && plan is not null)
        {
            plan = plan with { Conversion = plan.Conversion.Then(new(-1)), ReversesSign = true };
        }

        return plan;
    }

    public static Remedy MissingOrData(string numbers, string condition) =>
        Remedy.Set("missing_values", $"[{numbers}]")
        + $" ({condition}: "
        + Remedy.Offer("not_missing", $"[{numbers}]")
        + ")";

    /// <param name="mayHoldCodes">It is an operand that may be a field of flags.</param>
    public void ReviewEncoding(string path, NcVariable source, ValueEncoding encoding, bool mayHoldCodes = false)
    {
        NcAttributes attributes = source.Attributes;
        bool hasPacking =
            attributes.Has("scale_factor")
            || attributes.Has("add_offset")
            || (settings.ScaleFactor ?? settings.AddOffset) is not null;
        NcAttribute? foreign = hasPacking
            ? null
            : attributes.FirstOrDefault(attribute =>
                OtherPackingNames.Contains(attribute.Name.ToLowerInvariant())
                && attribute.ToString().ToNumber() is not (null or 0 or 1)
            );
        (double scale, double offset) = encoding.Packing;
        string Shown(string name, double number) => double.IsNaN(number) ? $"'{attributes[name]}'" : number.Show();
        if (foreign is not null || scale == 0 || !double.IsFinite(scale + offset))
        {
            report.Error(
                Codes.Packing,
                path,
                foreign is null
                    ? $"The packing of '{source.Name}' is unusable: "
                        + $"its scale_factor is {Shown("scale_factor", scale)} and its add_offset "
                        + $"{Shown("add_offset", offset)}."
                    : $"'{source.Name}' has the attribute {foreign.Name} = {foreign}, "
                        + "which looks like packing but is not CF's.",
                Remedy
                    .Set(
                        "scale_factor",
                        "<number>",
                        "Where a value is the stored number times scale_factor plus add_offset"
                    )
                    .And("add_offset", "<number>")
            );
        }

        if (encoding.RangeWasUnpacked)
        {
            report.Warn(
                Codes.Packing,
                path,
                $"'{source.Name}' is packed, but its valid range has the type of the unpacked values, "
                    + "so it is read in their units.",
                Remedy.Set("valid_range", "[<least>, <most>]", "If that is wrong").Or("valid_range", "\"ignore\"")
            );
        }

        if (!mayHoldCodes)
        {
            RefuseFlagsAmongValues(path, encoding, source);
        }

        RecordEncoding(encoding, source);
    }

    // Satellite products mark land or the pole hole with codes in the field itself.
    private void RefuseFlagsAmongValues(string path, ValueEncoding encoding, NcVariable source)
    {
        double[] flags = entry.Type.IsInteger() ? [] : [.. source.Attributes["flag_values"]?.Numbers ?? []];
        string open = string.Join(
            ", ",
            flags
                .Zip(encoding.Unpack(flags))
                .Where(flag => !double.IsNaN(flag.Second))
                .Select(flag => encoding.Wrapped(flag.First).Exact())
                .Except(settings.NotMissing.Select(datum => datum.Exact()))
        );
        if (open.Length > 0)
        {
            report.Error(
                Codes.Packing,
                path,
                $"'{source.Name}' has the flags {open} "
                    + $"({source.Attributes.Text("flag_meanings") ?? "of no stated meaning"}), "
                    + $"which would be taken for values of {entry}.",
                MissingOrData(open, "if they are data")
            );
        }
    }

    private void RecordEncoding(ValueEncoding encoding, NcVariable source)
    {
        if (!encoding.Packing.IsIdentity)
        {
            report.Changed($"unpacked '{source.Name}'");
        }

        List<double> markers =
        [
            .. encoding.Missing.Where(marker =>
                (float)marker != (float)entry.FillValue
                && (marker != source.Type.DefaultFill() || source.Attributes.Has("_FillValue"))
            ),
        ];
        if (markers.Count > 0)
        {
            string own = string.Join(" and ", markers.Select(marker => marker.Show()));
            report.Changed($"replaced the missing value {own} by {entry.FillValue.Show()}");
        }

        if (encoding.HasValidRange)
        {
            report.Changed($"masked stored numbers outside {encoding.ValidMin.Show()} to {encoding.ValidMax.Show()}");
        }
    }

    private bool FlipsSign(Field source)
    {
        string path = source.Path;
        string? stated = source.Positive is { Basis: not Basis.Assumed } said ? said.Value : null;
        string? wanted = entry.Positive ?? FieldReader.DirectionInName(entry.StandardName);
        string? given =
            stated is "up" or "down" ? stated
            : source.StandardName is not null && source.StandardName == entry.StandardName ? wanted
            : FieldReader.DirectionInName(source.StandardName);
        bool flips = settings.FlipSign ?? (given is not null && wanted is not null && given != wanted);
        if (settings.FlipSign is null && stated is null && entry.Positive is not null)
        {
            report.Assumed(
                $"that '{source.Name}' is positive {given ?? wanted}, "
                    + $"as {(given is null ? "the table's variable is" : "its standard name says")}"
            );
        }
        if (flips)
        {
            report.Changed(
                settings.FlipSign is null
                    ? $"reversed the sign, from positive {given} to positive {wanted}"
                    : "reversed the sign"
            );
        }
        else if (
            settings.FlipSign is null
            && given is null
            && entry.Positive is not null
            && !OneWay().IsMatch(entry.StandardName ?? "")
        )
        {
            report.Error(
                Codes.Sign,
                path,
                $"{entry} is positive {entry.Positive}, "
                    + $"and nothing says in which direction '{source.Name}' is positive.",
                Remedy.Set("positive", "\"up\"", "For the input's direction").Or("positive", "\"down\"")
            );
        }
        else if (settings.FlipSign is null && stated is not null && wanted is null)
        {
            Severity severity = source.Positive!.Basis == Basis.Recipe ? Severity.Error : Severity.Warning;
            string message =
                $"'{source.Name}' is positive {stated}, but the table gives {entry} no direction, "
                + "so the sign cannot be matched to it.";
            report.Add(
                new(Codes.Sign, severity, message)
                {
                    Resolution =
                        Remedy.Set("flip_sign", "true")
                        + " to reverse the sign, or "
                        + Remedy.Offer("flip_sign", "false")
                        + " to keep it",
                },
                path
            );
        }

        return flips;
    }

    private void CompareMeaning(string path, NcVariable source, bool explained)
    {
        if (
            !explained
            && !entry.IsDifference
            && source.Attributes.Text("standard_name") is { } name and not "unknown"
            && entry.StandardName is { } wanted
            && name != wanted
        )
        {
            report.Warn(
                Codes.Variable,
                path,
                $"'{source.Name}' has the standard name {name}, but {entry} is {wanted}.",
                "Check that it is the variable you meant."
            );
        }

        if (entry.Properties["flag_meanings"] is { } meanings && source.Attributes.Text("flag_meanings") is { } own)
        {
            var table = entry.Properties["flag_values"].Words().Zip(meanings.Words()).ToList();
            var flags = source.Attributes["flag_values"]?.ToString().Words().Zip(own.Words());
            if (flags?.Except(table).FirstOrDefault() is (string value, string meaning))
            {
                report.Error(
                    Codes.Variable,
                    path,
                    $"In '{source.Name}' the flag {value} means {meaning}, but {entry} has: "
                        + $"{table.Select(flag => $"{flag.First} {flag.Second}").Listed()}.",
                    "Recode the input to the table's flags."
                );
            }
        }
    }

    // Radiation in one direction is a magnitude, so the watch on its range notices a wrong sign.
    [GeneratedRegex("welling|outgoing|incoming")]
    private static partial Regex OneWay();
}

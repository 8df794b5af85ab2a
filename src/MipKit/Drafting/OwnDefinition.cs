using MipKit.Cf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Drafts an entry for a field that the tables lack, or have only at another frequency or shape.</summary>
internal static class OwnDefinition
{
    private const string Undated =
        "fx, if the field is of no particular time. No time was found: if it has one, give its frequency, "
        + "add time to the dimensions, and say where its date is with time_from or axes";

    /// <summary>The entry's fields, with blanks for what the input does not give.</summary>
    /// <param name="kin">The nearest entry of the same quantity, which lends its names and units.</param>
    public static OrderedDictionary<string, string> For(RawField field, VariableEntry? kin, TableSet tables)
    {
        string? frequency = FrequencyOf(field, kin);
        string? units = kin?.Units
            ?? (field.Units is { } own ? UnitSpelling.Mend(Substance.Without(own), Substance.Without(own)) : null);
        bool isInstant = frequency?.EndsWith("Pt", StringComparison.Ordinal) == true;
        string area = field.Footprint switch
        {
            Footprint.Zonal => "longitude: mean",
            Footprint.Site => "area: point",
            _ => "area: mean",
        };
        (string? time, string method) = (field.HasTime, isInstant) switch
        {
            (false, _) => (null, ""),
            _ when field.IsClimatology => ("time2", " time: mean within years time: mean over years"),
            (_, true) => ("time1", " time: point"),
            _ => ("time", TimeMethod(field, kin, frequency)),
        };
        string spacing = field.Step is { } step ? $"; the steps are {step} apart" : "";
        IEnumerable<string> scalars =
            field.Levels is null && kin is not null
                ? kin.Dimensions.Where(key => tables.Axis(kin.Table, key)?.IsScalar == true)
                : [];
        string? horizontal = field.Footprint switch
        {
            Footprint.Map => "longitude latitude",
            Footprint.Site => "longitude1 latitude1",
            Footprint.Zonal => "latitude",
            _ => null,
        };
        (string Key, string? Value)[] fields =
        [
            ("standard_name", kin?.StandardName ?? field.StandardName),
            ("long_name", kin?.LongName ?? field.LongName ?? Blank.Of($"what '{field.Name}' is, in a few words")),
            ("units", units ?? Blank.Of("the units to write, as UDUNITS spells them")),
            (
                "frequency",
                frequency ?? Blank.Of(field.HasTime ? $"the frequency, such as mon, day or 1hr{spacing}" : Undated)
            ),
            (
                "modeling_realm",
                kin?.Realm
                    ?? Blank.Of("the realm: atmos, atmosChem, aerosol, land, landIce, ocean, ocnBgchem or seaIce")
            ),
            (
                "dimensions",
                HasModelLevels(field)
                    ? Blank.Of(
                        $"the dimensions, such as '{horizontal} alevel {time}' for the levels of an atmosphere "
                            + "model, or with olevel for an ocean's"
                    )
                    : string.Join(' ', new[] { horizontal, VerticalOf(field), time }.OfType<string>().Concat(scalars))
            ),
            (
                "cell_methods",
                method.Length > 0 || time is null
                    ? area + method
                    : Blank.Of(
                        $"the cell methods, such as '{area} time: maximum' for each step's extreme, or '{area} time: "
                            + "maximum within days time: mean over days'"
                    )
            ),
            ("positive", kin?.Positive),
        ];
        return new(
            fields.Where(each => each.Value is not null).Select(each => KeyValuePair.Create(each.Key, each.Value!))
        );
    }

    /// <summary>
    /// The nearest table of that frequency. If it has the name at another, as A6hr has means and no instants, a new one
    /// such as A6hrPt.
    /// </summary>
    public static MipTable TableFor(string? name, string frequency, VariableEntry? kin, TableSet tables)
    {
        string step = Frequency.Parse(frequency)?.Base ?? "mon";
        char realm = kin?.Table.Name[0] is { } first && char.IsUpper(first) ? first : 'A';
        MipTable nearest = tables
            .Tables.OrderBy(each => !each.Name.EndsWith(step, StringComparison.Ordinal))
            .ThenBy(each => each != kin?.Table)
            .ThenBy(each => name is null || each.Find(name).Count == 0)
            .ThenBy(each => each.Name[0] != realm)
            .ThenBy(each => each.Name.Length)
            .First();
        bool isOfAnother =
            !nearest.Name.EndsWith(step, StringComparison.Ordinal)
            || (name is not null && nearest.Find(name) is [var namesake, ..] && namesake.Frequency?.Name != frequency);
        return isOfAnother && Frequency.Parse(frequency) is not null && tables.Table(realm + frequency) is null
            ? new(realm + frequency, "the recipe")
            : nearest;
    }

    /// <summary>The definition as an entry, without its blanks.</summary>
    public static VariableEntry AsEntry(string name, IReadOnlyDictionary<string, string> definition, MipTable table)
    {
        PropertyList fields = new();
        foreach ((string key, string value) in definition.Where(each => Blank.Question(each.Value) is null))
        {
            fields.Set(key, value);
        }

        return new(name, fields, table) { IsInTables = false };
    }

    // An extreme must not be defined as a mean.
    private static string TimeMethod(RawField field, VariableEntry? kin, string? frequency)
    {
        Traits own = Traits.Of(field);
        string? statistic = own.Statistic ?? (kin is null ? null : Traits.Of(kin).Statistic);
        IEnumerable<CellMethod> stated = (CellMethods.Parse(field.Field.CellMethods) ?? []).Where(each =>
            each.Names.Contains("time")
        );
        return own.TimeMethods.Contains(statistic ?? "")
                ? string.Concat(stated.Select(each => $" time: {each.Method} {each.Qualifier}".TrimEnd()))
            : statistic is null ? " time: mean"
            : Frequency.Parse(frequency)?.Step?.Months == 0 ? $" time: {statistic}"
            : "";
    }

    private static string? FrequencyOf(RawField field, VariableEntry? kin)
    {
        // In CF a value without bounds or cell methods is an instant, but fluxes are means more often than not.
        bool isInstant =
            field.IsInstant
            || (
                field is { Station: null, Time.Attributes: var time }
                && field.Step?.MeanMilliseconds < CfDate.Day
                && !time.Has("bounds")
                && !field.Source.Variable.Attributes.Has("cell_methods")
                && kin?.StandardName?.Contains("flux") == false
            );
        string? name = field.Step switch
        {
            _ when !field.HasTime => kin?.Frequency?.Step is null ? "fx" : null,
            null => null,
            { Months: 1 } when field.IsClimatology => "monC",
            { MeanMilliseconds: < CfDate.Hour } => field.CanBeAveraged ? "1hr" : "subhrPt",
            var step => "1hr 3hr 6hr day mon yr".Words().FirstOrDefault(each => Frequency.Parse(each)!.Step == step),
        };
        return
            isInstant
            && !(field.CanBeAveraged && field.Step?.MeanMilliseconds < CfDate.Hour)
            && name is not (null or "day" or "fx" or "subhrPt")
            ? name + "Pt"
            : name;
    }

    private static bool HasModelLevels(RawField field) =>
        field.Levels?.Attributes is { } levels
        && (
            levels.Has("formula_terms")
            || (
                levels.Text("standard_name") is not ("altitude" or "height" or "depth")
                && !CoordinateKinds.IsPressure(levels.Text("units"))
                && UnitSpelling.Conversion(levels.Text("units") ?? "1", "m") is null
            )
        );

    private static string? VerticalOf(RawField field)
    {
        if (field.Levels is not { } levels)
        {
            return null;
        }

        if (CoordinateKinds.IsPressure(levels.Attributes.Text("units")))
        {
            return "pressure";
        }

        string? name = levels.Attributes.Text("standard_name");
        if (name is "altitude" or "height" or "depth")
        {
            return name;
        }

        bool isDown =
            levels.Attributes.Text("positive") == "down"
            || levels.BaseName.StartsWith("dep", StringComparison.OrdinalIgnoreCase);
        return isDown ? "depth" : "height";
    }
}

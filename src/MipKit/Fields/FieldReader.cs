using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Fields;

/// <summary>The one reader of CF metadata. It needs no table, and leaves judging to its callers.</summary>
internal static partial class FieldReader
{
    private static readonly string[] References =
    [
        "coordinates",
        "bounds",
        "climatology",
        "grid_mapping",
        "formula_terms",
        "cell_measures",
        "ancillary_variables",
    ];

    /// <summary>The numeric variables that are not coordinates, and to which no other refers.</summary>
    public static IReadOnlyList<NcVariable> DataVariables(NcHeader header)
    {
        HashSet<NcVariable?> referred = [];
        foreach (NcVariable variable in header.Variables)
        {
            IEnumerable<string> names = References.SelectMany(attribute => variable.Attributes.Text(attribute).Words());
            referred.UnionWith(names.Select(name => header.Resolve(name, variable)).Where(other => other != variable));
        }

        return header.Variables.FindAll(each =>
            !each.IsCoordinateVariable && !referred.Contains(each) && each.Type.IsNumeric()
        );
    }

    /// <summary>Reads a variable of a dataset that stays open for as long as the field is in use.</summary>
    public static Field Read(IDataset dataset, NcVariable variable, Policy policy, Statements? stated = null) =>
        Read(new DatasetSource(dataset, ""), new Domain(dataset, variable, policy), stated ?? Statements.None);

    /// <param name="source">Where the values are read from later.</param>
    /// <param name="domain">The variable, in that source's open dataset.</param>
    public static Field Read(IFieldSource source, Domain domain, Statements stated)
    {
        if (stated.IgnoresTime)
        {
            domain = domain with { Time = null, TimeDimension = null };
        }
        else
        {
            domain = TimeReader.Locate(domain, stated);
        }

        NcAttributes attributes = domain.Variable.Attributes;
        string? units = attributes.Text("units");
        if (domain.Policy == Policy.Lenient)
        {
            units ??= attributes.Text("unit") ?? attributes.Text("Units");
        }

        StoredValues values = new(
            source,
            domain.Variable.Name,
            domain.TimeDimension,
            EncodingOf(domain.Variable, stated)
        );
        Field read = new(domain, values)
        {
            Units = Choose(stated.Units, units),
            CellMethods = stated.CellMethods ?? attributes.Text("cell_methods"),
            Positive = Choose(
                stated.Positive,
                attributes.Text("positive")?.ToLowerInvariant(),
                DirectionInName(attributes.Text("standard_name"))
            ),
            ForecastStart = stated.ForecastStart,
        };
        try
        {
            return domain.Time is null && !stated.GivesTimes
                ? read
                : read with
                {
                    Time = Timeline.Of(TimeReader.Read(domain, stated)),
                };
        }
        catch (FormatException fault)
        {
            return read with { TimeFault = fault };
        }
    }

    /// <summary>The recipe's word, else the input's, else what is assumed.</summary>
    public static Known<string>? Choose(string? stated, string? own, string? assumed = null) =>
        stated is not null ? new(stated, Basis.Recipe)
        : own is not null ? new(own, Basis.Input)
        : assumed is not null ? new(assumed, Basis.Assumed)
        : null;

    /// <summary>The direction in which a standard name counts a flux, if it says.</summary>
    public static string? DirectionInName(string? standardName) =>
        standardName is null ? null
        : Upward().IsMatch(standardName) ? "up"
        : standardName.Contains("downward") ? "down"
        : null;

    private static ValueEncoding EncodingOf(NcVariable variable, Statements stated)
    {
        NcAttributes attributes = new(variable.Attributes);
        if (stated.ScaleFactor is { } scale)
        {
            attributes.Add("scale_factor", NcType.Double, scale);
        }

        if (stated.AddOffset is { } offset)
        {
            attributes.Add("add_offset", NcType.Double, offset);
        }

        ValueEncoding encoding = ValueEncoding
            .Of(new(variable.Name, variable.Type, variable.Dimensions, attributes))
            .WithMissing(stated.MissingValues);
        return stated.ValidRange is var (least, most) ? encoding.WithUnpackedRange(least, most) : encoding;
    }

    [GeneratedRegex("upward|^(lwe_thickness_of_)?water_(potential_)?evapo|^transpiration")]
    private static partial Regex Upward();
}

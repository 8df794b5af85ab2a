using System.Text.Json;
using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Recipes;

/// <summary>A key of a recipe, with an example as JSON, its meaning, and how its value is read.</summary>
internal sealed record RecipeKey<T>(string Name, string Example, string About, Func<T, RecipeNode, T> Apply)
{
    /// <summary>
    /// At the top of a recipe this key is a global attribute, as the recipes that were stored for 0.1.0 expect.
    /// </summary>
    public bool IsForEntriesOnly { get; init; }
}

/// <summary>The keys of an entry of "variables". The recipe reference in the manual is made from this list.</summary>
internal static class EntryKeys
{
    public static IReadOnlyList<RecipeKey<VariableRecipe>> All { get; } =
    [
        new("table", "\"Amon\"", "The table. It may be left out where only one has the variable.", (entry, node) =>
            entry with
            {
                Table = node.AsText(),
            }
        ),
        new("variable", "\"tas\"", "The variable's key in the table, or its out_name.", (entry, node) =>
            entry with
            {
                Variable = node.AsText(),
            }
        ),
        new(
            "from",
            "\"t2m\"",
            "The input's variable, with its path if it is in a group; for GRIB, a short name or ecCodes keys. "
                + "By default, the one of the same name, else of the same standard name.",
            (entry, node) =>
                entry with
                {
                    From = node.Kind == JsonValueKind.Object ? node.AsConditions() : node.AsText(),
                }
        ),
        new(
            "inputs",
            "[\"raw/*.nc\"]",
            "Files and globs, relative to the recipe. They are joined in time order.",
            (entry, node) => entry with { Inputs = node.AsTexts() }
        ),
        new(
            "attributes",
            "{\"variant_label\": \"RSS-r1\"}",
            "Global attributes for this variable alone.",
            (entry, node) => entry with { Attributes = node.AsObject(RecipeValues.AsAttribute) }
        ),
        new(
            "field_attributes",
            "{\"comment\": \"Night only\"}",
            "Further text attributes of the variable.",
            (entry, node) => entry with { FieldAttributes = node.AsObject(RecipeValues.AsAttribute) }
        ),
        new(
            "definition",
            "{\"long_name\": \"Carbon Dioxide\", \"units\": \"1e-6\", \"frequency\": \"mon\", "
                + "\"modeling_realm\": \"atmos\", \"dimensions\": "
                + "\"longitude latitude time\", \"cell_methods\": \"time: mean\"}",
            "A variable that the tables lack, in the form of a table's entry.",
            (entry, node) => entry with { Definition = node.AsObject(RecipeValues.AsAttribute) }
        ),
        new(
            "members",
            "[\"RSS-r1\", \"RSS-r2\"]",
            "A label for each member along the input's ensemble dimension. Each gets a file.",
            (entry, node) => entry with { Members = node.AsTexts() }
        ),
        new(
            "uncertainty",
            "{\"stderr\": \"sst_error\", \"nobs\": \"count\"}",
            "For each kind of uncertainty, the input's variable, or an object of these keys. "
                + "Each gets a file beside the variable's.",
            (entry, node) => entry with { Uncertainty = UncertaintyEntries.Read(node) }
        ),
        new(
            "station",
            "{\"utc_offset\": \"-05:00\"}",
            "How to read stations: CSV or TSV tables, or time series in netCDF.",
            (entry, node) => entry with { Station = (entry.Station ?? new()).With(node) }
        ),
        new("units", "\"degC\"", "The units of the input's values.", (entry, node) =>
            entry with
            {
                Units = node.AsText(),
            }
        ),
        new("positive", "\"down\"", "The direction in which the input's flux is positive: up or down.", (entry, node) =>
            entry with
            {
                Positive = node.AsDirection(),
            }
        ),
        new(
            "flip_sign",
            "true",
            "Reverses the sign, or with false keeps it, whatever the directions say.",
            (entry, node) => entry with { FlipSign = node.AsTruth() }
        ),
        new(
            "difference",
            "true",
            "Whether the values are differences, such as anomalies, which take no offset between degC and K.",
            (entry, node) => entry with { IsDifference = node.AsTruth() }
        ),
        new(
            "accumulation",
            "\"per_step\"",
            "The values are totals: per_step, since_start of the run, or since_midnight in UTC. "
                + "They become rates or per-step sums, as the table asks.",
            (entry, node) =>
                entry with
                {
                    Accumulation = node.AsChoice(
                        ("per_step", Accumulation.PerStep),
                        ("since_start", Accumulation.SinceStart),
                        ("since_midnight", Accumulation.SinceMidnight)
                    ),
                }
        ),
        new(
            "totals_from",
            "[\"2000-01-01\", \"2003-07-01\"]",
            "When running totals start from zero: dates, or times of day such as 06:00, in UTC.",
            (entry, node) => entry with { TotalsFrom = node.AsTexts() }
        )
        {
            IsForEntriesOnly = true,
        },
        new(
            "cell_methods",
            "\"time: maximum within days time: mean over days\"",
            "Replaces the input's cell methods. The output's are the table's.",
            (entry, node) => entry with { CellMethods = CellMethodsOf(node) }
        )
        {
            IsForEntriesOnly = true,
        },
        new(
            "missing_values",
            "[-9999]",
            "Further stored numbers that mean missing. Only exact matches are masked.",
            (entry, node) => entry with { MissingValues = [.. node.Items.Select(RecipeValues.AsNumber)] }
        ),
        new("not_missing", "[-999]", "Stored numbers that look like fill values, but are data.", (entry, node) =>
            entry with
            {
                NotMissing = node.AsFinites(),
            }
        ),
        new(
            "valid_range",
            "[0, 100]",
            "Unpacked values outside it are missing. It replaces the input's own range, which \"ignore\" drops.",
            (entry, node) => entry with { ValidRange = Range(node) }
        ),
        new("scale_factor", "0.01", "Replaces the input's scale_factor.", (entry, node) =>
            entry with
            {
                ScaleFactor = node.AsFinite(),
            }
        ),
        new("add_offset", "273.15", "Replaces the input's add_offset.", (entry, node) =>
            entry with
            {
                AddOffset = node.AsFinite(),
            }
        ),
        new(
            "calendar",
            "\"noleap\"",
            "Replaces the input's calendar. "
                + "At the top of the recipe, as in CMOR's input, it must agree with the input's instead.",
            (entry, node) => entry with { Calendar = node.AsText() }
        ),
        new(
            "time_units",
            "\"days since 1970-01-01\"",
            "Replaces the input's time units. Also YYYY, YYYYMM, YYYYMMDD, YYYYMMDDhh, and MM for a climatology.",
            (entry, node) => entry with { TimeUnits = node.AsText() }
        ),
        new(
            "time_from",
            "{\"file_name\": \"YYYYMMDD\"}",
            "Where the dates are, if not in a time coordinate: a pattern in the file_name, an attribute, "
                + "or a variable.",
            (entry, node) => entry with { TimeFrom = TimeOriginOf(node) }
        )
        {
            IsForEntriesOnly = true,
        },
        new(
            "output_time_units",
            "\"days since 1850-01-01\"",
            "The output's time units. By default its reference date is that of the earliest input.",
            (entry, node) => entry with { OutputTimeUnits = node.AsText() }
        )
        {
            IsForEntriesOnly = true,
        },
        new(
            "time_stamps",
            "\"end\"",
            "Whether stamps mark the start, middle or end of their periods. The time bounds are then made from them.",
            (entry, node) =>
                entry with
                {
                    TimeStamps = node.AsChoice(
                        ("start", StampPosition.Start),
                        ("middle", StampPosition.Middle),
                        ("end", StampPosition.End)
                    ),
                }
        ),
        new(
            "time_bounds",
            "\"rebuild\"",
            "With rebuild, the input's time bounds are replaced by the calendar's. "
                + "With keep, they are used even where the stamps lie outside them.",
            (entry, node) => entry with { RebuildTimeBounds = node.AsChoice(("rebuild", true), ("keep", false)) }
        ),
        new(
            "gaps",
            "\"pad\"",
            "With pad, absent steps are written as missing. By default they are refused.",
            (entry, node) => entry with { PadGaps = node.AsChoice(("pad", true), ("refuse", false)) }
        ),
        new(
            "duplicates",
            "\"drop\"",
            "With drop, the first of a repeated step is kept; with keep_last, the last. By default they are refused.",
            (entry, node) =>
                entry with
                {
                    Duplicates = node.AsChoice(
                        ("drop", DuplicateSteps.KeepFirst),
                        ("keep_last", DuplicateSteps.KeepLast),
                        ("refuse", DuplicateSteps.Refuse)
                    ),
                }
        ),
        new("period", "[\"1990\", \"1999-06\"]", "The first and last year, month or day to write.", (entry, node) =>
            entry with
            {
                Period = node.AsPair(RecipeValues.AsText, "[\"1990\", \"1999-06\"]"),
            }
        ),
        new("split_years", "10", "Starts a new file after so many calendar years.", (entry, node) =>
            entry with
            {
                SplitYears = node.AsInteger(1, int.MaxValue),
            }
        ),
        new(
            "climatology",
            "[1981, 2010]",
            "The first and last year of a climatology, from which its bounds are made.",
            (entry, node) => entry with { Climatology = node.AsPair(year => year.AsInteger(1, 99999), "[1981, 2010]") }
        ),
        new("interval", "\"1 hour\"", "The model's sampling step, for cell methods that state it.", (entry, node) =>
            entry with
            {
                Interval = node.AsText(),
            }
        ),
        new(
            "axes",
            "{\"latitude\": \"y\", \"plev\": {\"units\": \"hPa\"}}",
            "For each of the table's axes, which of the input's it is, and facts that the input lacks.",
            (entry, node) => entry with { Axes = node.AsObject(AxisKeys.Read) }
        ),
        new(
            "same_quantity",
            "true",
            "The input, a CMIP6 file, holds what the CMIP7 entry describes, though their metadata differs.",
            (entry, node) => entry with { IsSameQuantity = node.AsTruth() }
        )
        {
            IsForEntriesOnly = true,
        },
        new(
            "missing_levels",
            "\"pad\"",
            "With pad, requested levels that the input lacks are written as missing. By default they are refused.",
            (entry, node) => entry with { PadLevels = node.AsChoice(("pad", true), ("refuse", false)) }
        )
        {
            IsForEntriesOnly = true,
        },
        new(
            "select",
            "{\"band\": 0}",
            "Takes one index, from 0, along an input dimension that the table lacks.",
            (entry, node) => entry with { Select = node.AsObject(index => (long)index.AsInteger(0, int.MaxValue)) }
        ),
        new(
            "site",
            "{\"latitude\": 36.6, \"longitude\": -97.5}",
            "The position of a single site, in degrees north and east.",
            (entry, node) => entry with { Site = Site(node) }
        ),
        new(
            "common_grid",
            "false",
            "With false, keeps a grid other than the prescribed one, where the standard allows that.",
            (entry, node) => entry with { WaivesCommonGrid = !node.AsTruth() }
        ),
        new("deflate_level", "4", "From 0, for no compression, to 9. By default the standard's.", (entry, node) =>
            entry with
            {
                DeflateLevel = node.AsInteger(0, 9),
            }
        ),
        new(
            "chunk_shape",
            "[1, 180, 360]",
            "The chunk's length along each output dimension. By default about 4 MiB of whole steps.",
            (entry, node) =>
                entry with
                {
                    ChunkShape = [.. node.Items.Select(item => (long)item.AsInteger(1, int.MaxValue))],
                }
        ),
        new(
            "significant_bits",
            "12",
            "Lossy: keeps so many bits of each mantissa, as netCDF's BitRound does, and records that in the file.",
            (entry, node) => entry with { SignificantBits = node.AsInteger(1, 23) }
        ),
        .. ComputingKeys.All,
    ];

    public static RecipeKey<VariableRecipe>? Named(string name) => All.FirstOrDefault(key => key.Name == name);

    private static string CellMethodsOf(RecipeNode node) =>
        CellMethods.Parse(node.AsText()) is [_, ..]
            ? node.AsText()
            : throw new RecipeValueException(node, "must have the form of CF's cell_methods");

    private static TimeOrigin TimeOriginOf(RecipeNode node) =>
        node.AsObject(RecipeValues.AsText).ToList() switch
        {
            [("file_name", var pattern)] when DatePattern.IsValid(pattern) => new(TimePlace.FileName, pattern),
            [("file_name", _)] => throw new RecipeValueException(
                node,
                $"must have a pattern that is made of {DatePattern.Parts}"
            ),
            [("attribute", var name)] => new(TimePlace.Attribute, name),
            [("variable", var name)] => new(TimePlace.Variable, name),
            _ => throw new RecipeValueException(node, "must hold one of \"file_name\", \"attribute\" and \"variable\""),
        };

    private static (double, double) Range(RecipeNode node)
    {
        if (node.Text == "ignore")
        {
            return (double.NegativeInfinity, double.PositiveInfinity);
        }

        (double least, double most) = node.AsPair(RecipeValues.AsNumber, "[0, 100], or \"ignore\"");
        return least < most ? (least, most) : throw new RecipeValueException(node, "must give the lower limit first");
    }

    private static (double, double) Site(RecipeNode node) =>
        node.AsObject(RecipeValues.AsFinite) is { Count: 2 } site
        && site.TryGetValue("latitude", out double latitude)
        && site.TryGetValue("longitude", out double longitude)
        && Math.Abs(latitude) <= 90
        && Math.Abs(longitude) <= 360
            ? (latitude, longitude)
            : throw new RecipeValueException(
                node,
                "must hold a \"latitude\" from -90 to 90 and a \"longitude\" from -360 to 360, and nothing else"
            );
}

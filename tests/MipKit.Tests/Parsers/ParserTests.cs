using System.Text.Json;
using MipKit.Cf;
using MipKit.Drs;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Tests.Parsers;

/// <summary>
/// Each parser gives back what a generator put in, and meets mangled text with its own refusal and nothing else.
/// </summary>
public sealed class ParserTests
{
    private static readonly string[] Words = ["area", "time", "depth", "mean", "point", "sum", "sea_ice", "x1"];

    [Fact]
    public void Time_units_in_any_spelling_give_the_dates_that_DateTimeOffset_does() =>
        Fuzz.Trials(
            3000,
            random =>
            {
                DateTimeOffset epoch = new DateTimeOffset(1583, 1, 1, 0, 0, 0, TimeSpan.Zero)
                    .AddSeconds(random.NextInt64(20_000_000_000))
                    .ToOffset(TimeSpan.FromMinutes(30 * random.Next(-24, 25)));
                (string unit, int seconds) = random.Pick(
                    ("days", 86400),
                    ("Day", 86400),
                    ("hours", 3600),
                    ("hr", 3600),
                    ("minutes", 60),
                    ("s", 1)
                );
                string format = random.Pick(
                    "yyyy-MM-dd HH:mm:ss zzz",
                    "yyyy-M-d H:m:s zzz",
                    "yyyy-MM-dd'T'HH:mm:sszzz",
                    "yyyy-MM-dd HH:mm:ss.f zzz",
                    "yyyyMMdd'T'HHmmsszzz"
                );
                double value = random.Next(400_000) / 4.0;
                return (
                    Text: $"{unit} since {epoch.ToString(format, CultureInfo.InvariantCulture)}",
                    Value: value,
                    Expected: epoch.UtcDateTime.AddSeconds(value * seconds)
                );
            },
            trial =>
            {
                TimeUnits units = TimeUnits.Parse(trial.Text, CfCalendar.Standard);
                CfDate date = units.ToDate(trial.Value);
                Assert.Equal(
                    (
                        (trial.Expected.Year, trial.Expected.Month, trial.Expected.Day),
                        (long)trial.Expected.TimeOfDay.TotalMilliseconds
                    ),
                    (date.Date, date.TimeOfDay)
                );
                Assert.Equal(trial.Value, units.ToValue(date));
            }
        );

    [Fact]
    public void A_printed_date_reads_back_in_every_calendar() =>
        Fuzz.Trials(
            3000,
            random =>
                new CfDate(
                    CfCalendar.Parse(random.Pick([.. CfCalendar.Names])),
                    random.NextInt64(-40_000 * 365L, 40_000 * 365L) * CfDate.Day
                ) + (random.NextInt64(86_400) * random.Pick(0, 1, 1000)),
            date => Assert.Equal(date, CfDate.Parse(date.ToString(), date.Calendar))
        );

    [Fact]
    public void Mangled_time_units_are_read_or_refused() =>
        Fuzz.Trials(
            10_000,
            random =>
                (
                    Text: random.Mangled(
                        "days since 1850-01-01",
                        "months since -4712-1-31 12:00:00.5 +05:30",
                        "years since 9999999-12-30T240000Z"
                    ),
                    Calendar: random.Pick([.. CfCalendar.Names]),
                    Value: random.Pick(0, -1.5, 9e6, 1e300, double.NaN)
                ),
            trial =>
                Fuzz.MayRefuse<FormatException>(() =>
                    Assert.InRange(
                        TimeUnits.Parse(trial.Text, CfCalendar.Parse(trial.Calendar)).ToDate(trial.Value).Date.Month,
                        1,
                        12
                    )
                )
        );

    [Fact]
    public void Cell_methods_read_back() =>
        Fuzz.Trials(
            2000,
            random =>
                Enumerable
                    .Range(0, random.Next(1, 5))
                    .Select(_ => new CellMethod(
                        random.GetItems(Words, random.Next(1, 4)),
                        random.Pick(Words),
                        random.Pick("", "where land", "within days"),
                        random.Pick("", "interval: 1 hr", "comment: a (b: c) d")
                    ))
                    .ToList(),
            methods =>
                Assert.Equivalent(
                    methods,
                    CellMethods.Parse(
                        string.Join(
                            "  ",
                            methods.Select(method => method.Remark == "" ? $"{method}" : $"{method} ({method.Remark})")
                        )
                    ),
                    strict: true
                )
        );

    [Fact]
    public void Mangled_cell_methods_are_refused_or_read_to_a_stable_form() =>
        Fuzz.Trials(
            10_000,
            random =>
                random.Mangled(
                    "area: mean where sea time: mean (interval: 1 hour comment: x)",
                    "time: minimum within days time: mean over days"
                ),
            text =>
                Assert.All(CellMethods.Parse(text) ?? [], method =>
                    Assert.Equal(method.ToString(), CellMethods.Parse(method.ToString())?.Single().ToString())
                )
        );

    [Fact]
    public void A_template_renders_its_parts_in_order() =>
        Fuzz.Trials(
            2000,
            random =>
                Enumerable
                    .Range(0, random.Next(8))
                    .Select(_ =>
                        random.Pick(
                            ("_", "_"),
                            ("a.b/", "a.b/"),
                            ("{area}", "AREA"),
                            ("[-{time}]", "-TIME"),
                            ("[_{absent}{time}]", "")
                        )
                    )
                    .ToList(),
            parts =>
                Assert.Equal(
                    string.Concat(parts.Select(part => part.Item2)),
                    Template
                        .Parse(string.Concat(parts.Select(part => part.Item1)))
                        .Render(name => name == "absent" ? null : name.ToUpperInvariant())
                )
        );

    [Fact]
    public void Mangled_templates_and_time_ranges_are_read_or_refused()
    {
        Fuzz.Trials(
            5000,
            random => random.Mangled("{variable_id}_{table_id|first}[_{time_range}].nc"),
            text => Fuzz.MayRefuse<FormatException>(() => Template.Parse(text))
        );
        Fuzz.Trials(
            5000,
            random => random.Mangled("185001-201412-clim", "18500101003000-20141231233000"),
            text => Fuzz.MayRefuse<FormatException>(() => Assert.Equal(text, TimeRange.Parse(text).ToString()))
        );
    }

    [Fact]
    public void A_recipe_keeps_any_text_through_comments_and_trailing_commas() =>
        Fuzz.Trials(
            1000,
            random =>
                (
                    Value: "x"
                        + random
                            .Mangled("Météo, // not a comment")
                            .Replace("\uD83C", "", StringComparison.Ordinal)
                            .Replace("\uDF0D", "", StringComparison.Ordinal)
                        + "x",
                    Gap: random.Pick("", " ", "\r\n\t", " // note\n", "/* \" */")
                ),
            trial =>
                Assert.Equal(
                    trial.Value,
                    RecipeParser
                        .Parse(
                            $"{trial.Gap}{{{trial.Gap}\"title\":{trial.Gap}{JsonSerializer.Serialize(trial.Value)},{trial.Gap}}}{trial.Gap}",
                            "r.json"
                        )
                        .Members.Single()
                        .Text
                )
        );

    [Fact]
    public void Mangled_recipes_are_read_or_refused_with_a_place()
    {
        string everyKey =
            $"{{\"standard\": \"CMIP6\", \"tables\": [\"t\"], \"outpath\": \"o\", \"variables\": [{{{string.Join(",\n", EntryKeys.All.Select(key => $"\"{key.Name}\": {key.Example}"))}}}]}}";
        Fuzz.Trials(
            3000,
            random => random.Mangled(everyKey),
            text =>
            {
                if (Record.Exception(() => RecipeReader.Parse(text, "r.json", new())) is { } error)
                {
                    Assert.Matches(@"^r\.json, line \d+, column \d+: ", Assert.IsType<MipKitException>(error).Message);
                }
            }
        );
    }

    [Fact]
    public void A_text_table_keeps_any_value_through_quotes_and_comments() =>
        Fuzz.Trials(
            2000,
            random =>
                string.Join(
                    ' ',
                    random.GetItems([.. Words, "a:b", "!", "50%", "'c'", "say \"no\" now"], random.Next(1, 6))
                ),
            value =>
                Assert.Equal(
                    value,
                    TextTableReader
                        .Read(
                            "t",
                            "t",
                            $"! head\r\nvariable_entry: v ! note\r\n  long_name:\t\"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\"  ! \"note\r\n"
                        )
                        .Variables["v"]
                        .LongName
                )
        );

    [Fact]
    public void Mangled_text_tables_are_read_with_faults_and_every_field_can_be_asked_for() =>
        Fuzz.Trials(
            2000,
            random =>
                random.Mangled(
                    """
                    table_id: Table Amon
                    frequency: mon
                    approx_interval: 30.0
                    expt_id_ok: 'AMIP' 'amip'
                    axis_entry: plevs
                    requested: 100000. 92500.
                    requested_bounds: 1 2 2 3
                    valid_min: 0.0
                    value: 2.
                    tolerance: 0.001
                    z_factors: a: a b: b
                    variable_entry: ta
                    dimensions: longitude latitude plevs time
                    valid_max: 400
                    cell_methods: time: mean
                    type: real
                    """
                ),
            text =>
            {
                MipTable table = TextTableReader.Read("Amon", "t", text);
                Assert.All(TextTableReader.Experiments(table), Assert.NotNull);
                foreach (object entry in table.Axes.Values.Concat<object>(table.Variables.Values))
                {
                    Assert.All(entry.GetType().GetProperties(), property =>
                        Assert.Null(Record.Exception(() => property.GetValue(entry)))
                    );
                }
            }
        );
}

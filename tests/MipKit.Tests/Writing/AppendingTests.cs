using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;
using MipKit.Writing;

namespace MipKit.Tests.Writing;

public sealed class AppendingTests : RewriteTest
{
    private static readonly int[] DaysOf2000 = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    private static readonly Coordinate Days = Coordinate.UnlimitedTime("days since 2000-01-01", "360_day");
    private static readonly Coordinate Rows = Coordinate.Latitude([45, -45]);
    private static readonly Coordinate Columns = Coordinate.Longitude([90, 270]);
    private static readonly VariableDescription Temperature = new("Amon", "tas", "K", Days, Rows, Columns);

    [Fact]
    [Trait("Speed", "Medium")]
    public void A_program_appends_a_year_month_by_month_and_its_second_run_adds_another()
    {
        string program = Path.Combine(AppContext.BaseDirectory, "GrowingRun");
        string first = Scratch.Run(program, "out").Exits(0).Lines.Single();
        Assert.EndsWith("_200001-200012.nc", first);
        string firstId = HeaderOf(first).Attributes.Text("tracking_id");

        string second = Scratch.Run(program, "out").Exits(0).Lines.Single();

        Assert.EndsWith("_200001-200112.nc", second);
        Assert.Equal([second, Scratch["out/restart.txt"]], Scratch.Files("out"));
        Assert.Equal(Raw.Ramp(15, 30, 24), Numbers(second, "time"));
        Assert.Equal(Enumerable.Range(0, 48).Select(edge => (edge + 1) / 2 * 30.0), Numbers(second, "time_bnds"));
        Assert.Equal(
            Enumerable.Range(0, 96).Select(at => (float)(283.15 + (at % 4) + (at / 4 / 8.0))),
            Numbers(second, "tas").Select(value => (float)value)
        );
        Assert.NotEqual(firstId, HeaderOf(second).Attributes.Text("tracking_id"));
        Assert.Equal(2, HeaderOf(second).Attributes.Text("history").Split('\n').Length);
        Scratch.MipKit("check", "--data", second).Exits(0);
    }

    [Theory]
    [InlineData(3, 1, 2, 2)]
    [InlineData(1024, 1024, 2, 2)]
    [InlineData(5000, 4500, 2, 2)]
    [InlineData(23, 41, 180, 360)]
    public void A_file_goes_on_wherever_in_a_chunk_it_ended(int first, int second, int rows, int columns)
    {
        VariableDescription variable = new(
            "Amon",
            "tas",
            "K",
            Days,
            Coordinate.Latitude(Raw.Ramp((90.0 / rows) - 90, 180.0 / rows, rows)),
            Coordinate.Longitude(Raw.Ramp(180.0 / columns, 360.0 / columns, columns))
        );
        float[] Map(int step) =>
            [.. Enumerable.Range(0, rows * columns).Select(cell => 250f + ((cell + (7 * step)) % 53))];
        string Write(VariableWriter<float> writer, int from, int count)
        {
            using (writer)
            {
                for (int step = from; step < from + count; step++)
                {
                    writer.Append(Map(step), (30 * step) + 15);
                }

                return writer.Complete();
            }
        }

        string path = Write(
            Dataset().Reopen<float>(Write(Dataset().Create<float>(variable), 0, first), variable),
            first,
            second
        );

        Assert.Equal(Raw.Ramp(15, 30, first + second), Numbers(path, "time"));
        Assert.True(
            Enumerable
                .Range(0, first + second)
                .SelectMany(Map)
                .Select(value => (double)value)
                .SequenceEqual(Numbers(path, "tas"))
        );
    }

    [Fact]
    public void Amounts_become_rates_by_the_length_of_each_appended_month()
    {
        Coordinate time = Coordinate.UnlimitedTime("hours since 2000-01-01", "standard");
        using VariableWriter<double> writer = Dataset(starter: true)
            .Create<double>(
                new("Amon", "pr", "mm", time, Rows, Columns) { Settings = """{"accumulation": "per_step"}""" }
            );
        double start = 0;
        foreach (int days in DaysOf2000)
        {
            writer.Append([90, 90, 90, 90], start + (24 * days), start, start + (24 * days));
            start += 24 * days;
        }

        string path = writer.Complete();

        Assert.Equal(
            DaysOf2000.Select(days => (float)(90.0 / (days * 86400))),
            Numbers(path, "pr").Where((_, at) => at % 4 == 0).Select(value => (float)value)
        );
        Assert.Equal([15.5, 45.5], Numbers(path, "time")[..2]);
    }

    [Theory]
    [InlineData(75, "absent")]
    [InlineData(15, "more than once")]
    [InlineData(-15, "next step")]
    [InlineData(double.NaN, "missing")]
    public void A_step_that_does_not_follow_is_refused_and_the_right_one_still_can(double time, string reason)
    {
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);
        writer.Append([280, 280, 280, 280], 15);

        Assert.Contains(
            reason,
            Assert.Throws<MipKitException>(() => writer.Append([300, 300, 300, 300], time)).Message
        );

        writer.Append([281, 281, 281, 281], 45);
        Assert.Equal([280, 280, 280, 280, 281, 281, 281, 281], Numbers(writer.Complete(), "tas"));
    }

    [Theory]
    [InlineData(45, "more than once")]
    [InlineData(105, "absent")]
    public void A_second_run_must_begin_where_the_first_ended_and_else_changes_nothing(double time, string reason)
    {
        string path = TwoMonths();
        byte[] before = File.ReadAllBytes(path);

        using (VariableWriter<float> writer = Dataset().Reopen<float>(path, Temperature))
        {
            Assert.Contains(reason, Assert.Throws<MipKitException>(() => writer.Append([1, 2, 3, 4], time)).Message);
            Assert.Throws<InvalidOperationException>(writer.Complete);
            writer.Append([290, 290, 290, 290], 75);
        }

        Assert.Equal([path], Scratch.Files("out"));
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    [Fact]
    public void A_second_writer_is_turned_away_and_the_first_loses_nothing()
    {
        string path = TwoMonths();
        using VariableWriter<float> writer = Dataset().Reopen<float>(path, Temperature);
        writer.Append([288, 289, 290, 291], 75);

        Assert.Contains(
            "another run",
            Assert.Throws<SetupException>(() => Dataset().Reopen<float>(path, Temperature)).Message
        );

        string longer = writer.Complete();
        Assert.Equal([longer], Scratch.Files("out"));
        Assert.Equal([282, 283, 280, 281, 286, 287, 284, 285, 290, 291, 288, 289], Numbers(longer, "tas"));
    }

    [Fact]
    public void A_writer_that_is_overtaken_while_it_plans_is_turned_away()
    {
        string path = TwoMonths();
        using NetCdfFile opened = NetCdfFile.Open(path);
        using VariableWriter<float> writer = Dataset().Reopen<float>(path, Temperature);
        writer.Append([288, 289, 290, 291], 75);
        string longer = writer.Complete();

        Assert.Contains(
            "another run has continued",
            Assert.Throws<SetupException>(() => Dataset().Start<float>(Temperature, opened, default)).Message
        );
        Assert.Equal([longer], Scratch.Files("out"));
    }

    [Fact]
    public void A_file_is_not_continued_with_another_grid_variable_member_or_calendar()
    {
        string path = TwoMonths();
        string Refusal(OutputDataset dataset, VariableDescription variable) =>
            Assert
                .Throws<MipKitException>(() =>
                {
                    using VariableWriter<float> writer = dataset.Reopen<float>(path, variable);
                    writer.Append([290, 290, 290, 290], 75);
                })
                .Message;

        Assert.Contains(
            "values of 'lat' differ",
            Refusal(Dataset(), new("Amon", "tas", "K", Days, Coordinate.Latitude([40, -40]), Columns))
        );
        Assert.Contains("no variable 'ts'", Refusal(Dataset(), new("Amon", "ts", "K", Days, Rows, Columns)));
        Assert.Contains("r2i1p1f1", Refusal(Dataset(more: """{"variant_label": "r2i1p1f1"}"""), Temperature));
        Assert.Contains(
            "calendar",
            Refusal(
                Dataset(),
                new("Amon", "tas", "K", Coordinate.UnlimitedTime("days since 2000-01-01", "noleap"), Rows, Columns)
            )
        );
        Assert.Equal([path], Scratch.Files("out"));
    }

    [Fact]
    public void Times_of_another_epoch_are_counted_from_the_files_own_and_an_older_version_stays()
    {
        string earlier = TwoMonths();
        Coordinate hours = Coordinate.UnlimitedTime("hours since 2000-03-01", "360_day");
        using VariableWriter<float> writer = Dataset(version: "v20260101")
            .Reopen<float>(earlier, new("Amon", "tas", "K", hours, Rows, Columns));
        writer.Append([1, 2, 3, 4], 360);

        string path = writer.Complete();

        Assert.Equal([earlier, path], Scratch.Files("out"));
        Assert.Equal([15, 45, 75], Numbers(path, "time"));
        Assert.Equal("days since 2000-01-01", HeaderOf(path).Variable("time").Attributes.Text("units"));
    }

    [Fact]
    public void Dates_as_digits_get_the_epoch_of_their_first_year()
    {
        using VariableWriter<float> writer = Dataset()
            .Create<float>(new("Amon", "tas", "K", Coordinate.UnlimitedTime("YYYYMM", "noleap"), Rows, Columns));
        writer.Append([280, 280, 280, 280], 199912);
        writer.Append([280, 280, 280, 280], 200001);

        string path = writer.Complete();

        Assert.Equal("days since 1999-01-01", HeaderOf(path).Variable("time").Attributes.Text("units"));
        Assert.Equal([334, 365, 365, 396], Numbers(path, "time_bnds"));
    }

    [Fact]
    public void A_streamed_term_goes_on_too_and_may_come_before_its_step()
    {
        Coordinate levels = Coordinate.ModelLevels(
            "atmosphere_hybrid_sigma_pressure_coordinate",
            2,
            FormulaTerm.Profile("ap", "Pa", [6_250, 12_500], [0, 25_000, 0]),
            FormulaTerm.Profile("b", "1", [0.75, 0.125], [1, 0.25, 0]),
            FormulaTerm.Streamed("ps", "hPa")
        );
        VariableDescription cloud = new("Amon", "cl", "%", Days, levels, Coordinate.Latitude([-45, 45]), Columns);
        string path = null;
        for (int step = 0; step < 3; step++)
        {
            OutputDataset dataset = Dataset();
            using VariableWriter<double> writer = path is null
                ? dataset.Create<double>(cloud)
                : dataset.Reopen<double>(path, cloud);
            writer.AppendTerm("ps", Raw.Ramp(1000 + (4 * step), 1, 4));
            Assert.Throws<InvalidOperationException>(writer.Complete);
            writer.Append(Raw.Ramp(8 * step, 1, 8), (30 * step) + 15);
            path = writer.Complete();
        }

        Assert.Equal(Raw.Ramp(0, 1, 24), Numbers(path, "cl"));
        Assert.Equal(Raw.Ramp(100_000, 100, 12), Numbers(path, "ps"));
    }

    [Fact]
    public void A_forecast_goes_on_under_the_same_name_with_a_new_checksum()
    {
        VariableDescription variable = new(
            null,
            "psl",
            "Pa",
            Coordinate.UnlimitedTime("hours since 2000-01-01", "standard"),
            Coordinate.Latitude(Raw.Ramp(-89.5, 1, 180)),
            Coordinate.Longitude(Raw.Ramp(0.5, 1, 360))
        );
        double[] Map(int step) => Raw.Ramp(90_000 + step, 0.125, 180 * 360);
        string path = null;
        for (int step = 0; step < 2; step++)
        {
            OutputDataset dataset = Dataset(standard: "C3S-0.3");
            using VariableWriter<double> writer = path is null
                ? dataset.Create<double>(variable)
                : dataset.Reopen<double>(path, variable);
            writer.Append(Map(step), 6 * (step + 1));
            path = writer.Complete();
        }

        Assert.Equal([6, 12], Numbers(path, "leadtime"));
        Assert.True(Map(0).Concat(Map(1)).SequenceEqual(Numbers(path, "psl")));
        Assert.Equal(2, Scratch.Files("out").Length);
        Assert.DoesNotContain(Checker.Check([path], new() { Data = true }).Files.Single().Findings, finding =>
            finding.Severity == Severity.Error
        );
    }

    [Fact]
    public void The_file_and_the_findings_are_those_of_times_given_at_the_start()
    {
        Coordinate months = Coordinate.Time("days since 2000-01-01", "360_day", [0, 30]);
        using VariableWriter<float> known = Dataset(version: "v20260101")
            .Create<float>(new("Amon", "tas", "K", months, Rows, Columns));
        using VariableWriter<float> open = Dataset().Create<float>(Temperature);
        known.Append([280, 281, 282, 283, 284, 285, 286, 287]);
        open.Append([280, 281, 282, 283], 0);
        open.Append([284, 285, 286, 287], 30);

        (string expected, string path) = (known.Complete(), open.Complete());

        Assert.Equal(Path.GetFileName(expected), Path.GetFileName(path));
        Assert.Equal(known.Findings.ToHashSet(), open.Findings.ToHashSet());
        Assert.All(HeaderOf(expected).Variables, each =>
            Assert.Equal(Numbers(expected, each.Name), Numbers(path, each.Name))
        );
        Assert.Empty(
            AttributeEdit
                .Between(HeaderOf(expected), HeaderOf(path))
                .Select(edit => edit.Name)
                .Except(["creation_date", "history", "tracking_id"])
        );
    }

    [Fact]
    public void A_name_that_is_taken_loses_no_step()
    {
        string taken = TwoMonths();
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);
        writer.Append([290, 290, 290, 290], 15);
        writer.Append([291, 291, 291, 291], 45);
        Assert.Contains("exists", Assert.Throws<MipKitException>(writer.Complete).Message);

        File.Move(taken, Scratch["old.nc"]);

        Assert.Equal([290, 290, 290, 290, 291, 291, 291, 291], Numbers(writer.Complete(), "tas"));
    }

    [Fact]
    public void A_term_that_must_change_with_time_is_refused_as_a_map_before_any_step()
    {
        Coordinate levels = Coordinate.ModelLevels(
            "atmosphere_hybrid_sigma_pressure_coordinate",
            2,
            FormulaTerm.Profile("ap", "Pa", [6_250, 12_500], [0, 25_000, 0]),
            FormulaTerm.Profile("b", "1", [0.75, 0.125], [1, 0.25, 0]),
            FormulaTerm.Map("ps", "hPa", [1000, 1000, 1000, 1000])
        );
        VariableDescription cloud = new("Amon", "cl", "%", Days, levels, Rows, Columns);

        Assert.Contains(
            "change with time",
            Assert.Throws<MipKitException>(() => Dataset().Create<float>(cloud)).Message
        );
    }

    [Fact]
    public void Misuse_is_named()
    {
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);
        Assert.Throws<InvalidOperationException>(() => writer.Append([1, 2, 3, 4]));
        Assert.Throws<ArgumentException>(() => writer.Append([1, 2, 3], 15));
        writer.Append([1, 2, 3, 4], 15);
        Assert.Throws<ArgumentException>(() => writer.Append([1, 2, 3, 4], 45, 30, 60));
        VariableDescription totals = new("Amon", "pr", "mm", Days, Rows, Columns)
        {
            Settings = """{"accumulation": "since_start"}""",
        };
        Assert.Contains(
            "subtract",
            Assert.Throws<MipKitException>(() => Dataset(starter: true).Create<float>(totals)).Message
        );
    }

    private OutputDataset Dataset(
        string standard = "CMIP6",
        string version = "v20250101",
        string more = "{}",
        bool starter = false
    )
    {
        more = starter
            ? """{"experiment": "AMIP", "institution": "Example", "source": "PCMDI-test 1.0 (1989): toy"}"""
            : more;
        Dictionary<string, string> attributes = SampleAttributes.For(standard).With(more).ForLibrary();
        return new(standard, attributes)
        {
            OutputFolder = Scratch["out"],
            Version = version,
            Tables = standard == "CMIP6" && !starter ? [SmallTables.Folder] : [],
        };
    }

    private string TwoMonths()
    {
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);
        writer.Append([280, 281, 282, 283], 15);
        writer.Append([284, 285, 286, 287], 45);
        return writer.Complete();
    }
}

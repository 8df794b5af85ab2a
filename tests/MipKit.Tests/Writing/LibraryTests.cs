using System.Diagnostics;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;
using MipKit.Writing;

namespace MipKit.Tests.Writing;

public sealed class LibraryTests : RewriteTest
{
    private static readonly Coordinate Months = Coordinate.Time("days since 2000-01-01", "360_day", [15, 45, 75]);
    private static readonly Coordinate NorthFirst = Coordinate.Latitude([45, -45]),
        WestFirst = Coordinate.Longitude([-90, 90]);
    private static readonly VariableDescription Temperature = new("Amon", "tas", "degC", Months, NorthFirst, WestFirst)
    {
        MissingValue = -999,
    };

    [Fact]
    public void Appended_steps_are_converted_reordered_and_pass_the_checks()
    {
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);
        writer.Append([1, 2, 3, 4]);
        writer.Append([5, 6, 7, 8, -999, float.NaN, 11, 12]);
        Assert.False(File.Exists(writer.Path));

        string path = writer.Complete();

        Assert.Equal(
            [277.15f, 276.15f, 275.15f, 274.15f, 281.15f, 280.15f, 279.15f, 278.15f, 285.15f, 284.15f, 1e20f, 1e20f],
            Numbers(path, "tas").Select(value => (float)value)
        );
        Assert.Equal([0, 30, 30, 60, 60, 90], Numbers(path, "time_bnds"));
        Assert.DoesNotContain(Checker.Check([path]).Files.Single().Findings, finding =>
            finding.Severity == Severity.Error
        );
    }

    [Fact]
    public void Several_threads_write_their_variables_at_once()
    {
        OutputDataset dataset = Dataset();
        (string Name, string Units, int Base)[] variables =
        [
            ("tas", "K", 250),
            ("ts", "K", 260),
            ("psl", "Pa", 100_000),
            ("ps", "Pa", 90_000),
            ("clt", "%", 10),
            ("prw", "kg m-2", 20),
        ];
        Coordinate time = Coordinate.Time("days since 2000-01-01", "360_day", Raw.Ramp(15, 30, 48));
        int[] Map(int first, int step) =>
            [.. Enumerable.Range(0, 180 * 360).Select(cell => first + ((cell + step) % 41))];

        string[] paths =
        [
            .. variables
                .AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(variables.Length)
                .Select(variable =>
                {
                    using VariableWriter<int> writer = dataset.Create<int>(
                        new(
                            "Amon",
                            variable.Name,
                            variable.Units,
                            time,
                            Coordinate.Latitude(Raw.Ramp(-89.5, 1, 180)),
                            Coordinate.Longitude(Raw.Ramp(0.5, 1, 360))
                        )
                    );
                    for (int step = 0; step < 48; step++)
                    {
                        writer.Append(Map(variable.Base, step));
                    }

                    return writer.Complete();
                }),
        ];

        Assert.All(variables.Zip(paths), each =>
            Assert.True(
                Numbers(each.Second, each.First.Name)
                    .SequenceEqual(
                        Enumerable
                            .Range(0, 48)
                            .SelectMany(step => Map(each.First.Base, step))
                            .Select(value => (double)value)
                    )
            )
        );
    }

    [Fact]
    public void A_writer_that_is_disposed_early_leaves_no_file()
    {
        using (VariableWriter<float> writer = Dataset().Create<float>(Temperature))
        {
            writer.Append([1, 2, 3, 4]);
            Assert.Contains("1 of 3 steps", Assert.Throws<InvalidOperationException>(writer.Complete).Message);
        }

        Assert.Empty(Scratch.Files("out"));
    }

    [Fact]
    public void A_child_process_that_outlives_the_writer_does_not_hold_its_file()
    {
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);
        using Process child = Process.Start(new ProcessStartInfo("cat") { RedirectStandardInput = true })!;
        writer.Append(new float[12]);

        Assert.Equal(12, Numbers(writer.Complete(), "tas").Length);
        child.StandardInput.Close();
    }

    [Fact]
    public void A_cancelled_writer_leaves_no_file()
    {
        using CancellationTokenSource source = new();
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature, source.Token);
        source.Cancel();

        Assert.Throws<OperationCanceledException>(() => writer.Append([1, 2, 3, 4]));
        Assert.Empty(Scratch.Files("out"));
    }

    [Fact]
    public void Part_of_a_step_is_refused_and_the_writer_goes_on()
    {
        using VariableWriter<float> writer = Dataset().Create<float>(Temperature);

        Assert.Throws<ArgumentException>(() => writer.Append([1, 2, 3]));
        Assert.Throws<ArgumentException>(() => writer.Append(new float[16]));
        writer.Append(new float[12]);
        Assert.Equal(273.15f, (float)Assert.Single(Numbers(writer.Complete(), "tas").Distinct()));
    }

    [Fact]
    public void An_undeclared_fill_value_is_refused_at_completion()
    {
        using VariableWriter<double> writer = Dataset().Create<double>(Temperature);
        writer.Append([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, -9999]);

        Assert.Contains("-9999", Assert.Throws<MipKitException>(writer.Complete).Message);
        Assert.Empty(Scratch.Files("out"));
    }

    [Fact]
    public void A_refusal_lists_every_problem()
    {
        string message = Assert
            .Throws<MipKitException>(() =>
                Dataset().Create<float>(new("Amon", "tas", "Pa", Months, Coordinate.Latitude([95, 0]), WestFirst))
            )
            .Message;

        Assert.All(["beyond the poles", "cannot be converted"], part => Assert.Contains(part, message));
    }

    [Fact]
    public void Model_levels_on_a_curvilinear_grid_take_their_surface_pressure_beside_the_field()
    {
        Coordinate levels = Coordinate.ModelLevels(
            "atmosphere_hybrid_sigma_pressure_coordinate",
            2,
            FormulaTerm.Profile("ap", "Pa", [12_500, 6_250], [0, 25_000, 0]),
            FormulaTerm.Profile("b", "1", [0.125, 0.75], [0, 0.25, 1]),
            FormulaTerm.Streamed("ps", "hPa")
        );
        using VariableWriter<double> writer = Dataset(SmallTables.Folder)
            .Create<double>(
                new("Amon", "cl", "1", Months, levels, Coordinate.Grid(2, 2, [0, 1, 10, 11], [0, 10, 1, 11]))
            );
        for (int step = 0; step < 3; step++)
        {
            writer.Append([0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.5]);
            writer.AppendTerm("ps", Raw.Ramp(1000 + (4 * step), 1, 4));
        }

        string path = writer.Complete();

        Assert.Equal([50, 50, 50, 50, 25, 25, 25, 25], Numbers(path, "cl")[^8..]);
        Assert.Equal([6_250, 12_500], Numbers(path, "ap"));
        Assert.Equal(Raw.Ramp(100_000, 100, 12), Numbers(path, "ps"));
        Scratch.MipKit(["check", path, .. Small("CMIP6")]).Exits(0);
    }

    [Fact]
    public void Text_axes_sites_and_mapped_grids_are_described()
    {
        OutputDataset dataset = Dataset(SmallTables.Folder);
        NcHeader Write(VariableDescription variable, int length)
        {
            using VariableWriter<double> writer = dataset.Create<double>(variable);
            writer.Append(Raw.Ramp(280, 1, length));
            return HeaderOf(writer.Complete());
        }

        const string noMap = """{"attributes": {"grid": "no map", "nominal_resolution": "250 km"}}""";
        Coordinate basins = Coordinate.Labels(
                "basin",
                ["atlantic_arctic_ocean", "indian_pacific_ocean", "global_ocean"]
            ),
            instants = Coordinate.Time("minutes since 2000-01-01", "noleap", [30, 60]);
        Coordinate mapped = Coordinate
            .Grid(2, 2, [80, 80, 80, 80], [315, 45, 225, 135])
            .WithMapping(
                "polar_stereographic",
                new Dictionary<string, double[]> { ["latitude_of_projection_origin"] = [90] },
                "km",
                [-800, 800],
                [-800, 800]
            );

        Assert.Equal(
            "hfbasin(time, basin, lat)",
            Write(new("Omon", "hfbasin", "W", Months, NorthFirst, basins) { Settings = noMap }, 18)
                .Variable("hfbasin")!
                .ToString()
        );
        Assert.Equal(
            "tas(time, site)",
            Write(new("CFsubhr", "tas", "K", instants, Coordinate.Cells([1, 2, 3], [4, 5, 6])) { Settings = noMap }, 6)
                .Variable("tas")!
                .ToString()
        );
        Assert.Equal(
            "polar_stereographic",
            Write(new("Amon", "tas", "K", Months, mapped), 12).Variable("tas")!.Attributes.Text("grid_mapping")
        );
    }

    private OutputDataset Dataset(params string[] tables) =>
        new(
            "CMIP6",
            SampleAttributes
                .For("CMIP6")
                .With(
                    tables.Length > 0
                        ? "{}"
                        : """{"experiment": "AMIP", "institution": "Example", "source": "PCMDI-test 1.0 (1989): toy"}"""
                )
                .ForLibrary()
        )
        {
            OutputFolder = Scratch["out"],
            Tables = tables,
        };
}

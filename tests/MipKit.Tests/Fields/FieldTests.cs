using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Operations;

namespace MipKit.Tests.Fields;

public sealed class FieldTests
{
    private static readonly Period Day = Period.Of(CfDate.Day);

    [Fact]
    public void A_field_knows_who_gave_each_fact()
    {
        Field bare = Series(
            0,
            [1, 2],
            new() { { "standard_name", "surface_upward_latent_heat_flux" }, { "units", "W m-2" } }
        );
        Field stated = Series(
            0,
            [1, 2],
            new() { { "positive", "Down" }, { "units", "W m-2" } },
            new() { Units = "mW m-2", Calendar = "365 days" }
        );

        Assert.Equal(
            [new("W m-2", Basis.Input), new("up", Basis.Assumed), new("standard", Basis.Assumed)],
            Facts(bare)
        );
        Assert.Equal(
            [new("mW m-2", Basis.Recipe), new("down", Basis.Input), new("noleap", Basis.Recipe)],
            Facts(stated)
        );
        static Known<string>[] Facts(Field field) => [field.Units, field.Positive, field.Time.Earliest.CalendarName];
    }

    [Fact]
    public void Only_the_lenient_reader_takes_a_coordinate_that_is_not_declared()
    {
        MemoryDataset dataset = new("sites");
        NcDimension cell = dataset.Dimension("cell", 2);
        dataset.Add("lat", NcType.Double, [cell], [], [0, 1]);
        dataset.Add("lon", NcType.Double, [cell], [], [0, 1]);
        NcVariable variable = dataset.Add("v", NcType.Double, [cell], [], [5, 6]);

        Assert.Equal(GridKind.Unstructured, FieldReader.Read(dataset, variable, Policy.Lenient).Domain.Grid.Kind);
        Assert.Null(FieldReader.Read(dataset, variable, Policy.Strict).Domain.Grid.Latitude);
    }

    [Fact]
    public void Operations_compose_and_keep_each_step_with_its_values()
    {
        // Running totals at two places. The later file comes first and is in metres, and day 2 is absent.
        Field early = Series(0, [1, 10, 3, 30]);
        Field late = ConvertUnits.Apply(Series(3, [0.25, 0.5, 0.5, 1]), new(1000), "mm");
        Field sorted = SortSteps.Apply(Join.Apply([late, early]), new());
        Field padded = Pad.Apply(sorted, [new(After: 1, Missing: 1)], Day, new());
        Field amounts = new Deaccumulate([], _ => false, (_, _, _) => { }).Apply(padded, new());
        Field rates = ScaleSteps.Apply(amounts, step => 1.0 / step.Start.Date.Day);

        Assert.Equal([2, 3, 4, 5], rates.Steps.Select(step => step.Start.Date.Day));
        Assert.Equal([10, 1, double.NaN, double.NaN, double.NaN, double.NaN, 100, 50], Values(rates, 1, 0));
        Assert.Equal([10, double.NaN, double.NaN, 100], Values(SelectIndex.Apply(rates, "x", 1)));
    }

    [Theory]
    [InlineData("Mean", 3, 15)]
    [InlineData("Sum", 12, 60)]
    [InlineData("Minimum", 1, 10)]
    [InlineData("Maximum", 6, 20)]
    public void An_average_judges_each_cell_by_its_own_coverage(string statistic, double whole, double half)
    {
        const double No = double.NaN;
        Field quarters = Series(0, [1, 10, 2, No, 3, No, 6, 20, 7, No], stepInDays: 0.25);

        Field days = Average.Apply(quarters, Day, Enum.Parse<Statistic>(statistic), leastCoverage: 0.5, new());

        Assert.Equal([whole, half, No, No], Values(days, 0, 1));
    }

    private static Field Series(
        double firstDay,
        double[] values,
        NcAttributes attributes = null,
        Statements stated = null,
        double stepInDays = 1
    )
    {
        MemoryDataset dataset = new($"from day {firstDay}");
        int count = values.Length / 2;
        NcDimension time = dataset.Dimension("time", count);
        double[] edges = [.. Enumerable.Range(0, count + 1).Select(edge => firstDay + (edge * stepInDays))];
        dataset.Add(
            "time",
            NcType.Double,
            [time],
            new() { { "units", "days since 2000-01-01" }, { "bounds", "edges" } },
            edges[..^1]
        );
        dataset.Add("edges", NcType.Double, [dataset.Dimension("edge", count + 1)], [], edges);
        NcVariable variable = dataset.Add(
            "v",
            NcType.Double,
            [time, dataset.Dimension("x", 2)],
            attributes ?? [],
            values
        );
        return FieldReader.Read(dataset, variable, Policy.Lenient, stated);
    }

    private static double[] Values(Field field, params int[] places)
    {
        Box box = new(field.Steps, places.Length == 0 ? [] : [new("x", places)]);
        double[] values = new double[box.Steps.Count * box.StepLength];
        using SourcePool sources = SourcePool.InMemory();
        new ValueReader(sources, new(1, [])).ReadInto(field.Values, box, values);
        return values;
    }
}

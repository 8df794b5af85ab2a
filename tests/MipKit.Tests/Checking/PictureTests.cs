using MipKit.Cf;
using MipKit.Checking;
using MipKit.Checking.Data;
using MipKit.Cli.Checking.Reports.Figures;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Tests.Checking;

public sealed class PictureTests
{
    private const double Fill = 1e20;

    [Theory]
    [InlineData("curvilinear", 24)]
    [InlineData("curvilinear", 400)]
    [InlineData("unstructured", 200)]
    [InlineData("unstructured", 20_000)]
    public void A_complete_global_field_has_no_grey_and_no_blank_pixel(string grid, int size)
    {
        Raster map = Take(grid == "curvilinear" ? WithDisplacedPole(size) : OnSpiral(size)).Map;

        Assert.Equal(0, map.Shades.Count(shade => shade is Raster.Missing or Raster.Outside));

        // The field is the latitude plus 200, so each pixel tells how far away its cell is.
        double spacing = grid == "curvilinear" ? 360.0 / size : Math.Sqrt(41_253.0 / size);
        Assert.All(map.Shades.Index().Where(pixel => pixel.Index % 7 == 0), pixel =>
        {
            double latitude = map.Y.Centre(map.Y.Pixels - 1 - (pixel.Index / map.X.Pixels));
            double value = double.Lerp(map.Least, map.Most, (pixel.Item - Raster.FirstShade) / 253.0);
            Assert.Equal(latitude, value - 200, spacing + 1.5);
        });
    }

    [Fact]
    public void Only_missing_values_are_grey()
    {
        Raster map = Take(OnSpiral(2000).Map("tas", value => value > 230 ? Fill : value)).Map;

        foreach ((int row, byte[] shades) in map.Shades.Chunk(map.X.Pixels).Reverse().Index())
        {
            double latitude = map.Y.Centre(row);
            Assert.True(
                Math.Abs(latitude - 30) < 5 || shades.All(shade => (shade == Raster.Missing) == (latitude > 30))
            );
        }
    }

    [Theory]
    [InlineData(90, 31, "time step")]
    [InlineData(2000, 100, "month")]
    [InlineData(2000, 1217, "month")]
    public void Splitting_a_file_does_not_change_its_series(int days, int split, string period)
    {
        static Picture Days(int first, int end) =>
            Take(
                Sound
                    .Cmip6()
                    .Cells("time", Sound.Edges(first, 1, end - first))
                    .With(file =>
                        file["tas"].Value = index =>
                            280 + (10 * Math.Sin((first + (index / 72)) / 58.0)) + (index % 72 / 12)
                    )
            );

        string whole = SeriesFigure.Of([Days(0, days)]);

        Assert.Equal(whole, SeriesFigure.Of([Days(0, split), Days(split, days)]));
        Assert.Contains($"the mean of each {period}, weighted by area", whole, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mean_is_weighted_by_area_and_leaves_out_what_is_missing()
    {
        // From 30 S to 30 N lies half of the globe, and from there to 90 S a quarter. The north is missing.
        Specimen regular = Sound.Cmip6();
        regular["tas"].Value = index =>
            (index % 72 / 12) switch
            {
                < 2 => 240,
                < 4 => 300,
                _ => Fill,
            };
        Assert.Equal(280, Take(regular).Series.Points[0].Sum, 1e-9);

        // The mean of the squared sine of latitude over a sphere is a third.
        Specimen curved = WithDisplacedPole(90).Map("tas", value => Math.Pow(double.SinPi((value - 200) / 180), 2));
        Assert.Equal(1.0 / 3, Take(curved).Series.Points[0].Sum, 2e-3);
    }

    [Theory]
    [InlineData(Fill)]
    [InlineData(0)]
    public void The_map_is_of_a_level_that_has_data_and_names_it(double firstLevel)
    {
        Raster map = Take(Sound.OnPressures().Put("ta", ..72, firstLevel)).Map;

        Assert.Equal("2000-01-16 12:00, plev = 50000 Pa", map.Caption);
        Assert.Equal((271, 296), (map.Least, map.Most));
    }

    [Fact]
    public void A_section_has_height_upwards_and_pressure_downwards_however_it_is_stored()
    {
        Specimen heights = Sound
            .OnHeights()
            .Cells("lon", 0, 360)
            .With(file => file["taz"].Dimensions = "time lon lat height");
        Raster byHeight = Take(heights).Map;
        Raster byPressure = Take(Sound.OnPressures().Cells("lon", 0, 360)).Map;

        Assert.Equal(("lat", "height (m)", true), (byHeight.X.Name, byHeight.Y.Name, byHeight.Y.To > byHeight.Y.From));
        Assert.Equal(("plev (Pa)", false), (byPressure.Y.Name, byPressure.Y.To > byPressure.Y.From));
    }

    [Fact]
    public void One_step_is_told_in_words_and_close_values_get_more_digits()
    {
        string series = SeriesFigure.Of([Take(Sound.Cmip6().Cells("time", 0, 31))]);

        Assert.Contains(
            "has one time step, 2000-01-16 12:00. Its values run from 270 to 295.",
            series,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("<svg", series, StringComparison.Ordinal);
        Assert.Equal(["247.4012", "247.4039"], Scale.Labels(247.4012, 247.4039).Select(label => label[..8]));
    }

    [Fact]
    public void Every_span_of_time_has_a_few_dates_and_every_range_two_numbers()
    {
        CfDate start = CfDate.Of(CfCalendar.Parse("noleap"), 1850) + (15 * CfDate.Day);
        for (double hours = 1; hours < 1e7; hours *= 1.07)
        {
            Scale dates = Scale.OfDates(start, start + (long)(hours * 60 * CfDate.Minute));
            Assert.True(dates.Ticks.Count is >= 2 and <= 7, $"{hours} hours have {dates.Ticks.Count} ticks.");
            Assert.All(dates.Ticks, tick => Assert.Matches(@"^(\d{4}(-\d\d){0,2} ?)?(\d\d:\d\d)?$", tick.Label));
            Assert.InRange(Scale.OfNumbers(201, 201 + hours, 3).Ticks.Count, 2, 7);
        }
    }

    private static Picture Take(Specimen specimen)
    {
        using Scratch here = new();
        FileChecker checker = new(new() { Data = true }, new TableLocator([Sound.Tables])) { TakesPictures = true };
        return checker.Check(new(specimen.WriteTo(here), specimen.Name)).Picture;
    }

    /// <summary>A global grid of square cells, whose poles are tilted by 30 degrees.</summary>
    private static Specimen WithDisplacedPole(int columns)
    {
        (double Latitude, double Longitude) Place(int cell)
        {
            (int row, int column) = Math.DivRem(cell, columns);
            (double z, double ring) = double.SinCosPi(((row + 0.5) * 2 / columns) - 0.5);
            (double y, double x) = double.SinCosPi((column + 0.5) * 2 / columns);
            (double sine, double cosine) = double.SinCosPi(1.0 / 6);
            return (
                180 * double.AsinPi((z * cosine) + (ring * x * sine)),
                180 + (180 * double.Atan2Pi(ring * y, (ring * x * cosine) - (z * sine)))
            );
        }

        return Placed(Sound.Cmip6().Dimension("j", columns / 2).Dimension("i", columns), "j i", Place);
    }

    /// <summary>Cells that cover the globe evenly, and in no rows.</summary>
    private static Specimen OnSpiral(int cells) =>
        Placed(Sound.Cmip6().Dimension("cell", cells), "cell", cell =>
            (180 * double.AsinPi((((2.0 * cell) + 1) / cells) - 1), cell * 137.50776405 % 360)
        );

    private static Specimen Placed(
        Specimen file,
        string dimensions,
        Func<int, (double Latitude, double Longitude)> place
    ) =>
        file.Cells("time", 0, 31)
            .Unbound("lat")
            .Unbound("lon")
            .Add(
                "lat",
                NcType.Double,
                dimensions,
                cell => place(cell).Latitude,
                "standard_name=latitude",
                "units=degrees_north"
            )
            .Add(
                "lon",
                NcType.Double,
                dimensions,
                cell => place(cell).Longitude,
                "standard_name=longitude",
                "units=degrees_east"
            )
            .Set("tas:coordinates", "height lat lon")
            .With(_ =>
                (file["tas"].Dimensions, file["tas"].Value) = ("time " + dimensions, cell => 200 + place(cell).Latitude)
            );
}

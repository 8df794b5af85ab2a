using MipKit.Cf;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Cf;

public sealed class NominalResolutionTests
{
    [Theory]
    [InlineData(0.25, "25 km")]
    [InlineData(0.5, "50 km")]
    [InlineData(1, "100 km")]
    [InlineData(2.5, "250 km")]
    [InlineData(5, "500 km")]
    public void A_global_grid_agrees_with_the_closed_form_of_Appendix_2(double degrees, string label)
    {
        double mean = Global(degrees),
            closedForm = 6371 * double.DegreesToRadians(degrees) / 2 * (1 + (Math.PI / 2));

        Assert.Equal(1, mean / closedForm, 1e-3);
        Assert.Equal(label, NominalResolution.Label(mean));
    }

    [Fact]
    public void Half_a_degree_is_71_5_km() => Assert.Equal(71.5, Global(0.5), 0.05);

    [Fact]
    public void Cells_given_by_their_vertices_agree_with_the_same_cells_given_by_axes()
    {
        var cells = (from south in Raw.Ramp(-90, 2, 90) from west in Raw.Ramp(0, 2, 180) select (south, west)).ToList();

        double mean = NominalResolution.OfCells(
            [.. cells.SelectMany(cell => new[] { cell.south, cell.south, cell.south + 2, cell.south + 2 })],
            [.. cells.SelectMany(cell => new[] { cell.west, cell.west + 2, cell.west + 2, cell.west })],
            4
        );

        Assert.Equal(Global(2), mean, 0.05);
    }

    private static double Global(double step) =>
        NominalResolution.OfRectilinear(
            CellBounds.Halfway(Raw.Ramp((step / 2) - 90, step, (int)(180 / step))),
            CellBounds.Halfway(Raw.Ramp(step / 2, step, (int)(360 / step)))
        );
}

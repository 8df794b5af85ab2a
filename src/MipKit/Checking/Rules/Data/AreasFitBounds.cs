using MipKit.Cf;
using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class AreasFitBounds()
    : DataRule(
        "DAT032",
        "Cell areas are those of the file's own bounds",
        "The areas are compared with those that the bounds or vertices enclose on a sphere. A common factor is a wrong "
            + "unit or constant. A minority of cells may differ, as at coasts and at a grid's fold.",
        "Compute the areas again, in m2, or correct the bounds."
    )
{
    private const int MostCells = 20_000;

    // The Earth's radius differs between models by far less than the first. The second allows for curved edges.
    private const double FactorSlack = 1.08,
        CellSlack = 1.25;
    private const double MostMisfits = 1 / 3.0;
    private const double SquaredRadius = 1e6 * NominalResolution.EarthRadius * NominalResolution.EarthRadius;

    public override IReadOnlyList<Type> After => [typeof(BoundsFit), typeof(FieldUnits), typeof(FieldDimensions)];

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        if (file.Identity.Field!.StandardName != "cell_area")
        {
            return null;
        }

        if (
            scan.Damage.Count + scan.UndeclaredFills.Count > 0
            || file.IsFaulty(name)
            || Units.Conversion(file.Variable.Attributes.Text("units") ?? "", "m2") is not { } toSquareMetres
            || SolidAngles(file) is not { } solidAngle
        )
        {
            return Skip("The file has no sound areas and bounds to compare.");
        }

        double[] areas = file.Values(file.Variable);
        List<double> ratios = [];
        for (int cell = 0; cell < areas.Length; cell += 1 + (areas.Length / MostCells))
        {
            double ratio = toSquareMetres.Apply(areas[cell]) / (SquaredRadius * solidAngle(cell));
            if (ratio > 0 && double.IsFinite(ratio))
            {
                ratios.Add(ratio);
            }
        }

        if (ratios.Count == 0)
        {
            return Skip("No cell has both an area and vertices.");
        }

        ratios.Sort();
        double usual = ratios[ratios.Count / 2];
        int misfits = ratios.Count(ratio => ratio / usual is > CellSlack or < 1 / CellSlack);
        if (misfits > MostMisfits * ratios.Count)
        {
            return Breach(
                name,
                $"The areas in '{name}' do not follow the file's own bounds: "
                    + $"they are from {Roughly(ratios[0])} to {Roughly(ratios[^1])} times those that the bounds "
                    + "enclose."
            );
        }

        string factor = usual < 1 ? $"1/{Roughly(1 / usual)} of" : $"{Roughly(usual)} times";
        return usual is > FactorSlack or < 1 / FactorSlack
            ? Breach(name, $"The areas in '{name}' are {factor} those that the file's own bounds enclose.")
            : null;
    }

    /// <summary>Each cell's solid angle, by its index in the field. Null without bounds that fit the field.</summary>
    private static Func<int, double>? SolidAngles(CheckedFile file)
    {
        if (
            file.Layout is not { Latitude: { } latitude, Longitude: { } longitude }
            || (file.BoundsOf(latitude), file.BoundsOf(longitude)) is not ({ } northBounds, { } eastBounds)
            || file.IsFaulty(northBounds.Name)
            || file.IsFaulty(eastBounds.Name)
            || !file.Variable.Dimensions.SequenceEqual(latitude.Dimensions.Union(longitude.Dimensions))
        )
        {
            return null;
        }

        (double[] north, double[] east) = (file.Values(northBounds), file.Values(eastBounds));
        if (!file.Layout.IsIrregular)
        {
            int columns = (int)longitude.Length;
            return cell => Box(north.AsSpan(cell / columns * 2, 2), east.AsSpan(cell % columns * 2, 2));
        }

        int corners = (int)northBounds.Shape[^1];
        return corners < 3 || north.Length != east.Length || latitude.Length != file.Variable.Length
            ? null
            : cell =>
                SpherePolygon.SolidAngle(north.AsSpan(cell * corners, corners), east.AsSpan(cell * corners, corners));
    }

    private static double Box(ReadOnlySpan<double> north, ReadOnlySpan<double> east)
    {
        double width = Math.Abs(east[1] - east[0]);
        return Math.Abs(double.SinPi(north[1] / 180) - double.SinPi(north[0] / 180))
            * double.DegreesToRadians(width is > 180 and < 360 ? 360 - width : width);
    }
}

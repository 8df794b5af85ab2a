using MipKit.Cf;
using MipKit.Checking;
using MipKit.NetCdf;

namespace MipKit.Fixing;

/// <summary>Gives a file the coordinates of another of its dataset, where they differ by rounding alone.</summary>
internal static class RoundedCoordinates
{
    /// <summary>Changes nothing if any value differs by more. The check that asked for it saw only a sample.</summary>
    public static void Take(CheckedFile file, IDataset other, Draft draft)
    {
        List<(NcVariable Variable, double[] Values)> taken = [];
        foreach (NcVariable coordinate in TraitReader.GridCoordinates(file))
        {
            double rounding = AxisTraits
                .Of(coordinate.Name, CoordinateKind.None, file.Values(coordinate), coordinate.IsCoordinateVariable)
                .Rounding;
            if (Near(file, coordinate, other, rounding) is not { } values)
            {
                return;
            }

            taken.Add((coordinate, values));
            if (file.BoundsOf(coordinate) is { } bounds && Near(file, bounds, other, rounding) is { } edges)
            {
                taken.Add((bounds, edges));
            }
        }

        foreach ((NcVariable variable, double[] values) in taken)
        {
            if (!values.SequenceEqual(file.Identity.Dataset.ReadNumbers(variable)))
            {
                draft.Revalue(variable, values);
            }
        }
    }

    /// <summary>The other file's stored numbers for a variable; null unless each is near the file's own.</summary>
    private static double[]? Near(CheckedFile file, NcVariable variable, IDataset other, double rounding)
    {
        if (
            other.Header.Variable(variable.Name) is not { } theirs
            || !theirs.Type.IsNumeric()
            || !theirs.Shape.SequenceEqual(variable.Shape)
            || !ValueEncoding.Of(theirs).Packing.IsIdentity
            || !ValueEncoding.Of(variable).Packing.IsIdentity
        )
        {
            return null;
        }

        double[] values = other.ReadNumbers(theirs);
        bool IsNear((double First, double Second) pair) =>
            ((float)pair.First).Equals((float)pair.Second) || Math.Abs(pair.First - pair.Second) <= rounding;
        return values.Zip(file.Identity.Dataset.ReadNumbers(variable)).All(IsNear) ? values : null;
    }
}

using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking;

/// <summary>Takes from a checked file what the rules on datasets compare.</summary>
internal static class TraitReader
{
    private const ulong FnvBasis = 14695981039346656037,
        FnvPrime = 1099511628211;

    public static FileTraits Read(CheckedFile file)
    {
        NcVariable? field = file.Identity.Variable;
        string? units = field is null || file.IsFaulty(field.Name + ":units") ? null : field.Attributes.Text("units");
        string? trackingId = file.Standard.Attributes.ContainsKey("tracking_id")
            ? file.Header.Attributes.Text("tracking_id")
            : null;
        return new(
            file.Name.Series,
            file.Bytes,
            trackingId,
            units,
            field is null || file.IsFaulty(field.Name) ? null : Grid(file, field),
            Time(file)
        );
    }

    // Coordinates are compared as floats, since the last digits of a double may differ between runs of one program.
    private static string? Grid(CheckedFile file, NcVariable field)
    {
        IReadOnlyList<NcDimension> time = file.Identity.TimeVariable?.Dimensions ?? [];
        ulong digest = FnvBasis;
        IEnumerable<NcVariable> axes = file
            .Layout.Numeric.Select(each => each.Variable)
            .Append(file.Layout.Latitude)
            .Append(file.Layout.Longitude)
            .OfType<NcVariable>()
            .Distinct();
        foreach (NcVariable axis in axes)
        {
            if (file.IsFaulty(axis.Name))
            {
                return null;
            }

            foreach (double value in axis.Dimensions.Any(time.Contains) ? [] : file.Values(axis))
            {
                digest = unchecked(
                    (digest ^ BitConverter.SingleToUInt32Bits(double.IsNaN(value) ? 0 : (float)value + 0f)) * FnvPrime
                );
            }
        }

        string shape = field.Dimensions.Except(time).Select(each => $"{each.Name} = {each.Length}").Listed();
        return $"{shape}; coordinates {digest >> 32:x8}";
    }

    private static Coverage? Time(CheckedFile file)
    {
        if (file.Identity.Time is not { Stamps: [var first, ..] stamps } time)
        {
            return null;
        }

        DateList? bounds = file.IsFaulty(file.Identity.TimeVariable!.Name + ":bounds") ? null : time.Bounds;
        CfDate Middle(int index) =>
            bounds is null || time.IsClimatology
                ? stamps[index]
                : CfDate.Midpoint(bounds[2 * index], bounds[(2 * index) + 1]);
        Period step = file.Frequency is not { } frequency
            ? default
            : frequency.Step ?? (stamps.Count > 1 && stamps[1] > first ? Period.Of(stamps[1] - first) : default);
        return new(
            time.Units.Calendar.Name,
            $"{(time.Units.Unit.ToString() is ['1', ' ', .. var unit] ? unit + "s" : time.Units.Unit)} "
                + $"since {time.Units.Epoch}",
            Middle(0).Milliseconds,
            Middle(stamps.Count - 1).Milliseconds,
            (bounds ?? stamps)[0].Milliseconds,
            (bounds ?? stamps)[^1].Milliseconds,
            step.Months,
            step.Milliseconds,
            time.IsClimatology
        );
    }
}

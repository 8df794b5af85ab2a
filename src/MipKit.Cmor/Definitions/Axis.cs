using System.Text;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Definitions;

/// <summary>What <c>cmor_axis</c> was told.</summary>
/// <param name="Length">Zero for a time axis whose steps come with the values.</param>
internal sealed record Axis(AxisEntry Entry, string? Units, int Length)
{
    public double[]? Values { get; private init; }

    /// <summary>Two for each value.</summary>
    public double[]? Bounds { get; private init; }

    public string[]? Labels { get; private init; }

    /// <summary>The spacing of the samples behind each value, for the variable's cell methods.</summary>
    public string? Interval { get; init; }

    /// <summary>Those that the program adds to the coordinate.</summary>
    public NcAttributes Attributes { get; } = [];

    public string Name => Entry.OutName;

    public bool IsTime => Entry is { Kind: CoordinateKind.Time, IsScalar: false };

    /// <summary>It is the one time at which a forecast starts.</summary>
    public bool IsForecastStart => Entry.Properties["forecast"] == "reftime" && Entry.IsScalar;

    /// <param name="hasPairs">The bounds are two for each value, and not the edges between them.</param>
    public Axis WithNumbers(CallerArray values, CallerArray bounds, bool hasPairs)
    {
        if (values.IsAbsent)
        {
            return IsTime || (Length > 0 && (Entry.IsIndex || Entry.Type == NcType.Int))
                ? this
                : throw new MipKitException($"The axis '{Entry}' has no values. Give them in coord_vals.");
        }

        if (Length < 1)
        {
            throw new MipKitException($"The axis '{Entry}' has the length {Length}. Give it at least one value.");
        }

        double[]? edges = bounds.IsAbsent
            ? null
            : bounds.First(hasPairs ? 2L * Length : Length + 1, $"cell_bounds of '{Entry}'");
        double[] numbers = values.First(Length, $"coord_vals of '{Entry}'");
        return this with
        {
            Values = Entry.IsScalar && values.Type == 'f' ? Array.ConvertAll(numbers, AsWritten) : numbers,
            Bounds = edges is null ? null : CellBounds.AsPairs(edges, Length),
        };
    }

    /// <param name="width">The bytes of each label, which may end with a zero or with blanks.</param>
    public unsafe Axis WithLabels(nint text, int width)
    {
        string Label(int index)
        {
            ReadOnlySpan<byte> row = new((byte*)text + ((long)index * width), width);
            return Encoding.UTF8.GetString(row.IndexOf((byte)0) is >= 0 and int end ? row[..end] : row).Trim();
        }

        return text == 0 || width < 1 || Length < 1
            ? throw new MipKitException($"The axis '{Entry}' has no labels. Give them, with their number and width.")
            : this with
            {
                Labels = [.. Enumerable.Range(0, Length).Select(Label)],
            };
    }

    /// <summary>Refuses at once what could otherwise be found only at the first write.</summary>
    public void Verify(string calendarName)
    {
        if (Entry.Properties["forecast"] is not null && !(IsForecastStart && Length == 1))
        {
            throw new MipKitException(
                $"The forecast coordinate '{Entry}' is not supported. Give one reference time; lead times follow."
            );
        }

        if (!IsTime && !IsForecastStart)
        {
            return;
        }

        CfCalendar calendar = CfCalendar.Parse(calendarName)
            ?? throw new MipKitException(
                $"The calendar '{calendarName}' is not supported. Use one of: {CfCalendar.Names.Listed()}."
            );
        try
        {
            TimeUnits.Parse(Units ?? "", calendar);
        }
        catch (FormatException error)
        {
            throw new MipKitException(
                $"The units of '{Entry}' cannot be read: {error.Message}. Write them as 'days since 1850-01-01'.",
                error
            );
        }
    }

    // The float 0.1 is a little more than a table's limit of 0.1.
    private static double AsWritten(double single) =>
        ((float)single).ToString(CultureInfo.InvariantCulture).ToNumber() ?? single;
}

/// <summary>The axes of an array, slowest first, and the grid that some of them make.</summary>
internal sealed record Dimensions(IReadOnlyList<Axis> Axes, Grid? Grid)
{
    public Axis? Time => Axes.FirstOrDefault(axis => axis.IsTime);

    public IEnumerable<Axis> Space => Axes.Where(axis => !axis.IsTime && !axis.IsForecastStart);

    public long[] Shape(long steps) => [.. Axes.Select(axis => axis.IsTime ? steps : axis.Length)];
}

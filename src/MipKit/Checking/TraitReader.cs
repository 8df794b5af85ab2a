using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking;

/// <summary>Takes from a checked file what the rules on datasets compare.</summary>
internal static class TraitReader
{
    /// <summary>The attributes that a field shares with its cell measures, where a standard has them.</summary>
    private static readonly string[] RunAttributes =
    [
        "source_id",
        "model_id",
        "experiment_id",
        "driving_source_id",
        "driving_experiment_id",
        "domain_id",
        "region",
        "site_id",
        "grid_label",
    ];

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
        )
        {
            Measures = field is null ? null : Measures(file, field),
            Label = LabelledGrid.Of(file),
        };
    }

    /// <summary>The field's coordinates that do not vary in time.</summary>
    public static IEnumerable<NcVariable> GridCoordinates(CheckedFile file) =>
        file
            .Layout.Numeric.Select(each => each.Variable)
            .Append(file.Layout.Latitude)
            .Append(file.Layout.Longitude)
            .OfType<NcVariable>()
            .Distinct()
            .Where(coordinate => !coordinate.Dimensions.Intersect(file.Identity.TimeVariable?.Dimensions ?? []).Any());

    private static GridTraits? Grid(CheckedFile file, NcVariable field)
    {
        IReadOnlyList<NcDimension> time = file.Identity.TimeVariable?.Dimensions ?? [];
        (NcVariable? latitude, NcVariable? longitude) = (file.Layout.Latitude, file.Layout.Longitude);
        List<AxisTraits> axes = [];
        foreach (NcVariable coordinate in GridCoordinates(file))
        {
            if (file.IsFaulty(coordinate.Name))
            {
                return null;
            }

            CoordinateKind kind =
                coordinate == latitude ? CoordinateKind.Latitude
                : coordinate == longitude ? CoordinateKind.Longitude
                : CoordinateKind.None;
            axes.Add(AxisTraits.Of(coordinate.Name, kind, file.Values(coordinate), coordinate.IsCoordinateVariable));
        }

        IEnumerable<NcDimension> map =
            latitude is null || longitude is null ? [] : latitude.Dimensions.Union(longitude.Dimensions).Except(time);
        return new(
            field.Dimensions.Except(time).Select(each => $"{each.Name} = {each.Length}").Listed(),
            axes,
            [.. map.Select(each => each.Length)]
        );
    }

    private static MeasureTraits? Measures(CheckedFile file, NcVariable field)
    {
        string named = string.Join(
            ' ',
            CoordinateKinds
                .Pairs(field.Attributes.Text("cell_measures"))
                .Select(pair => pair.Variable)
                .Where(name => file.Header.Resolve(name, field) is null)
        );
        bool isMeasure = field.Attributes.Text("standard_name") is "cell_area" or "ocean_volume";
        return named.Length > 0 || isMeasure
            ? new(string.Join('/', RunAttributes.Select(file.Header.Attributes.Text)), field.Name, named)
            : null;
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

using nietras.SeparatedValues;

namespace MipKit.Standards;

/// <summary>Evenly spaced cell centres.</summary>
internal sealed record EvenAxis(double First, double Step, long Count);

/// <summary>A region's published grid, as CORDEX's table of domains gives it.</summary>
/// <param name="Pole">Of a rotated grid; null for a regular one.</param>
internal sealed record DomainGrid(EvenAxis X, EvenAxis Y, (double Longitude, double Latitude)? Pole)
{
    /// <summary>Null where the table lacks the domain.</summary>
    /// <exception cref="SetupException">The file is no such table.</exception>
    public static DomainGrid? Read(string path, string domain)
    {
        try
        {
            using SepReader rows = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
            foreach (SepReader.Row row in rows)
            {
                if (row["domain_id"].ToString() != domain)
                {
                    continue;
                }

                double? poleLongitude = row["grid_north_pole_longitude"].TryParse<double>();
                double? poleLatitude = row["grid_north_pole_latitude"].TryParse<double>();
                return new(
                    AxisOf(row, "longitude"),
                    AxisOf(row, "latitude"),
                    poleLongitude is { } east && poleLatitude is { } north ? (east, north) : null
                );
            }

            return null;
        }
        catch (Exception error) when (error is InvalidDataException or KeyNotFoundException or FormatException)
        {
            throw new SetupException(
                $"{path}: the table of domains cannot be read: {error.Message} Install the tables again.",
                error
            );
        }
    }

    private static EvenAxis AxisOf(SepReader.Row row, string name) =>
        new(
            row[$"lower_left_{name}"].Parse<double>(),
            row[$"grid_spacing_{name}"].Parse<double>(),
            (long)row[$"n_{name}"].Parse<double>()
        );
}

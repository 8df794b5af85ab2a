using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Inputs.Stations;

/// <summary>One row of a station table. Its value is NaN where missing.</summary>
internal readonly record struct Reading(
    string Path,
    int Line,
    string Site,
    LocalTime Time,
    LocalTime? End,
    double Value,
    double Latitude,
    double Longitude
)
{
    /// <summary>It is no line of a table, but an element of a netCDF variable.</summary>
    public bool IsOfNetCdf { get; init; }

    public string Place => $"{Path}, {(IsOfNetCdf ? "index" : "line")} {Line}";
}

/// <summary>One column of a station table, with its rows' times and sites. Its rows are computed on demand.</summary>
internal sealed record StationColumn(
    string Name,
    string? Units,
    StampPosition? Position,
    IReadOnlyList<Reading> Readings
)
{
    /// <summary>What a netCDF variable says of its values.</summary>
    public NcAttributes Attributes { get; init; } = [];

    /// <summary>Some date is written so that the day or the month may come first.</summary>
    public bool HasOpenDates { get; init; }

    public bool HasCountedDates { get; init; }
}

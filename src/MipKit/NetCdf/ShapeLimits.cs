namespace MipKit.NetCdf;

/// <summary>A small file can claim any shape, and coordinates are read whole, so the shape is judged first.</summary>
internal static class ShapeLimits
{
    public const int LongestDimension = 200_000_000,
        MostSteps = 10_000_000;

    /// <summary>Null when the header is within the limits.</summary>
    public static NetCdfException? Breach(NcHeader header, string path)
    {
        string? reason =
            header.Dimensions.Find(dimension => dimension.Length > LongestDimension) is { } huge
                ? $"the dimension '{huge.Name}' has the length {huge.Length}; the limit is {LongestDimension}."
            : header.Variables.Find(IsOverlongTime) is { } time
                ? $"'{time.Name}' has {time.Length} time steps; the limit is {MostSteps}."
            : null;
        return reason is null
            ? null
            : new(path, FileFault.TooLarge, reason + " Split the file, or if it is damaged, make it again.");
    }

    private static bool IsOverlongTime(NcVariable variable) =>
        variable is { Dimensions: [{ Length: > MostSteps }] }
        && (
            variable.BaseName.Equals("time", StringComparison.OrdinalIgnoreCase)
            || variable.Attributes.Text("units")?.Contains(" since ", StringComparison.OrdinalIgnoreCase) == true
        );
}

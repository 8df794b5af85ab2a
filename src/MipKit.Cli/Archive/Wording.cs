namespace MipKit.Cli.Archive;

internal static class Wording
{
    private static readonly string[] SizeUnits = ["kB", "MB", "GB", "TB", "PB", "EB"];

    public static string Size(long bytes) =>
        bytes < 1000
            ? $"{bytes} B"
            : SizeUnits
                .Select((unit, power) => (Number: bytes / Math.Pow(1000, power + 1), Unit: unit))
                .Where(size => size.Number < 999.95)
                .Select(size => $"{size.Number:0.0} {size.Unit}")
                .First();
}

namespace MipKit.Support;

/// <summary>A copy of raw steps, which one run has set aside for the next.</summary>
internal static class CarriedFile
{
    public const string Extension = ".carried";

    public static bool IsAt(string path) => path.EndsWith(Extension, StringComparison.Ordinal);
}

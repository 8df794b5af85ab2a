using System.Runtime.InteropServices;

namespace MipKit.Support;

/// <summary>
/// Puts this thread into the C locale until it is disposed. A program that calls MipKit may have chosen one with a
/// decimal comma, in which C libraries misread 273.15.
/// </summary>
internal readonly ref partial struct PlainLocale
{
    // Whatever the mask leaves out is taken from the C locale.
    private static readonly nint Plain = newlocale(0, "C", 0);

    private readonly nint former;

    private PlainLocale(nint former) => this.former = former;

    public static PlainLocale Enter() => new(uselocale(Plain));

    public void Dispose() => uselocale(former);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial nint newlocale(int mask, string name, nint basis);

    [LibraryImport("libc")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial nint uselocale(nint locale);
}

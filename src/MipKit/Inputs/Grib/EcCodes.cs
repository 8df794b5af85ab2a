using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>
/// ecCodes' functions, for <see cref="GribHandle"/>. Each that gives an int gives 0 or an error code.
/// </summary>
internal static unsafe partial class EcCodes
{
    private const string Library = NativeLibraries.EcCodes;
    private const int ErrorLevel = 2;
    private const int FatalLevel = 3;

    private static bool isInitialised;

    [ThreadStatic]
    private static string? complaint;

    /// <summary>Held while ecCodes may read its definitions, since not every build of it is made for threads.</summary>
    public static Lock Gate { get; } = new();

    /// <summary>Call it inside the <see cref="Gate"/>.</summary>
    /// <exception cref="SetupException">The library is not installed.</exception>
    public static void Initialise()
    {
        complaint = null;
        if (isInitialised)
        {
            return;
        }

        // A library that was moved after it was built no longer knows where its definitions are.
        string library = NativeLibraries.Load(Library).Path;
        string definitions = Path.Combine(
            Path.GetDirectoryName(library) ?? "",
            "..",
            "share",
            "eccodes",
            "definitions"
        );
        if (Path.IsPathRooted(definitions) && Directory.Exists(definitions))
        {
            Posix.SetDefaultVariable("ECCODES_DEFINITION_PATH", Path.GetFullPath(definitions));
        }

        codes_context_set_logging_proc(codes_context_get_default(), &Log);
        isInitialised = true;
    }

    /// <summary>The first error that ecCodes logged on this thread, else the text of its code.</summary>
    public static string Explain(int status) =>
        complaint ?? Marshal.PtrToStringUTF8(codes_get_error_message(status)) ?? $"error {status}";

    [LibraryImport(Library)]
    public static partial nint codes_handle_new_from_message(nint context, byte* message, nuint length);

    [LibraryImport(Library)]
    public static partial int codes_handle_delete(nint handle);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_is_defined(nint handle, string key);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_get_long(nint handle, string key, out long value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_get_double(nint handle, string key, out double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_set_double(nint handle, string key, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_get_string(nint handle, string key, byte* text, ref nuint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_get_size(nint handle, string key, out nuint count);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int codes_get_double_array(nint handle, string key, Span<double> values, ref nuint count);

    [LibraryImport(Library)]
    public static partial int codes_get_gaussian_latitudes(long rowsToPole, Span<double> latitudes);

    [LibraryImport(Library)]
    private static partial nint codes_context_get_default();

    [LibraryImport(Library)]
    private static partial void codes_context_set_logging_proc(
        nint context,
        delegate* unmanaged<nint, int, nint, void> log
    );

    [LibraryImport(Library)]
    private static partial nint codes_get_error_message(int status);

    [UnmanagedCallersOnly]
    private static void Log(nint context, int level, nint message)
    {
        if (level is ErrorLevel or FatalLevel)
        {
            complaint ??= Marshal.PtrToStringUTF8(message)?.Squeezed();
        }
    }
}

using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>
/// The one door to UDUNITS-2, which is not thread-safe. Its database is read on first use, and kept for the process.
/// </summary>
internal static partial class Udunits
{
    private const string Library = NativeLibraries.Udunits;
    private const int Utf8 = 2;
    private const int LongestUnit = 256;
    private static readonly Lock Gate = new();
    private static readonly Lazy<nint> UnitSystem = new(ReadDatabase);

    public static string Location => NativeLibraries.Load(Library).Path;

    public static bool Parses(string unit)
    {
        lock (Gate)
        {
            nint parsed = Parse(unit);
            ut_free(parsed);
            return parsed != 0;
        }
    }

    /// <summary>Converts each value; null when a unit is unknown or the two do not convert.</summary>
    public static double[]? Convert(string from, string to, params double[] values)
    {
        lock (Gate)
        {
            nint source = Parse(from);
            nint target = Parse(to);
            nint converter = source != 0 && target != 0 ? ut_get_converter(source, target) : 0;
            double[]? converted =
                converter == 0 ? null : [.. values.Select(value => cv_convert_double(converter, value))];
            cv_free(converter);
            ut_free(source);
            ut_free(target);
            return converted;
        }
    }

    /// <summary>A root of a unit, written in base units; null when it is unknown or has no such root.</summary>
    public static string? Definition(string unit, int root)
    {
        const uint AsDefinition = 8;
        lock (Gate)
        {
            nint parsed = Parse(unit);
            nint rooted = parsed == 0 ? 0 : ut_root(parsed, root);
            using PlainLocale locale = PlainLocale.Enter();
            byte[] text = new byte[LongestUnit];
            int length = rooted == 0 ? -1 : ut_format(rooted, text, (nuint)text.Length, AsDefinition);
            ut_free(parsed);
            ut_free(rooted);
            return length > 0 && length < text.Length ? System.Text.Encoding.ASCII.GetString(text, 0, length) : null;
        }
    }

    private static nint Parse(string unit)
    {
        using PlainLocale locale = PlainLocale.Enter();
        nint system = UnitSystem.Value;

        // Its scanner prints a line break on standard output, and a null would hide what follows it.
        string text = unit.Trim();
        return text.Length <= LongestUnit && !text.AsSpan().ContainsAny('\n', '\0') ? ut_parse(system, text, Utf8) : 0;
    }

    private static nint ReadDatabase()
    {
        (nint library, string path) = NativeLibraries.Load(Library);
        ut_set_error_message_handler(NativeLibrary.GetExport(library, "ut_ignore"));

        // A library that was moved after it was built no longer knows where its database is.
        string beside = Path.Combine(Path.GetDirectoryName(path) ?? "", "..", "share", "udunits", "udunits2.xml");
        nint system = ut_read_xml(
            Path.IsPathRooted(path) && UserData.Variable("UDUNITS2_XML_PATH") is null && File.Exists(beside)
                ? beside
                : null
        );
        return system != 0
            ? system
            : throw new SetupException(
                "UDUNITS-2 cannot read its database. Install it (on Debian: sudo apt-get install libudunits2-data), "
                    + "or set UDUNITS2_XML_PATH to udunits2.xml."
            );
    }

    [LibraryImport(Library)]
    private static partial nint ut_set_error_message_handler(nint handler);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint ut_read_xml(string? path);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint ut_parse(nint system, string text, int encoding);

    [LibraryImport(Library)]
    private static partial nint ut_get_converter(nint from, nint to);

    [LibraryImport(Library)]
    private static partial double cv_convert_double(nint converter, double value);

    [LibraryImport(Library)]
    private static partial void cv_free(nint converter);

    [LibraryImport(Library)]
    private static partial void ut_free(nint unit);

    [LibraryImport(Library)]
    private static partial nint ut_root(nint unit, int root);

    [LibraryImport(Library)]
    private static partial int ut_format(nint unit, [Out] byte[] text, nuint size, uint options);
}

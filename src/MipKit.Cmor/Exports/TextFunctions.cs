using System.Runtime.InteropServices;
using static MipKit.Cmor.Exports.CValues;

namespace MipKit.Cmor.Exports;

/// <summary>The functions of cmor.h for lists of words, such as a history.</summary>
internal static unsafe class TextFunctions
{
    /// <summary>1 if the text has the words, whole; else 0.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cmor_stringinstring")]
    public static int HasWords(byte* text, byte* words) => Has(Optional(text), Optional(words)) ? 1 : 0;

    /// <summary>Adds the words to the text, unless it has them.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cmor_cat_unique_string")]
    public static void AddWords(byte* text, byte* words)
    {
        if (!Has(Optional(text), Optional(words)))
        {
            Put($"{Optional(text)} {Optional(words)}".Trim(), text);
        }
    }

    private static bool Has(string? text, string? words) =>
        $" {text} ".Contains($" {words} ", StringComparison.Ordinal)
        || $" {text}".Contains($" {words}.", StringComparison.Ordinal);
}

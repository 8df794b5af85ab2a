using System.Runtime.InteropServices;

namespace MipKit.Support;

internal static partial class Links
{
    /// <summary>Points a symbolic link at a new target in one step, by renaming a temporary one.</summary>
    public static void Replace(string link, string target, string temporary)
    {
        File.Delete(temporary);
        File.CreateSymbolicLink(temporary, target);

        // File.Move refuses a link to a folder, and Directory.Move refuses to replace.
        if (rename(temporary, link) != 0)
        {
            throw new IOException($"{link}: cannot be replaced: {Marshal.GetLastPInvokeErrorMessage()}.");
        }
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int rename(string from, string to);
}

using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>
/// The setting that turns off MipKit's own deflate coder and its own readers of headers and values. It is an
/// environment variable, so that it reaches workers, shards and programs that use the library.
/// </summary>
internal static class ReferenceIo
{
    public const string Variable = "MIPKIT_REFERENCE_IO";

    public static bool IsOn => UserData.Variable(Variable) is not (null or "0");

    /// <summary>What to do when a file does not hold what was meant.</summary>
    public static string Remedy =>
        IsOn
            ? "The file was not kept. Check the disk and the machine's memory, and run the command again."
            : $"The file was not kept. Set {Variable}=1 to write it with zlib alone, and please report this.";
}

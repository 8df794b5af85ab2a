using System.Runtime.CompilerServices;

namespace MipKit.Tests.Support;

/// <summary>
/// What some tests need from outside the project. Where it is absent they are skipped, and CI lets none be skipped.
/// </summary>
internal static class Needs
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>
    /// A path in the reference material beside the checkout: official tables, CMOR's outputs and real files.
    /// </summary>
    public static string Shared(params string[] parts)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Skip.IfNot(
            Directory.Exists(Path.Combine(folder, "tables")),
            "The reference material is not beside the checkout."
        );
        return Path.Combine([folder, .. parts]);
    }

    /// <summary>A program of the peers' environment, which <c>scripts/install-peers</c> makes.</summary>
    public static string Peer(string program)
    {
        string path = Path.Combine(
            Environment.GetEnvironmentVariable("MIPKIT_PEERS") ?? Path.Combine(Root, "artifacts", "peers"),
            "bin",
            program
        );
        Skip.IfNot(File.Exists(path), $"The peer '{program}' is not installed: run scripts/install-peers.");
        return path;
    }

    /// <summary>A program on the PATH.</summary>
    public static string Program(string name)
    {
        string? path = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(':')
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Skip.If(path is null, $"'{name}' is not installed.");
        return path;
    }

    /// <summary>
    /// <c>scripts/test</c> puts conda's libraries on the test host's path. The programs that tests start must do
    /// without that.
    /// </summary>
    [ModuleInitializer]
    internal static void KeepCondaFromOtherPrograms()
    {
        if (
            Environment.GetEnvironmentVariable("LD_LIBRARY_PATH")?.Split(':', 2) is [var first, .. var rest]
            && first == Environment.GetEnvironmentVariable("MIPKIT_NATIVE")
        )
        {
            Environment.SetEnvironmentVariable("LD_LIBRARY_PATH", rest.FirstOrDefault());
        }
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "MipKit.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Where a folder of a git checkout is on the web.</summary>
internal static partial class CodeLocation
{
    /// <summary>A link to the folder at its current commit, without the remote's user or password; null when there is no such remote.</summary>
    public static string? Of(string folder, CancellationToken cancellation)
    {
        string? Git(params string[] arguments) =>
            Subprocess.Run(new("git", ["-C", folder, .. arguments]), cancellation) is (0, var output, _)
                ? output.TrimEnd('\n')
                : null;
        string? name = Git("remote").Words().OrderBy(remote => remote != "origin").FirstOrDefault();
        string Subfolder() =>
            string.Join('/', (Git("rev-parse", "--show-prefix") ?? "").Split('/').Select(Uri.EscapeDataString));
        return
            name is not null
            && Remote().Match(Git("config", "--get", $"remote.{name}.url") ?? "") is { Success: true } remote
            && Git("rev-parse", "--verify", "HEAD") is { } commit
            ? $"https://{remote.Groups["host"]}/{remote.Groups["path"]}/tree/{commit}/{Subfolder()}".TrimEnd('/')
            : null;
    }

    [GeneratedRegex(
        @"^(?:https?://(?:[^/]*@)?(?<host>[\w.:-]+)/"
            + @"|(?:ssh|git)://(?:[^/]*@)?(?<host>[\w.-]+)(?::[0-9]+)?/"
            + @"|[\w.-]+@(?<host>[\w.-]+):/?)"
            + @"(?<path>[\w./~-]+?)(?:\.git)?/?$"
    )]
    private static partial Regex Remote();
}

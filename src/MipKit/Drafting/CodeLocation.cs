using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Where a folder of a git checkout is on the web.</summary>
internal static partial class CodeLocation
{
    /// <summary>A link to the folder at its current commit, without user or password; null without a remote.</summary>
    public static string? Of(string folder, CancellationToken cancellation)
    {
        string? Git(params string[] arguments) =>
            Subprocess.Run(new("git", ["-C", folder, .. arguments]), cancellation) is (0, var output, _)
                ? output.TrimEnd('\n')
                : null;
        if (Git("remote").Words().OrderBy(remote => remote != "origin").FirstOrDefault() is not { } name)
        {
            return null;
        }

        Match url = Remote().Match(Git("config", "--get", $"remote.{name}.url") ?? "");
        if (!url.Success || Git("rev-parse", "--verify", "HEAD") is not { } commit)
        {
            return null;
        }

        string below = string.Join(
            '/',
            (Git("rev-parse", "--show-prefix") ?? "").Split('/').Select(Uri.EscapeDataString)
        );
        return $"https://{url.Groups["host"]}/{url.Groups["path"]}/tree/{commit}/{below}".TrimEnd('/');
    }

    [GeneratedRegex(
        @"^(?:https?://(?:[^/]*@)?(?<host>[\w.:-]+)/"
            + @"|(?:ssh|git)://(?:[^/]*@)?(?<host>[\w.-]+)(?::[0-9]+)?/"
            + @"|[\w.-]+@(?<host>[\w.-]+):/?)"
            + @"(?<path>[\w./~-]+?)(?:\.git)?/?$"
    )]
    private static partial Regex Remote();
}

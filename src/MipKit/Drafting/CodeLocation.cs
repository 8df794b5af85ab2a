using System.Text.RegularExpressions;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Where a folder of a git clone is on the web.</summary>
internal static partial class CodeLocation
{
    public const string Attribute = "processing_code_location";

    /// <summary>The standard's name for the attribute, if it has one and the recipe does not state it.</summary>
    public static string? LackingIn(Recipe recipe, Standard standard)
    {
        if (standard.AttributeKnownAs(Attribute) is not { } name)
        {
            return null;
        }

        bool IsStated(string key) =>
            recipe.Attributes.ContainsKey(key)
            || recipe.Variables.Append(recipe.Defaults).Any(entry => entry.Attributes.ContainsKey(key));
        return standard.Attributes[name].Aliases.Append(name).Any(IsStated) ? null : name;
    }

    /// <summary>True when the clone's current commit has the file just as it is.</summary>
    public static bool IsCommitted(string file, CancellationToken cancellation)
    {
        Git git = new(Path.GetDirectoryName(file)!, cancellation);
        string name = Path.GetFileName(file);
        return git.Output("rev-parse", "--verify", $"HEAD:./{name}") is { } committed
            && committed == git.Output("hash-object", "--", name);
    }

    /// <summary>
    /// A link to the folder at its current commit, without user or password; null without a public remote.
    /// </summary>
    public static string? Of(string folder, CancellationToken cancellation)
    {
        Git git = new(folder, cancellation);
        Match? url = git.Output("remote")
            .Words()
            .OrderBy(remote => remote != "origin")
            .Select(remote => Remote().Match(git.Output("config", "--get", $"remote.{remote}.url") ?? ""))
            .FirstOrDefault(match => match.Success && !PrivateHost().IsMatch(match.Groups["host"].Value));
        if (url is null || git.Output("rev-parse", "--verify", "HEAD") is not { } commit)
        {
            return null;
        }

        string below = string.Join(
            '/',
            (git.Output("rev-parse", "--show-prefix") ?? "").Split('/').Select(Uri.EscapeDataString)
        );
        string host = url.Groups["host"].Value;
        string view = host switch
        {
            "bitbucket.org" => "src",
            "codeberg.org" => "src/commit",
            _ => "tree",
        };
        return $"https://{host}{url.Groups["port"]}/{url.Groups["path"]}/{view}/{commit}/{below}".TrimEnd('/');
    }

    [GeneratedRegex(
        @"^(?:https?://(?:[^/]*@)?(?<host>[\w.-]+)(?<port>:[0-9]+)?/"
            + @"|(?:ssh|git)://(?:[^/]*@)?(?<host>[\w.-]+)(?::[0-9]+)?/"
            + @"|(?:[\w.-]+@)?(?<host>[\w.-]+):(?!//)/?)"
            + @"(?<path>[\w./~-]+?)(?:\.git)?/?$"
    )]
    private static partial Regex Remote();

    // A bare name, a number, or a domain that exists only within an organisation.
    [GeneratedRegex(
        @"^[^.]*$|^[0-9.]*$|\.(local|localhost|localdomain|internal|intranet|lan|corp|home|arpa)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PrivateHost();
}

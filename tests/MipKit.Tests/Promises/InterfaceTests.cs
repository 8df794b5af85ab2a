using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Tests.Archive;

namespace MipKit.Tests.Promises;

/// <summary>The first promise: a release's API, commands, flags, JSON output and routes keep working.</summary>
public sealed partial class InterfaceTests
{
    public static TheoryData<string> Versions => [.. Release.Versions];

    public static TheoryData<string, string> Calls => KeysOf("calls.json");

    public static TheoryData<string, string> Commands => KeysOf("commands.json");

    /// <summary>The build's analyzer holds each assembly to its lists.</summary>
    [Theory]
    [MemberData(nameof(Versions))]
    public void The_public_api_stays(string version)
    {
        string[] lists = Directory.GetFiles(new Release(version).Folder, "*.api.txt");

        Assert.NotEmpty(lists);
        foreach (string list in lists)
        {
            string project = Path.Combine(Needs.Root, "src", Path.GetFileName(list)[..^".api.txt".Length]);
            string[] shipped = File.ReadAllLines(Path.Combine(project, "PublicAPI.Shipped.txt"));
            Assert.Empty(File.ReadLines(list).Except(shipped));
            Assert.DoesNotContain("*REMOVED*", File.ReadAllText(Path.Combine(project, "PublicAPI.Unshipped.txt")));
        }
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_keeps_its_flags_and_requires_no_more(string version, string command)
    {
        using Scratch scratch = new();
        string[] promised = [.. new Release(version).Read("commands.json")[command]!.AsArray().GetValues<string>()];

        string help = scratch
            .MipKit([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"])
            .Exits(0)
            .Output;

        string[] options = [.. OptionInHelp().Matches(help).Select(match => match.Groups[1].Value)];
        Assert.Contains($"Usage:\n  mipkit {command}", help.Replace("MipKit.Cli", "mipkit", StringComparison.Ordinal));
        Assert.Empty(promised.SelectMany(Uses).Except(options.SelectMany(Uses)));
        foreach (string required in options.Where(IsRequired))
        {
            Assert.NotEmpty(promised.Where(IsRequired).SelectMany(Uses).Intersect(Uses(required)));
        }
    }

    /// <summary>The calls work on what the release stored, so they test the second promise too.</summary>
    [Theory]
    [MemberData(nameof(Calls))]
    public void A_call_gives_the_same_answer(string version, string call)
    {
        Release release = new(version);
        JsonNode promised = release.Read("calls.json")[call]!;
        string[] arguments = [.. promised["arguments"]!.AsArray().GetValues<string>()];
        using Scratch stored = release.Unpack();

        // These rules are newer than 0.1.0, and their warnings would add to its totals.
        string[] later =
            arguments[0] == "check" && version == Release.First
                ? ["--ignore", "ATT015", "--ignore", "SET006", "--ignore", "DAT031"]
                : [];

        Ran ran = stored.MipKit([.. arguments, .. later]).Exits((int)promised["status"]!);

        ran = ran with { Output = ran.Output.Replace(stored.Folder, Release.Root, StringComparison.Ordinal) };
        JsonArray lines = [.. ran.Lines.Select(line => (JsonNode)line)];
        JsonNode answer = arguments[^1] == "json" ? ran.Json : lines;
        if (arguments[0] == "rules" && version == Release.First && promised["output"] is JsonArray rules)
        {
            ForgetMistakenSeverities(rules);
        }

        JsonPromise.Holds(promised["output"]!, answer, (bool)promised["listsMayGrow"]!);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task The_routes_give_the_same_answers(string version)
    {
        Release release = new(version);
        using Scratch stored = release.Unpack();
        using Server server = new(stored);

        JsonObject answers = [];
        foreach ((string route, _) in release.Read("routes.json"))
        {
            using HttpResponseMessage reply = await server.Client.GetAsync(new Uri(route, UriKind.Relative));
            string? type = reply.Content.Headers.ContentType?.MediaType;
            string text = (await reply.Content.ReadAsStringAsync())
                .Replace(new Uri(server.Url).Authority, Release.Url, StringComparison.Ordinal)
                .Replace(stored.Folder, Release.Root, StringComparison.Ordinal);
            answers[route] = new JsonObject
            {
                ["status"] = (int)reply.StatusCode,
                ["type"] = type,
                ["json"] = type?.EndsWith("json", StringComparison.Ordinal) == true ? JsonNode.Parse(text) : null,
                ["sha256"] = Convert.ToHexStringLower(SHA256.HashData(await reply.Content.ReadAsByteArrayAsync())),
            };
        }

        JsonPromise.Holds(release.Read("routes.json"), answers);
    }

    [Theory]
    [InlineData("""{"a": 1, "say": "Other words", "list": [1, 2], "new": true}""", false, 0)]
    [InlineData("""{"say": "Words", "list": [1, 2]}""", false, 1)]
    [InlineData("""{"a": "1", "say": null, "list": [2, 1]}""", false, 4)]
    [InlineData("""{"a": 1, "say": "Words", "list": [1, 2, 3]}""", false, 1)]
    [InlineData("""{"a": 1, "say": "Words", "list": [3, 2, 1]}""", true, 0)]
    [InlineData("""{"a": 1, "say": "Words", "list": [1, 3]}""", true, 1)]
    public void Only_what_is_lost_or_changed_breaks_a_promise(string actual, bool listsMayGrow, int breaks)
    {
        JsonNode promised = JsonNode.Parse("""{"a": 1, "say": "*", "list": [1, 2]}""");

        Assert.Equal(breaks, JsonPromise.Breaks(promised, JsonNode.Parse(actual), "$", listsMayGrow).Count());
    }

    // Release 0.1.0 took as errors what these versions of the C3S guide only recommend.
    private static void ForgetMistakenSeverities(JsonArray rules)
    {
        string[] corrected = ["FIL004 C3S-0.1-draft", "FIL005 C3S-0.1-draft", "VAR008 C3S-0.1-draft", "VAR008 C3S-0.3"];
        foreach (JsonObject rule in rules.OfType<JsonObject>())
        {
            foreach (
                JsonNode use in rule["standards"]!
                    .AsArray()
                    .Where(use => corrected.Contains($"{rule["code"]} {use["standard"]}"))
            )
            {
                use["severity"] = "warning";
            }
        }
    }

    private static TheoryData<string, string> KeysOf(string record)
    {
        TheoryData<string, string> keys = [];
        foreach (string version in Release.Versions)
        {
            foreach ((string key, _) in new Release(version).Read(record))
            {
                keys.Add(version, key);
            }
        }

        return keys;
    }

    private static bool IsRequired(string option) => option.EndsWith("(REQUIRED)", StringComparison.Ordinal);

    /// <summary>The ways to use an option: each name alone, with a value, or with each of its choices.</summary>
    private static IEnumerable<string> Uses(string option)
    {
        string[] words = option.Replace(" (REQUIRED)", "", StringComparison.Ordinal).Split(" <");
        string[] values = [""];
        if (words is [_, var value])
        {
            string[] choices = value.TrimEnd('>').Split('|');
            values = choices.Length > 1 ? choices : ["VALUE"];
        }

        return words[0].Split(", ").SelectMany(name => values.Select(each => $"{name} {each}"));
    }

    [GeneratedRegex("^  (-.*?)(?:  |$)", RegexOptions.Multiline)]
    private static partial Regex OptionInHelp();
}

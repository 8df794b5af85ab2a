using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Drafting;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Manual;

/// <summary>Follows a page as its reader would, beside a copy of the examples. CONTRIBUTING.md lists the blocks.</summary>
internal sealed class Reader
{
    /// <summary>
    /// Each block goes on in the folder where the last one ended. Tables come from a folder, and not from the network.
    /// </summary>
    private const string Prelude = """
        exec 2>&1
        mipkit() {
            if [ "$1 $2" = "tables install" ]; then "$0" "$@" --source "$OFFICIAL_TABLES/$3"; else "$0" "$@"; fi
        }
        trap 'pwd >"$1/.folder"' EXIT
        cd "$(cat "$1/.folder" 2>/dev/null || echo .)"
        """;

    private readonly Scratch scratch;
    private string output = "";

    public Reader(Scratch scratch)
    {
        this.scratch = scratch;
        foreach (
            string path in Directory.GetFiles(Path.Combine(Needs.Root, "examples"), "*", SearchOption.AllDirectories)
        )
        {
            string name = Path.GetRelativePath(Needs.Root, path);
            if (!name.Split('/').Any(folder => folder is "output" or "bin" or "obj"))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(scratch[name])!);
                File.Copy(path, scratch[name]);
            }
        }
    }

    public void Follow(Block block)
    {
        switch (block)
        {
            case { Language: "sh", Note: "" or "fails" }:
                Run(block.Text, fails: block.Note == "fails");
                break;
            case { Language: "text", Note: "" }:
                Assert.All(block.Text.Split('\n'), Expect);
                break;
            case { Language: "json", Note: var note } when note.StartsWith("fills:", StringComparison.Ordinal):
                FillIn(scratch[note["fills:".Length..]], block.Text);
                break;
            case { Language: "", Note: "" }:
                Assert.DoesNotContain("mipkit ", block.Text);
                break;
            case { Note: var file } when File.Exists(Path.Combine(Needs.Root, file)):
                Assert.Contains(Squeezed(block.Text), Squeezed(File.ReadAllText(Path.Combine(Needs.Root, file))));
                break;
            default:
                Assert.Fail($"Nothing runs this block: {block}");
                break;
        }
    }

    private static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ").Trim();

    private static void FillIn(string path, string answers)
    {
        JsonNode recipe = JsonNode.Parse(File.ReadAllText(path))!;
        Assert.Equal(
            JsonNode.Parse(answers)!.AsObject().Select(answer => answer.Key).Order(),
            Blank.AllIn(recipe).Select(blank => blank.Key).Order()
        );
        File.WriteAllText(path, Draft.Filled(recipe, answers[1..^1]).ToJsonString());
    }

    private void Expect(string line) =>
        Assert.True(
            Regex.IsMatch(output, string.Join(".*", line.Split("...").Select(Regex.Escape))),
            $"The page shows:\n{line}\nThe output is:\n{output}"
        );

    private void Run(string script, bool fails)
    {
        if (script.Contains("tables install"))
        {
            scratch.Variables["OFFICIAL_TABLES"] = Needs.Shared("tables");
        }

        if (script.Contains("python "))
        {
            scratch.Variables["PATH"] =
                $"{Path.GetDirectoryName(Needs.Peer("python"))}:{Environment.GetEnvironmentVariable("PATH")}";
        }

        if (script.Contains("seasonal/make_raw"))
        {
            Needs.Program("grib_filter");
        }

        if (script.StartsWith("cdo ", StringComparison.Ordinal))
        {
            Needs.Program("cdo");
        }

        Ran ran = scratch.Run("/bin/sh", "-ec", $"{Prelude}\n{script}", Scratch.Command, scratch.Folder);
        Assert.True(fails ? ran.Status is 1 or 2 : ran.Status == 0, ran.ToString());
        Assert.DoesNotContain("   at ", ran.Output);
        output = ran.Output;
    }
}

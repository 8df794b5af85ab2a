using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Tests.Providing;
using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Readings;

/// <summary>Takes the steps of one case in this process, and asserts what they say.</summary>
internal sealed partial class ReadingRun : IDisposable
{
    private static readonly Lazy<TableLocator> Tables = new(JoinTables);

    private readonly CaseFolder folder = new();
    private List<Finding> findings = [];
    private string[] paths = [];

    public static string Folder => Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Readings");

    public void Take(Step step)
    {
        string[] phrases = step.Whole.Split(" | ");
        switch (step.Verb)
        {
            case "rewrite":
                folder.SetEntries(step);
                Rewrite();
                break;
            case "follow":
                Follow(step);
                Rewrite();
                break;
            case "refused":
                Demand(paths.Length == 0 && phrases.All(Told(Severity.Error).Contains), step);
                break;
            case "warns":
                Demand(paths.Length > 0 && phrases.All(Told(Severity.Warning).Contains), step);
                break;
            case "silent":
                Demand(paths.Length > 0 && Told(Severity.Warning) == "", step);
                break;
            case "holds":
                Holds(step);
                break;
            case "spans":
                Assert.Equal(phrases, Files(step).SelectMany(file => file.Edges).Distinct());
                break;
            case "says":
                Assert.Contains(step.Whole, Files(step)[0]["history"]);
                break;
            case "counts":
                Assert.StartsWith(step.Whole, Files(step)[0].Header.Variable("time")!.Attributes.Text("units"));
                break;
            default:
                folder.Prepare(step);
                break;
        }
    }

    /// <summary>All that the last rewrite said and wrote, but for what differs from run to run.</summary>
    public string Everything() =>
        string.Join(
            '\n',
            paths
                .SelectMany(path => FileListing.Of(path, []))
                .Where(line => !line.Contains("history") && !line.Contains("tracking_id"))
                .Append(Told(Severity.Error) + Told(Severity.Warning))
        );

    public void Dispose() => folder.Dispose();

    private static TableLocator JoinTables()
    {
        string joined = Directory.CreateDirectory(Path.Combine(Needs.Root, "artifacts", "reading-tables")).FullName;
        foreach (string source in new[] { SnapshotTests.Folder, Folder })
        {
            foreach (string table in Directory.GetFiles(Path.Combine(source, "Tables")))
            {
                File.Copy(table, Path.Combine(joined, Path.GetFileName(table)), overwrite: true);
            }
        }

        return new([joined]);
    }

    /// <summary>A number, or a product such as 3*2/86400.</summary>
    private static double Number(string text) =>
        text == "_"
            ? double.NaN
            : Factor()
                .Matches(text)
                .Aggregate(1.0, (product, match) =>
                {
                    double factor = double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);
                    return match.Groups[1].Value == "/" ? product / factor : product * factor;
                });

    [GeneratedRegex(@"([*/]?)([^*/]+)")]
    private static partial Regex Factor();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Placeholder();

    private void Rewrite()
    {
        Report form = new();
        Recipe recipe = RecipeReader.Read(folder.SaveRecipe(), form);
        RewriteJob job = new(recipe.Path, recipe.Standard!, folder.Scratch["out"], "v20200101") { Entry = 0 };
        RewriteResult? result = form.HasErrors
            ? null
            : new Rewriter(job, Tables.Value, _ => { }, _ => { }, default).Run(DateTimeOffset.UnixEpoch.AddYears(50));
        findings = [.. form.Findings.Concat(result?.Findings ?? []).OrderBy(finding => finding.Severity)];
        paths = [.. folder.Scratch.Files("out").Where(path => path.EndsWith(".nc", StringComparison.Ordinal))];
    }

    private void Follow(Step step)
    {
        string[] parts = step.Whole.Split(" ; ");
        string words = parts[0][step.Words[0].Length..].Trim();
        RecipeChange? change = findings
            .SelectMany(finding => finding.Resolution?.Changes ?? [])
            .FirstOrDefault(each => each.Settings[0].Key == step.Words[0] && each.ToString().Contains(words));
        Demand(change is not null, step);
        Queue<string> fills = new(parts.Skip(1));
        JsonObject target = change!.IsAtTop ? folder.Recipe : folder.Recipe["variables"]![0]!.AsObject();
        foreach ((string key, string value) in change.Settings)
        {
            string filled = value == "{...}" ? fills.Dequeue() : Placeholder().Replace(value, _ => fills.Dequeue());

            // A user adds to an object that is there already.
            bool adds = target[key] is JsonObject && filled.StartsWith('{');
            CaseFolder.Amend(adds ? target[key]!.AsObject() : target, adds ? filled : $"{{\"{key}\": {filled}}}");
        }
    }

    private void Holds(Step step)
    {
        string? name = step.Words is [var first, "=", ..] ? first : null;
        double[] expected = [.. step.Whole.Split(' ').Skip(name is null ? 0 : 2).Select(Number)];
        double[] actual = [.. Files(step).SelectMany(written => Values(written, name))];
        bool fits =
            actual.Length > 0
            && actual.Length % expected.Length == 0
            && actual.Index().All(each => AreNear(each.Item, expected[each.Index % expected.Length]));
        Assert.True(fits, $"Not so: holds {step.Whole}\nIt holds {string.Join(' ', actual.Take(48))}");

        static bool AreNear(double value, double wanted) =>
            value.Equals(wanted) || Math.Abs(value - wanted) <= 1e-6 * Math.Abs(wanted);

        static double[] Values(Written written, string? name)
        {
            using NetCdfFile file = NetCdfFile.Open(written.Path);
            NcVariable variable = file.Header.Variable(name ?? written.Field.Name)!;
            return ValueEncoding.Of(variable).Unpack(file.ReadNumbers(variable));
        }
    }

    private Written[] Files(Step step)
    {
        Demand(paths.Length > 0, step);
        return [.. paths.Select(Written.Read)];
    }

    private string Told(Severity severity) =>
        string.Join(
            '\n',
            findings.Where(each => each.Severity == severity).Select(each => $"{each.Message} {each.Remedy}")
        );

    private void Demand(bool holds, Step step) =>
        Assert.True(
            holds,
            $"Not so: {step.Verb} {step.Whole}\nFiles: {paths.Length}\n"
                + $"Errors: {Told(Severity.Error)}\nWarnings: {Told(Severity.Warning)}"
        );
}

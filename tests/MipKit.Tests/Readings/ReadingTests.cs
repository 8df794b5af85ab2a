using System.Text.RegularExpressions;
using MipKit.Recipes;
using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Readings;

/// <summary>Input that could be misread gives the right file, or a refusal whose remedy does.</summary>
public sealed partial class ReadingTests
{
    private static Dictionary<string, List<Step>> Cases { get; } =
        Step.ReadCases(Path.Combine(ReadingRun.Folder, "Cases"));

    private static HashSet<string> Followed { get; } =
    [.. Cases.Values.SelectMany(steps => steps).Where(step => step.Verb == "follow").Select(step => step.Words[0])];

    public static TheoryData<string> Names => [.. Cases.Keys];

    public static TheoryData<string> KeysThatNoRemedyOffers =>
        [.. EntryKeys.All.Select(key => key.Name).Except(Followed)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Is_read_rightly(string name)
    {
        using ReadingRun run = new();
        Cases[name].ForEach(run.Take);
    }

    [Fact]
    public void Every_key_that_a_remedy_offers_is_followed_in_a_case()
    {
        string[] offered =
        [
            .. Directory
                .GetFiles(Path.Combine(Needs.Root, "src", "MipKit"), "*.cs", SearchOption.AllDirectories)
                .SelectMany(path => OfferedKey().Matches(File.ReadAllText(path)))
                .Select(match => match.Groups[1].Value)
                .Distinct(),
        ];

        Assert.Contains("time_stamps", offered);
        Assert.Empty(offered.Except(Followed));
    }

    /// <summary>A key that a case follows has turned a refusal into a file, and so has shown its effect.</summary>
    [Theory]
    [MemberData(nameof(KeysThatNoRemedyOffers))]
    public void A_key_changes_the_result_or_is_told_to_be_useless(string key)
    {
        using ReadingRun run = new();
        run.Take(new("netcdf", "raw.nc like monthly ; time = 349.5 381.5", []));
        run.Take(new("rewrite", "Amon.tas", []));
        string plain = run.Everything();

        run.Take(new("rewrite", $"Amon.tas {{\"{key}\": {OtherThanPlain(key)}}}", []));

        Assert.NotEqual(plain, run.Everything());
    }

    private static string OtherThanPlain(string key) =>
        key switch
        {
            "variable" => "\"tasClim\"",
            "split_years" => "1",
            _ => EntryKeys.Named(key)!.Example,
        };

    [GeneratedRegex("""(?:Remedy\s*\.(?:Set|Offer)|\.Or)\(\s*"([a-z_]+)",""")]
    private static partial Regex OfferedKey();
}

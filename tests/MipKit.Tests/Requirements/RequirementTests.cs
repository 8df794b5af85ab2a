using MipKit.Checking;
using MipKit.Standards;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Requirements;

public sealed class RequirementTests
{
    private static readonly Specification[] Specifications =
    [
        Cmip6Requirements.All,
        LaterRequirements.Cmip7,
        LaterRequirements.Cordex,
        Obs4MipsRequirements.All,
        Cmip5Requirements.All,
        C3SRequirements.All,
    ];

    /// <summary>Made-up tables of the standards for which <see cref="Sound.Tables"/> has none.</summary>
    internal static string OwnTables { get; } =
        Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Requirements", "Tables");

    public static TheoryData<string> Standards => [.. Specifications.SelectMany(each => each.SoundFiles.Keys)];

    [Theory]
    [MemberData(nameof(Standards))]
    [Trait("Speed", "Medium")]
    public void Legal_files_pass_and_breaches_are_found(string standard)
    {
        Specification specification = Specifications.Single(each => each.SoundFiles.ContainsKey(standard));
        Func<Specimen> sound = specification.SoundFiles[standard];
        string? unsound = Surprise(Case.Legal(), standard, sound);
        Assert.True(unsound is null, unsound);

        List<string> surprises =
        [
            .. from row in specification.Requirements
            where row.Standards?.Contains(standard) != false
            from each in row.Cases.Index()
            let surprise = Surprise(each.Item, standard, sound)
            where surprise is not null
            select $"{row.Clause}, \"{row.Text}\", case {each.Index + 1}:\n  {surprise}",
        ];

        Assert.True(surprises.Count == 0, string.Join('\n', surprises));
    }

    [Fact]
    public void Every_row_has_a_breach_or_says_why_not() =>
        Assert.All(Specifications.SelectMany(each => each.Requirements), row =>
            Assert.True(row.Cases.Any(each => each.Rule is not null) || row.Limit is not null, row.Text)
        );

    [Fact]
    public void The_page_is_current()
    {
        string path = Path.Combine(Needs.Root, "docs", "requirements.md");
        string page = RequirementsPage.Of(Specifications);
        if (Environment.GetEnvironmentVariable("MIPKIT_RENEW_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.True(File.ReadAllText(path) == page, "Run this test with MIPKIT_RENEW_SNAPSHOTS=1, and read the diff.");
    }

    [Fact]
    public void The_page_names_every_required_attribute()
    {
        string page = RequirementsPage.Of(Specifications);
        Assert.All(
            StandardCatalog
                .All.SelectMany(standard => standard.Attributes)
                .Where(pair => pair.Value.Presence == Presence.Required),
            pair => Assert.Contains($"`{pair.Key}`", page, StringComparison.Ordinal)
        );
    }

    /// <summary>Null where the case gives what it should.</summary>
    private static string? Surprise(Case planted, string standard, Func<Specimen> sound)
    {
        List<Finding> found = planted.Name is null
            ? Breaches(planted, standard, sound)
            :
            [
                .. DrsName
                    .Parse(planted.Name, standard)
                    .Faults.Select(fault => new Finding(Case.DrsCommand, Severity.Error, fault.Message)),
            ];
        List<Finding> ofRule = found.FindAll(finding => finding.Rule == planted.Rule);

        // A warning must leave the file publishable.
        bool isAsExpected = planted.Rule is null
            ? found.Count == 0
            : ofRule.Exists(finding => finding.Severity == planted.Severity)
                && (planted.Severity == Severity.Error || found.TrueForAll(each => each.Severity == Severity.Warning));
        return isAsExpected
            ? null
            : $"expected {(planted.Rule is null ? "nothing" : $"{planted.Severity} {planted.Rule}")}, but got: "
                + string.Join(" | ", found.Select(finding => $"{finding.Severity} {finding.Rule} {finding.Message}"));
    }

    private static List<Finding> Breaches(Case planted, string standard, Func<Specimen> sound)
    {
        using Scratch here = new();
        foreach (Func<Specimen, Specimen> change in planted.Files)
        {
            change(sound()).WriteTo(here);
        }

        CheckOptions options = new()
        {
            Standard = standard,
            Tables = [Sound.Tables, OwnTables],
            Data = planted.ReadsData,
        };
        return
        [
            .. Checker
                .Check([here["in"]], options)
                .Files.SelectMany(file => file.Findings)
                .Where(finding => finding.Severity != Severity.Skipped),
        ];
    }
}

using System.Text.RegularExpressions;
using MipKit.Checking;
using MipKit.Cli.Checking;
using MipKit.Standards;

namespace MipKit.Tests.Checking;

public sealed class RuleTests
{
    public static TheoryData<string> Fixtures => [.. RuleFixtures.All.Select(fixture => fixture.Name)];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_sound_file_passes_and_one_fault_gives_one_finding(string name)
    {
        Fixture fixture = RuleFixtures.All.Single(each => each.Name == name);
        Specimen[] With(Specimen file) => fixture.Earlier is null ? [file] : [fixture.Earlier(), file];
        Assert.DoesNotContain(Sound.Findings(With(fixture.Passing())), finding =>
            finding.Severity != Severity.Skipped || finding.Rule == fixture.Rule
        );

        Finding found = Assert.Single(Sound.Breaches(With(fixture.Spoil(fixture.Passing()))));
        Assert.Equal((fixture.Rule, fixture.Severity), (found.Rule, found.Severity));
        Assert.Contains(fixture.Says, found.Message, StringComparison.Ordinal);
        Assert.False(string.IsNullOrWhiteSpace(found.Remedy));
    }

    [Fact]
    public void Every_rule_is_registered_and_has_fixtures()
    {
        IEnumerable<Type> rules = typeof(Rule)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Rule)) && !type.IsAbstract);
        Assert.Equal(
            rules.Select(type => type.Name).Order(),
            RuleCatalog.All.Select(rule => rule.GetType().Name).Distinct().Order()
        );
        Assert.Equal(
            RuleCatalog.OfChecker.Select(rule => rule.Code).Order(),
            RuleFixtures.All.Select(fixture => fixture.Rule).Append(RobustnessTests.CrashRule).Distinct().Order()
        );
    }

    [Fact]
    public void The_catalogue_has_exactly_the_codes_of_the_source()
    {
        IEnumerable<string> codes = Directory
            .EnumerateFiles(Path.Combine(Needs.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => Regex.Matches(File.ReadAllText(path), "\"((?!SHA)[A-Z]{3}[0-9]{3})\""))
            .Select(match => match.Groups[1].Value);
        Assert.Equal(codes.Distinct().Order(), RuleCatalog.All.Select(rule => rule.Code).Order());
    }

    [Theory]
    [InlineData("RCP003", "TODO")]
    [InlineData("inp007", "UDUNITS-2")]
    [InlineData("VAL001", "missing_values")]
    [InlineData("SRC002", "obs4MIPs")]
    public void The_command_explains_the_codes_of_rewriting_too(string code, string says)
    {
        using Scratch here = new();
        Assert.Contains(says, here.MipKit("rules", code).Exits(0).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--select", "INP")]
    [InlineData("--ignore", "VAL002")]
    public void A_check_cannot_choose_a_code_that_it_never_reports(string option, string code)
    {
        using Scratch here = new();
        string path = Sound.Cmip6().WriteTo(here);
        Assert.Contains(
            $"No rule of the checker starts with '{code}'",
            here.MipKit("check", path, option, code).Exits(2).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Every_rule_has_a_clause_in_each_standard_that_uses_it() =>
        Assert.All(RuleCatalog.All, rule =>
            Assert.All(StandardCatalog.All.Where(rule.AppliesTo), standard => Assert.NotEmpty(rule.ClauseIn(standard)))
        );

    [Fact]
    public void The_page_of_rules_is_current() =>
        Assert.True(
            File.ReadAllText(Path.Combine(Needs.Root, "docs", "rules.md"))
                == RulesCommand.Markdown(RuleCatalog.All, [.. StandardCatalog.All]),
            "Run: ./mipkit rules --format markdown > docs/rules.md"
        );

    [Fact]
    public void The_command_explains_a_rule_and_suggests_a_code()
    {
        using Scratch here = new();
        Assert.Contains(
            "Remedy: Remove repeated steps",
            here.MipKit("rules", "tim002").Exits(0).Output,
            StringComparison.Ordinal
        );
        Assert.Equal(RuleCatalog.All.Count, here.MipKit("rules", "--format", "json").Exits(0).Json.AsArray().Count);
        Assert.Contains("'TIM002'", here.MipKit("rules", "TMI002").Exits(2).Error, StringComparison.Ordinal);
    }
}

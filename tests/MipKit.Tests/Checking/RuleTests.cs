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
        Assert.DoesNotContain(Sound.Findings(With(fixture.Passing())), finding => finding.Severity != Severity.Skipped || finding.Rule == fixture.Rule);

        Finding found = Assert.Single(Sound.Breaches(With(fixture.Spoil(fixture.Passing()))));
        Assert.Equal((fixture.Rule, fixture.Severity), (found.Rule, found.Severity));
        Assert.Contains(fixture.Says, found.Message, StringComparison.Ordinal);
        Assert.False(string.IsNullOrWhiteSpace(found.Remedy));
    }

    [Fact]
    public void Every_rule_is_registered_and_has_fixtures()
    {
        IEnumerable<Type> rules = typeof(Rule).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Rule)) && !type.IsAbstract);
        Assert.Equal(rules.Select(type => type.Name).Order(), RuleCatalog.All.Select(rule => rule.GetType().Name).Order());
        Assert.Equal(
            RuleCatalog.All.Select(rule => rule.Code).Order(),
            RuleFixtures.All.Select(fixture => fixture.Rule).Append(RobustnessTests.CrashRule).Distinct().Order());
    }

    [Fact]
    public void Every_rule_has_a_clause_in_each_standard_that_uses_it() =>
        Assert.All(RuleCatalog.All, rule => Assert.All(StandardCatalog.All.Where(rule.AppliesTo), standard => Assert.NotEmpty(rule.ClauseIn(standard))));

    [Fact]
    public void The_page_of_rules_is_current() => Assert.True(
        File.ReadAllText(Path.Combine(Needs.Root, "docs", "rules.md")) == RulesCommand.Markdown(RuleCatalog.All, [.. StandardCatalog.All]),
        "Run: ./mipkit rules --format markdown > docs/rules.md");

    [Fact]
    public void The_page_of_requirements_names_every_rule_and_every_required_attribute()
    {
        string page = File.ReadAllText(Path.Combine(Needs.Root, "docs", "requirements.md"));
        Assert.Equal(RuleCatalog.All.Select(rule => rule.Code).Order(), Regex.Matches(page, @"\b[A-Z]{3}0[0-9]{2}\b").Select(match => match.Value).Distinct().Order());
        Assert.All(
            StandardCatalog.All.SelectMany(standard => standard.Attributes).Where(pair => pair.Value.Presence == Presence.Required),
            pair => Assert.Contains($"`{pair.Key}`", page, StringComparison.Ordinal));
    }

    [Fact]
    public void The_command_explains_a_rule_and_suggests_a_code()
    {
        using Scratch here = new();
        Assert.Contains("Remedy: Remove repeated steps", here.MipKit("rules", "tim002").Exits(0).Output, StringComparison.Ordinal);
        Assert.Equal(RuleCatalog.All.Count, here.MipKit("rules", "--format", "json").Exits(0).Json.AsArray().Count);
        Assert.Contains("'TIM002'", here.MipKit("rules", "TMI002").Exits(2).Error, StringComparison.Ordinal);
    }
}

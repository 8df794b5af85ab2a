using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Tests.Checking;

[Trait("Speed", "Medium")]
public sealed class RuleOrderTests
{
    private const string ReleasedOrder =
        "ATT001 ATT002 ATT003 ATT004 ATT005 ATT006 VAR001 ATT007 ATT008 ATT009 COO010 NAM001 ATT010 ATT011 ATT012 "
        + "VAR002 VAR003 VAR004 VAR005 VAR006 VAR007 VAR008 VAR009 VAR010 VAR011 VAR012 "
        + "COO001 COO002 COO003 COO004 COO005 COO006 COO007 COO008 COO009 TIM001 TIM002 TIM003 TIM004 TIM005 "
        + "NAM002 NAM003 NAM004 FIL004 FIL005 DAT001 DAT002 DAT003 DAT004 DAT005 DAT006 DAT007 DAT008";

    public static TheoryData<string> Fixtures =>
        [
            .. RuleFixtures
                .All.Where(fixture => RuleCatalog.Named(fixture.Rule) is FileRule)
                .Select(fixture => fixture.Name),
        ];

    [Fact]
    public void The_released_rules_keep_their_order()
    {
        string[] released = ReleasedOrder.Split(' ');
        Assert.Equal(released, RuleCatalog.FileRules.Select(rule => rule.Code).Where(released.Contains));
    }

    [Fact]
    public void A_rule_follows_those_that_it_names_and_the_rest_keep_their_places()
    {
        FileRule[] given = [new First(typeof(Third)), new Second(), new Third()];
        Assert.Equal(["third", "first", "second"], RuleOrder.Of(given).Select(rule => rule.Code));
    }

    [Fact]
    public void Rules_that_wait_for_each_other_are_named()
    {
        FileRule[] given = [new First(typeof(Second)), new Second(typeof(Third)), new Third(typeof(Second))];
        Assert.Equal(
            "These rules wait for each other: second, third.",
            Assert.Throws<InvalidOperationException>(() => RuleOrder.Of(given)).Message
        );
    }

    [Fact]
    public void A_rule_cannot_follow_one_that_is_not_listed() =>
        Assert.Equal(
            "first follows Second, which is not listed.",
            Assert.Throws<InvalidOperationException>(() => RuleOrder.Of([new First(typeof(Second))])).Message
        );

    // When each rule in turn runs as early as it may, it overtakes every rule that it does not follow.
    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Every_order_that_the_declarations_allow_gives_the_same_findings(string name)
    {
        Fixture fixture = RuleFixtures.All.Single(each => each.Name == name);
        using Scratch here = new();
        using IOpenFile source = NetCdfFile.Open(fixture.Spoil(fixture.Passing()).WriteTo(here));
        TableLocator tables = new([Sound.Tables]);
        Standard standard = Detection.Of(source.Header, tables).Standard!;
        FileIdentity identity = new(source, standard, tables.For(standard));
        List<Finding> FindingsOf(IEnumerable<FileRule> rules) =>
            [.. new CheckedFile(identity).Run(rules).OrderBy(finding => finding.Rule, StringComparer.Ordinal)];

        List<Finding> expected = FindingsOf(RuleCatalog.FileRules);
        Assert.Contains(expected, finding => finding.Rule == fixture.Rule);
        Assert.All(RuleCatalog.FileRules, early =>
            Assert.Equal(expected, FindingsOf(RuleOrder.Of([early, .. RuleCatalog.FileRules.Except([early])])))
        );
    }

    private abstract class Idle(string code, Type[] after) : FileRule(code, "", "", "")
    {
        public override IReadOnlyList<Type> After => after;

        public override IEnumerable<Finding> Check(CheckedFile file) => [];
    }

    private sealed class First(params Type[] after) : Idle("first", after);

    private sealed class Second(params Type[] after) : Idle("second", after);

    private sealed class Third(params Type[] after) : Idle("third", after);
}

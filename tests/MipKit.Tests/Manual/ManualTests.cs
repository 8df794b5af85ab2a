using System.Text.RegularExpressions;
using MipKit.Tests.Archive;
using MipKit.Tests.Cluster;
using MipKit.Tests.Cmor;
using MipKit.Tests.Packages;

namespace MipKit.Tests.Manual;

/// <summary>Follows every page of the manual, block by block.</summary>
public sealed class ManualTests : IDisposable
{
    private const string CmorPage = "docs/cmor-programs.md";

    /// <summary>The blocks that a page's reader cannot run here, and what runs their like.</summary>
    private static readonly (string Pattern, string RunBy)[] RunElsewhere =
    [
        (@"^(\./mipkit|pip install|tar -xzf|dotnet) ", nameof(PackageTests)),
        (@"import mipkit;", nameof(PackageTests)),
        (@"^(sudo apt-get|scripts/install-native) ", ".ci/run"),
        (@"--slurm", nameof(SlurmTests)),
        (@"^#PBS", nameof(ShardTests)),
        (@"^(mipkit serve|location) ", nameof(ServeTests)),
        (@"^from pystac_client", nameof(StacApiTests)),
        (@"^import intake", nameof(EveryStandardTests)),
        (@"^gcc ", nameof(CmorProgramTests)),
    ];

    private readonly Scratch scratch = new();

    /// <summary>The benchmarks make the page on performance.</summary>
    public static TheoryData<string> Pages =>
        new(Block.Pages.Except([CmorPage, "docs/performance.md"]).Where(page => Block.AllOn(page).Count > 0));

    [SkippableTheory]
    [MemberData(nameof(Pages))]
    [Trait("Speed", "Medium")]
    public void A_page_can_be_followed(string page) => Follow(page);

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void The_page_on_CMOR_programs_can_be_followed()
    {
        Skip.If(
            scratch.MipKit("cmor", "--flags").Status != 0,
            "The command has no CMOR interface: run scripts/test --all."
        );
        Follow(CmorPage);
    }

    [Fact]
    public void Each_exception_is_needed() =>
        Assert.All(RunElsewhere, each =>
            Assert.Contains(Block.Pages.SelectMany(Block.AllOn), block => Matches(block, each.Pattern))
        );

    public void Dispose() => scratch.Dispose();

    private static bool Matches(Block block, string pattern) =>
        block.Language != "text" && Regex.IsMatch(block.Text, pattern, RegexOptions.Multiline);

    private void Follow(string page)
    {
        Reader reader = new(scratch);
        foreach (
            Block block in Block.AllOn(page).Where(block => !RunElsewhere.Any(each => Matches(block, each.Pattern)))
        )
        {
            reader.Follow(block);
        }

        new Outcomes(scratch).Check(page);
    }
}

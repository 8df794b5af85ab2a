using System.Text.RegularExpressions;
using MipKit.Cli;

namespace MipKit.Tests.Conventions;

public sealed class ManualLinkTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Needs.Root, "*.md"),
        .. Directory.GetFiles(Path.Combine(Needs.Root, "docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Every_link_within_the_project_leads_to_a_file() =>
        Assert.All(Pages, page =>
            Assert.All(
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!https?:|#)([^)#]+)")
                    .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)),
                target => Assert.True(Path.Exists(target), target)
            )
        );

    [Fact]
    public void The_page_of_commands_names_each_one() =>
        Assert.All(Program.Root().Subcommands.Where(command => !command.Hidden), command =>
            Assert.Contains($"`{command.Name}", File.ReadAllText(Path.Combine(Needs.Root, "docs", "commands.md")))
        );
}

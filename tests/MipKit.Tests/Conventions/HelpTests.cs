using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using MipKit.Cli;

namespace MipKit.Tests.Conventions;

public sealed class HelpTests : IDisposable
{
    private readonly Scratch here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void Every_help_has_an_example_that_parses_and_describes_each_option()
    {
        static IEnumerable<(Command Command, string Line)> Tree(Command command, string line) =>
            command
                .Subcommands.Where(child => !child.Hidden)
                .SelectMany(child => Tree(child, $"{line} {child.Name}"))
                .Prepend((command, line));
        Assert.All(Tree(Program.Root(), "mipkit"), each =>
        {
            string[] examples =
            [
                .. Regex
                    .Matches(each.Command.Description.Split("Example", 2)[^1], @"mipkit [^|>)\n]*")
                    .Select(match => match.Value),
            ];
            Assert.True(
                each.Command.Description.Contains("Example", StringComparison.Ordinal)
                    && examples.Any(example => example.StartsWith(each.Line, StringComparison.Ordinal)),
                each.Line
            );
            Assert.All(examples, example =>
                Assert.Empty(Program.Root().Parse([.. CommandLineParser.SplitCommandLine(example).Skip(1)]).Errors)
            );
            Assert.All(
                each.Command.Options.Concat<Symbol>(each.Command.Arguments).Where(symbol => !symbol.Hidden),
                symbol => Assert.False(string.IsNullOrEmpty(symbol.Description), symbol.Name)
            );
        });
        Assert.Contains(
            "Example: mipkit tables install",
            here.MipKit("tables", "install", "--help").Exits(0).Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_version_names_the_libraries_that_were_found_and_a_command_says_why_one_was_not()
    {
        Assert.Matches(
            @"^mipkit [\d.]+\nnetCDF-C 4\.[\d.]+.* \(.*libnetcdf.*\)\nHDF5 [\d.]+\nUDUNITS-2 \(.*libudunits2.*\)\n$",
            here.MipKit("--version").Exits(0).Output
        );

        here.Variables["MIPKIT_NATIVE"] = here.Folder;
        string[] rewrite = ["rewrite", Path.Combine(Faults.Sst.Example, "recipe.json"), "--out", "out"];
        Assert.Contains("netCDF-C not found", here.MipKit("--version").Exits(0).Output, StringComparison.Ordinal);
        Assert.Contains("apt-get install", here.MipKit(rewrite).Exits(2).Error, StringComparison.Ordinal);
        here.Write("libnetcdf.so", "not a library");
        Assert.Matches("libnetcdf.so cannot be loaded .*too short", here.MipKit(rewrite).Exits(2).Error);
    }

    [SkippableTheory]
    [InlineData(
        "bash",
        """source <(mipkit completion bash); c() { COMP_WORDS=(mipkit "$@") COMP_CWORD=$#; _mipkit; echo "${COMPREPLY[@]}"; }"""
    )]
    [InlineData(
        "zsh",
        """compdef() { :; }; compadd() { echo ${@:2}; }; _files() { echo; }; source <(mipkit completion zsh); c() { words=(mipkit "$@"); CURRENT=$#words; _mipkit; }"""
    )]
    [InlineData("fish", """mipkit completion fish | source; function c; echo (complete -C "mipkit $argv"); end""")]
    public void The_shell_completes_commands_options_and_values(string shell, string prelude)
    {
        File.CreateSymbolicLink(here["mipkit"], Scratch.Command);
        (here.Variables["PATH"], here.Variables["HOME"]) = (
            $"{here.Folder}:{Environment.GetEnvironmentVariable("PATH")}",
            here.Folder
        );
        Assert.Equal(
            "rewrite\ninstall\n--dry-run\nCMIP5 CMIP6 CMIP6Plus CMIP7\njunit\n\n",
            here.Run(
                    Needs.Program(shell),
                    "-c",
                    prelude
                        + "\nc rew; c tables in; c rewrite r.json --dr; c check --standard CMIP | tr ' ' '\\n' | sort | xargs; c check x --format ju; c check nothing"
                )
                .Exits(0)
                .Output
        );
    }
}

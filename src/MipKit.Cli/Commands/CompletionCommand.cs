using System.CommandLine;
using System.CommandLine.Completions;

namespace MipKit.Cli.Commands;

/// <summary><c>mipkit completion</c>: a script that asks the command what may come next, else offers files.</summary>
internal static class CompletionCommand
{
    public const string Argument = "--complete";

    private static readonly OrderedDictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _mipkit() {
                local IFS=$'\n'
                COMPREPLY=($("${COMP_WORDS[0]/#\~/$HOME}" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
            }
            complete -o default -F _mipkit mipkit
            """,
        ["zsh"] = """
            _mipkit() {
                local -a found=(${(f)"$(${(Q)~words[1]} --complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
                if (( $#found )); then compadd -- $found; else _files; fi
            }
            compdef _mipkit mipkit
            """,
        ["fish"] = """
            function __mipkit_candidates
                set -l words (commandline -opc)
                set -l current (commandline -ct)
                $words[1] --complete $words[2..] "$current" 2>/dev/null
            end
            complete -c mipkit -a '(__mipkit_candidates)'
            """,
    };

    public static Command Create()
    {
        Argument<string> shell = new Argument<string>("shell") { Description = "The shell" }.AcceptOnlyFromAmong([
            .. Scripts.Keys,
        ]);
        return new Command(
            "completion",
            "Print the script that completes commands and options in your shell.\n\n"
                + "Example: source <(mipkit completion bash)"
        )
        {
            shell,
        }.Runs(
            (parsed, _) =>
            {
                Console.WriteLine(Scripts[parsed.GetRequiredValue(shell)]);
                return ExitCode.Done;
            }
        );
    }

    /// <summary>Prints what the last of the words, which may be empty, could become.</summary>
    public static int PrintCandidates(Command root, string[] words)
    {
        string[] before = [.. words.SkipLast(1)];
        string begun = words.LastOrDefault() ?? "";
        Command command = before.Aggregate(root, (parent, word) =>
            parent.Subcommands.FirstOrDefault(child => child.Name == word) ?? parent
        );
        Option? awaiting = command.Options.FirstOrDefault(option =>
            option.ValueType != typeof(bool) && option.Aliases.Append(option.Name).Contains(before.LastOrDefault())
        );
        IEnumerable<string> candidates =
            awaiting is not null ? Values(awaiting)
            : begun.StartsWith('-')
                ? command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help")
            : command
                .Subcommands.Where(child => !child.Hidden)
                .Select(child => child.Name)
                .Concat(command.Arguments.SelectMany(Values));
        Console.Write(
            string.Concat(
                candidates
                    .Where(candidate => candidate.StartsWith(begun, StringComparison.Ordinal))
                    .Distinct()
                    .Select(candidate => candidate + "\n")
            )
        );
        return ExitCode.Done;
    }

    private static IEnumerable<string> Values(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}

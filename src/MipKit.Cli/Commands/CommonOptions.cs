using System.CommandLine;
using MipKit.Cli.Workers;
using MipKit.Standards;

namespace MipKit.Cli.Commands;

/// <summary>The options that mean the same in every command. A command adds those that apply to it.</summary>
internal sealed class CommonOptions
{
    public Option<string?> Standard { get; } =
        new("--standard")
        {
            Description =
                $"One of {string.Join(", ", StandardCatalog.Names)}, or a .json file that describes one. "
                + "By default it is inferred, where it can be",
            HelpName = "name",
            CompletionSources = { _ => StandardCatalog.Names },
        };

    public Setting<string[]> Tables { get; } =
        new(
            "--tables",
            "dir",
            "A folder of one standard's tables, or of such folders. May be repeated; also MIPKIT_TABLES"
        );

    public Option<int> Jobs { get; } =
        Positive(
            new("--jobs", "-j")
            {
                Description = "How many cores to use",
                HelpName = "n",
                DefaultValueFactory = _ => Environment.ProcessorCount,
            }
        );

    public Option<int> Timeout { get; } =
        Positive(
            new("--timeout")
            {
                Description = "Give up on a file after this many seconds without progress",
                HelpName = "seconds",
                DefaultValueFactory = _ => 120,
            }
        );

    public Flag Quiet { get; } = new("--quiet", "Print only results and errors", "-q");

    /// <summary>The first choice is the default.</summary>
    public static Option<string> Format(params string[] choices) =>
        new Option<string>("--format")
        {
            Description = "The form of the output",
            DefaultValueFactory = _ => choices[0],
        }.AcceptOnlyFromAmong(choices);

    public static Option<int> Positive(Option<int> option)
    {
        option.Validators.Add(result =>
        {
            if (
                result.Tokens is [var token]
                && int.TryParse(token.Value, CultureInfo.InvariantCulture, out int value)
                && value < 1
            )
            {
                result.AddError($"{option.Name} must be 1 or more.");
            }
        });
        return option;
    }

    public Standard? StandardOf(ParseResult parsed) =>
        parsed.GetValue(Standard) is { } name ? StandardCatalog.Named(name) : null;

    public TimeSpan PatienceOf(ParseResult parsed) => TimeSpan.FromSeconds(parsed.GetValue(Timeout));

    public WorkerPool PoolOf(ParseResult parsed) => new(parsed.GetValue(Jobs), PatienceOf(parsed));

    public TableLocator TablesOf(ParseResult parsed) => new(parsed.GetValue(Tables));
}

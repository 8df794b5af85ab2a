using System.CommandLine;
using MipKit.Checking;
using MipKit.Cli.Commands;

namespace MipKit.Cli.Checking;

/// <summary>What <c>check</c> and <c>fix</c> share: which files, which rules, and which standard and tables.</summary>
internal sealed class PathOptions
{
    private readonly Setting<string[]> include = new(
        "--include",
        "pattern",
        "Take only files whose name, folder or path matches, as in 'tas_*'. May be repeated"
    );
    private readonly Setting<string[]> exclude = new(
        "--exclude",
        "pattern",
        "Leave out files whose name, folder or path matches. May be repeated"
    );
    private readonly Setting<string[]> select = new(
        "--select",
        "codes",
        "Only these rules or families, as in ATT,TIM002"
    );
    private readonly Setting<string[]> ignore = new("--ignore", "codes", "Not these rules or families");

    public CommonOptions Common { get; } = new();

    public Argument<string[]> Paths { get; } =
        new("path")
        {
            Description = "Files, and folders to search for *.nc and *.nc4",
            Arity = ArgumentArity.OneOrMore,
        };

    public IEnumerable<Option> All =>
        [Common.Standard, Common.Tables, select, ignore, include, exclude, Common.Jobs, Common.Timeout, Common.Quiet];

    public CheckOptions Read(ParseResult parsed)
    {
        string[] Codes(Option<string[]> option) =>
            [
                .. (parsed.GetValue(option) ?? []).SelectMany(list =>
                    list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
                ),
            ];
        return new()
        {
            Standard = Common.StandardOf(parsed)?.Reference,
            Tables = Common.TablesOf(parsed).Named,
            Select = Codes(select),
            Ignore = Codes(ignore),
            Include = parsed.GetValue(include) ?? [],
            Exclude = parsed.GetValue(exclude) ?? [],
        };
    }
}

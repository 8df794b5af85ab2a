using System.CommandLine;
using MipKit.Checking;
using MipKit.Cli.Commands;

namespace MipKit.Cli.Checking;

/// <summary>What <c>check</c> and <c>fix</c> share: which files, which rules, and which standard and tables.</summary>
internal sealed class PathOptions
{
    private readonly Option<string[]> include = new("--include")
    {
        Description = "Take only files whose name, folder or path matches, as in 'tas_*'. May be repeated",
        HelpName = "pattern",
    };
    private readonly Option<string[]> exclude = new("--exclude")
    {
        Description = "Leave out files whose name, folder or path matches. May be repeated",
        HelpName = "pattern",
    };
    private readonly Option<string[]> select = new("--select")
    {
        Description = "Only these rules or families, as in ATT,TIM002",
        HelpName = "codes",
    };
    private readonly Option<string[]> ignore = new("--ignore")
    {
        Description = "Not these rules or families",
        HelpName = "codes",
    };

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
            Standard = Common.StandardOf(parsed)?.Name,
            Tables = Common.TablesOf(parsed).Named,
            Select = Codes(select),
            Ignore = Codes(ignore),
            Include = parsed.GetValue(include) ?? [],
            Exclude = parsed.GetValue(exclude) ?? [],
        };
    }
}

using System.CommandLine;
using System.Text.Json;
using MipKit.Checking;
using MipKit.Cli.Commands;
using MipKit.Cli.Rewriting;
using MipKit.Cli.Terminal;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Providing;

internal sealed class SourceCommand
{
    private const string About =
        "Build an obs4MIPs source registration from its seven facts (ODS Appendix 2).\n\n"
        + "Example: mipkit source --name \"REMSS PRW\" --version V6.6.0 --release-year 2017 "
        + "--description \"Remote Sensing Systems precipitable water\" --institution-id RSS --region global_ocean "
        + "--source-type satellite_blended";

    private readonly CommonOptions common = new();
    private readonly Option<string> format = CommonOptions.Format("text", "json");
    private readonly Dictionary<string, Option<string>> facts = new()
    {
        ["source_name"] = Fact("--name", "The source's short brand name, without its version", "--source-name"),
        ["release_year"] = Fact("--release-year", "The year in which this version of the data was released", "--year"),
        ["source_description"] = Fact("--description", "What the name stands for", "--source-description"),
        ["source_version_number"] = Fact(
            "--version",
            "The source's version, in any convention",
            "--source-version-number"
        ),
        ["institution_id"] = Fact(
            "--institution-id",
            "The short name of the institution that made the data",
            "--institution"
        ),
        ["region"] = Fact("--region", "The smallest CF region that holds the data; several are separated by commas"),
        ["source_type"] = Fact(
            "--source-type",
            "Such as satellite_retrieval, satellite_blended, gridded_insitu or reanalysis",
            "--type"
        ),
    };

    public static Command Create()
    {
        SourceCommand source = new();
        return new Command("source", About)
            .With(source.facts.Values)
            .With(source.common.Standard, source.common.Tables, source.format, source.common.Quiet)
            .Runs((parsed, _) => source.Run(parsed));
    }

    private static Setting<string> Fact(string name, string about, params string[] aliases) =>
        new(name, "text", about, aliases) { Required = true };

    private static void WriteEntry(Utf8JsonWriter json, SourceRegistration source)
    {
        json.WriteStartObject();
        json.WriteStartObject(source.Derived["source_id"]);
        foreach (
            (string name, string value) in source
                .Facts.Concat(source.Derived)
                .OrderBy(fact => fact.Key, StringComparer.Ordinal)
        )
        {
            if (name == "region")
            {
                json.WriteStrings(name, source.Terms(name));
            }
            else
            {
                json.WriteString(name, value);
            }
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteJson(Utf8JsonWriter json, SourceRegistration source, string? request)
    {
        foreach ((string name, string value) in source.Derived)
        {
            json.WriteString(name, value);
        }

        json.WriteString("request", request);
        json.WritePropertyName("entry");
        WriteEntry(json, source);
        json.WriteObjects("findings", source.Findings, finding => RewriteOutput.WriteMembers(json, finding));
    }

    private static string Lines(IEnumerable<KeyValuePair<string, string>> values) =>
        Messages.Printable(string.Concat(values.Select(fact => $"{fact.Key} = {fact.Value}\n")));

    private int Run(ParseResult parsed)
    {
        TableLocator tables = common.TablesOf(parsed);
        Standard standard = common.StandardOf(parsed) ?? Newest(tables);
        if (!SourceRegistration.IsUsedBy(standard))
        {
            IEnumerable<Standard> choices = StandardCatalog.All.Where(SourceRegistration.IsUsedBy);
            throw new SetupException(
                $"{standard} does not register sources by these seven facts. "
                    + $"Choose one of: {choices.Select(each => each.Name).Listed()}."
            );
        }

        IEnumerable<Option> blank = facts.Values.Where(option => parsed.GetValue(option).NullIfBlank() is null);
        SourceRegistration source = SourceRegistration.Of(
            name => facts.TryGetValue(name, out Option<string>? option) ? parsed.GetValue(option) : null,
            standard,
            tables.For(standard)
        ) ?? throw new SetupException($"{blank.Select(option => option.Name).Listed()} must not be empty.");
        bool hasErrors = source.Findings.Any(finding => finding.Severity == Severity.Error);
        string? request =
            hasErrors || source.IsRegistered
                ? null
                : $"Please register the source {source.Derived["source_id"]}.\n\n{Lines(source.Facts)}";
        if (parsed.GetValue(format) == "json")
        {
            StandardOutput.Object(json => WriteJson(json, source, request));
        }
        else
        {
            Print(source, standard, request, parsed.GetValue(common.Quiet));
        }

        return hasErrors ? ExitCode.Errors : ExitCode.Done;
    }

    // Registrations go to the current vocabulary, so the newest one at hand is the best judge.
    private static Standard Newest(TableLocator tables)
    {
        List<Standard> standards = [.. StandardCatalog.All.Where(SourceRegistration.IsUsedBy)];
        return tables.StandardsInNamedFolders().LastOrDefault(standards.Contains)
            ?? standards.FindLast(standard => tables.For(standard).Folders.Count > 0)
            ?? standards[^1];
    }

    private static void Print(SourceRegistration source, Standard standard, string? request, bool isQuiet)
    {
        if (!isQuiet)
        {
            Messages.Note($"Standard: {standard}");
        }

        foreach (Finding finding in source.Findings.Where(finding => !isQuiet || finding.Severity == Severity.Error))
        {
            Action<string> say = finding.Severity switch
            {
                Severity.Error => Messages.Error,
                Severity.Warning => Messages.Warning,
                _ => text => Messages.Note("skipped: " + text),
            };
            say($"{finding.Message} {finding.Remedy}");
        }

        Console.Write(Lines(source.Derived));
        if (request is not null)
        {
            Console.Write(
                $"\nThe request, for a new issue at {standard.Tables.Repository![..^".git".Length]}/issues:\n\n"
                    + $"{request}\n"
                    + $"The entry for {standard.Tables.Prefix}_source_id.json:\n\n"
            );
            StandardOutput.Json(json => WriteEntry(json, source));
        }
    }
}

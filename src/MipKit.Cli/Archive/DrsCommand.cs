using System.CommandLine;
using System.Text.Json;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Cli.Archive;

internal static class DrsCommand
{
    public static Command Create()
    {
        CommonOptions common = new();
        Option<string> format = CommonOptions.Format("text", "json");
        Argument<string[]> names = new("names")
        {
            Description = "File names, directories, paths, dataset ids or URLs; with --make, FACET=VALUE pairs",
            Arity = ArgumentArity.OneOrMore,
        };
        Setting<string?> make = new(
            "--make",
            "form",
            "Write a name instead: file, directory, archive-directory, path, dataset-id, url, or a form of one standard"
        );
        return new Command(
            "drs",
            "Explain a file name, path, dataset id or URL, or make one from facets.\n\n"
                + "Example: mipkit drs tas_Amon_GFDL-CM4_historical_r1i1p1f1_gn_196001-199912.nc"
        )
        {
            names,
            make,
            common.Standard,
            format,
        }.Runs(
            (parsed, _) =>
            {
                string? standard = common.StandardOf(parsed)?.Reference;
                bool asJson = parsed.GetValue(format) == "json";
                return parsed.GetValue(make) is { } form
                    ? Make(standard, form, parsed.GetValue(names)!, asJson)
                    : Explain(
                        [.. parsed.GetValue(names)!.Select(text => (text, DrsName.Parse(text, standard)))],
                        asJson
                    );
            }
        );
    }

    private static int Make(string? standard, string form, string[] pairs, bool asJson)
    {
        Dictionary<string, string> facets = [];
        foreach (string pair in pairs)
        {
            if (pair.Split('=', 2) is not [var facet, var value] || !facets.TryAdd(facet, value))
            {
                throw new SetupException($"'{pair}' is not of the form FACET=VALUE, or repeats a facet.");
            }
        }

        Standard chosen = StandardCatalog.Named(standard ?? throw new SetupException("--make needs --standard."));
        string name = DrsName.Format(chosen.Name, form, StatedFacets.Resolve(chosen, facets));
        DrsName made = DrsParser.Parse(chosen, name, mayLackRange: true);
        if (made.IsValid && DrsParser.Parse(chosen, name).Faults is [var lack, ..])
        {
            Messages.Warning($"{lack.Message} Give it as {lack.Part}=START-END.");
        }

        return asJson ? Explain([(name, made)], asJson) : Print(name);
    }

    private static int Print(string text)
    {
        Console.WriteLine(Messages.Printable(text));
        return ExitCode.Done;
    }

    private static int Explain(List<(string Text, DrsName Name)> names, bool asJson)
    {
        if (asJson)
        {
            StandardOutput.Json(json => json.WriteObjects(names, each => Write(json, each.Text, each.Name)));
        }
        else
        {
            Print(string.Join("\n\n", names.Select(each => string.Join("\n  ", Lines(each.Text, each.Name)))));
        }

        return names.TrueForAll(each => each.Name.IsValid) ? ExitCode.Done : ExitCode.Errors;
    }

    private static IEnumerable<string> Lines(string text, DrsName name) =>
        [
            text,
            $"{(name.IsValid ? "valid" : "invalid; nearest")}: "
                + $"{string.Join(" and ", name.Forms)} of {string.Join(", ", name.Standards)}",
            .. name
                .Facets.Prepend(new("prefix", name.Prefix))
                .Where(facet => facet.Value.Length > 0)
                .Select(facet => $"{facet.Key, -19} {facet.Value}"),
            .. name.Notes.Select(note => "note: " + note),
            .. name.Faults.Select(fault => "error: " + fault.Message),
        ];

    private static void Write(Utf8JsonWriter json, string text, DrsName name)
    {
        json.WriteString("name", text);
        json.WriteString("kind", JsonNamingPolicy.KebabCaseLower.ConvertName(name.Kind.ToString()));
        json.WriteBoolean("valid", name.IsValid);
        json.WriteBoolean("legacy", name.IsLegacy);
        json.WriteStrings("standards", name.Standards);
        json.WriteStrings("forms", name.Forms);
        json.WriteString("prefix", name.Prefix);
        json.WriteStartObject("facets");
        name.Facets.ToList().ForEach(facet => json.WriteString(facet.Key, facet.Value));
        json.WriteEndObject();
        json.WriteStrings("notes", name.Notes);
        json.WriteObjects("faults", name.Faults, fault =>
        {
            json.WriteString("part", fault.Part);
            json.WriteString("message", fault.Message);
        });
    }
}

using System.Text.RegularExpressions;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Names a planned file and its folder from its own content: by the standard's templates, or by the recipe's, in CMOR's form.</summary>
internal sealed partial class OutputNames(PlanContext context, FileIdentity file, Destination destination)
{
    private const int LongestName = 240;
    private readonly Standard standard = context.Standard;
    private readonly Facts facts =
        new(context.Standard, context.Tables.Vocabulary, context.Entry, name => name == "version" ? destination.Version : file.Stated(name));

    /// <summary>The full path; null after an error.</summary>
    public string? Path()
    {
        Recipe recipe = context.Recipe;
        string? usual = facts.Render(standard.Drs.FileName);
        string? name = recipe.FileTemplate is null ? usual
            : Components("output_file_template", recipe.FileTemplate) is { } parts
                ? string.Join('_', parts.Append(facts["time_range"]).OfType<string>()) + ".nc"
            : null;
        string[]? folders = recipe.PathTemplate is null ? FoldersOfTheStandard() : Components("output_path_template", recipe.PathTemplate);
        if (name is null || folders is null)
        {
            string[] absent = [.. new[] { standard.Drs.FileName, standard.Drs.Directory }
                .SelectMany(template => Facts.TemplateOf(template).Tokens)
                .Select(token => token.Name)
                .Where(token => token != "time_range" && facts[token] is null)
                .Distinct()];
            return context.Report.HasErrors ? null : Refuse(
                recipe.Path,
                $"The file cannot be named without {absent.Listed()}.",
                Remedy.SetAtTop([.. absent.Select(key => RecipeSetting.ToFillIn(key, standard.Fact(key)?.About))]));
        }

        // This is what keeps any value from leading out of the output folder.
        if (folders.Append(name).FirstOrDefault(part => !SafeName().IsMatch(part) || part.Length > LongestName) is { } unsafeName)
        {
            return context.Report.HasErrors ? null
                : Refuse(
                    recipe.Path,
                    $"'{unsafeName}' cannot be part of a path.",
                    $"Use letters, digits, hyphens and dots in the values that it is made of, and at most {LongestName} characters.");
        }

        if (usual is not null && name != usual)
        {
            context.Report.Warn(
                Codes.Name,
                recipe.PlaceOf("output_file_template"),
                $"The template gives names unlike those of {standard}, {Facts.TemplateOf(standard.Drs.FileName)}, "
                    + "so 'mipkit check' will object.",
                "Remove \"output_file_template\".");
        }

        return System.IO.Path.Combine([destination.Folder, .. folders, name]);
    }

    private string[]? FoldersOfTheStandard()
    {
        string?[] levels = [.. standard.Drs.Directory.Split('/').Select(facts.Render)];
        return levels.All(level => level is not null) ? [.. levels.OfType<string>()] : null;
    }

    private string[]? Components(string key, string template)
    {
        List<string?> parts = [];
        foreach (Match part in TemplatePart().Matches(template))
        {
            string token = part.Groups["token"].Value.TrimStart('_');
            string? value = part.Groups["token"].Success ? facts[token] ?? (token == "variable_id" ? file.Field?.Name : null) : part.Value;
            IEnumerable<string> known = standard.Attributes.Keys
                .Concat(standard.Facets.Keys)
                .Concat(file.Dataset.Header.Attributes.Select(attribute => attribute.Name))
                .Distinct();
            parts.Add(value is null
                ? Refuse(
                    context.Recipe.PlaceOf(key),
                    known.Contains(token)
                        ? $"The template has <{token}>, which has no value."
                        : $"The template has <{token}>, which is no attribute.{Spelling.Suggest(token, known)}",
                    $"Correct \"{key}\", or remove it to get the names of {standard}.")
                : standard.Fact(token)?.Multiple == true ? value.Words()[0]
                : token == "nominal_resolution" ? string.Concat(value.Words())
                : value);
        }

        return parts.Contains(null) ? null : [.. parts.OfType<string>()];
    }

    private string? Refuse(string place, string message, Remedy remedy)
    {
        context.Report.Error(Codes.Name, place, message, remedy);
        return null;
    }

    [GeneratedRegex(@"<(?<token>[^<>]*)>|[^<_/\s]+|<")]
    private static partial Regex TemplatePart();

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]*\z")]
    private static partial Regex SafeName();
}

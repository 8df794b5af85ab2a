using System.Text.RegularExpressions;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>The folders and the name of a planned file, settled but for the root of the tree and the version.</summary>
internal sealed partial class OutputNames
{
    private readonly Template[] levels;

    private OutputNames(Template[] levels) => this.levels = levels;

    /// <summary>Names a file from its content, by the standard's templates or the recipe's; null on error.</summary>
    public static OutputNames? Of(PlanContext context, FileIdentity identity) =>
        new Namer(context, identity).Levels() is { } levels ? new(levels) : null;

    public string PathIn(string folder, string version) =>
        Path.Combine([folder, .. levels.Select(level => level.Render(_ => version)!)]);

    [GeneratedRegex(@"<(?<token>[^<>]*)>|[^<_/\s]+|<")]
    private static partial Regex CmorTemplatePart();

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]*\z")]
    private static partial Regex SafeName();

    private sealed class Namer(PlanContext context, FileIdentity file)
    {
        private const int LongestName = 240;

        /// <summary>As long as any version, and as safe in a path.</summary>
        private const string AnyVersion = "vYYYYMMDD";

        private readonly Standard standard = context.Standard;
        private readonly Recipe recipe = context.Recipe;
        private readonly Facts facts = new(context.Standard, context.Tables.Vocabulary, context.Entry, file.Stated);

        public Template[]? Levels()
        {
            Template? usual = Bound(standard.Drs.FileName);
            Template? name = recipe.FileTemplate is null ? usual : NameOfTheRecipe(recipe.FileTemplate);
            Template[]? folders = recipe.PathTemplate is null
                ? FoldersOfTheStandard()
                : Components("output_path_template", recipe.PathTemplate)?.Select(part => new Template([part])).ToArray();
            if (name is null || folders is null)
            {
                RefuseAbsent();
                return null;
            }

            // This is what keeps any value from leading out of the output folder.
            Template[] levels = [.. folders, name];
            if (levels.Select(Shown).FirstOrDefault(part => !SafeName().IsMatch(part) || part.Length > LongestName)
                is { } unsafeName)
            {
                RefuseUnlessExplained(
                    $"'{unsafeName}' cannot be part of a path.",
                    "Use letters, digits, hyphens and dots in the values that it is made of, "
                        + $"and at most {LongestName} characters.");
                return null;
            }

            if (usual is not null && Shown(name) != Shown(usual))
            {
                context.Report.Warn(
                    Codes.Name,
                    recipe.PlaceOf("output_file_template"),
                    $"The template gives names unlike those of {standard}, {Facts.TemplateOf(standard.Drs.FileName)}, "
                        + "so 'mipkit check' will object.",
                    "Remove \"output_file_template\".");
            }

            return levels;
        }

        private static string Shown(Template level) => level.Render(_ => AnyVersion)!;

        private Template? Bound(string template) => Facts.TemplateOf(template).Bind(facts.Token, open: "version");

        private Template[]? FoldersOfTheStandard()
        {
            Template?[] levels = [.. standard.Drs.Directory.Split('/').Select(Bound)];
            return levels.Contains(null) ? null : [.. levels.OfType<Template>()];
        }

        private Template? NameOfTheRecipe(string template)
        {
            if (Components("output_file_template", template) is not { } parts)
            {
                return null;
            }

            if (facts["time_range"] is { } range)
            {
                parts.Add(new LiteralPart(range));
            }

            TemplatePart separator = new LiteralPart("_");
            return new([.. parts.SelectMany(part => new[] { separator, part }).Skip(1), new LiteralPart(".nc")]);
        }

        private List<TemplatePart>? Components(string key, string template)
        {
            List<TemplatePart?> parts = [.. CmorTemplatePart().Matches(template).Select(part =>
                part.Groups["token"].Success
                    ? Component(key, part.Groups["token"].Value.TrimStart('_'))
                    : new LiteralPart(part.Value))];
            return parts.Contains(null) ? null : [.. parts.OfType<TemplatePart>()];
        }

        private TemplatePart? Component(string key, string token)
        {
            if (token == "version")
            {
                return new TokenPart(token, []);
            }

            if ((facts[token] ?? (token == "variable_id" ? file.Field?.Name : null)) is { } value)
            {
                return new LiteralPart(standard.Fact(token)?.Multiple == true ? value.Words()[0]
                    : token == "nominal_resolution" ? string.Concat(value.Words())
                    : value);
            }

            IEnumerable<string> known = standard.Attributes.Keys
                .Concat(standard.Facets.Keys)
                .Concat(file.Dataset.Header.Attributes.Select(attribute => attribute.Name))
                .Distinct();
            context.Report.Error(
                Codes.Name,
                recipe.PlaceOf(key),
                known.Contains(token)
                    ? $"The template has <{token}>, which has no value."
                    : $"The template has <{token}>, which is no attribute.{Spelling.Suggest(token, known)}",
                $"Correct \"{key}\", or remove it to get the names of {standard}.");
            return null;
        }

        private void RefuseAbsent()
        {
            string[] absent = [.. new[] { standard.Drs.FileName, standard.Drs.Directory }
                .SelectMany(template => Facts.TemplateOf(template).Tokens)
                .Select(token => token.Name)
                .Where(token => token is not ("time_range" or "version") && facts[token] is null)
                .Distinct()];
            RefuseUnlessExplained(
                $"The file cannot be named without {absent.Listed()}.",
                Remedy.SetAtTop([.. absent.Select(key => RecipeSetting.ToFillIn(key, standard.Fact(key)?.About))]));
        }

        // A name most often fails for a fault in an attribute, which has been reported already.
        private void RefuseUnlessExplained(string message, Remedy remedy)
        {
            if (!context.Report.HasErrors)
            {
                context.Report.Error(Codes.Name, recipe.Path, message, remedy);
            }
        }
    }
}

using MipKit.Checking;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>The folders and the name of a planned file, settled but for the root of the tree and the version.</summary>
internal sealed class OutputNames(DrsParts folders, DrsParts name, DatasetFolders datasets, List<DrsParts> otherFolders)
{
    private readonly Dictionary<string, DrsParts> chosen = [];

    /// <summary>Names a file from its content, by the standard's templates or the recipe's; null on error.</summary>
    public static OutputNames? Of(PlanContext context, FileIdentity identity) => new Namer(context, identity).Names();

    /// <summary>In the usual layout, unless the dataset lies under another already.</summary>
    public string PathIn(string root, string version)
    {
        if (!chosen.TryGetValue(root, out DrsParts? layout))
        {
            bool IsTaken(DrsParts each) =>
                datasets.Holds(Path.Combine(root, DatasetFolders.AboveVersion(each)), name.With(version));
            layout = chosen[root] = otherFolders.Find(IsTaken) is { } other && !IsTaken(folders) ? other : folders;
        }

        return Path.Combine(root, layout.With(version), name.With(version));
    }

    private sealed class Namer(PlanContext context, FileIdentity file)
    {
        private const int LongestName = 240;
        private readonly Standard standard = context.Standard;
        private readonly Recipe recipe = context.Recipe;
        private readonly Facts facts = new(context.Standard, context.Tables.Vocabulary, context.Entry, file.Stated);

        public OutputNames? Names()
        {
            DrsForm nameForm = file.GridForm ?? DrsForm.Named(standard, DrsForm.File);
            DrsForm folderForm = DrsForm.Named(standard, DrsForm.Directory);
            DrsParts? usual = nameForm.Fill(Value);
            DrsParts? name = recipe.FileTemplate is null
                ? usual
                : Fill(DrsKind.FileName, "output_file_template", recipe.FileTemplate);
            DrsParts? folders = recipe.PathTemplate is null
                ? folderForm.Fill(Value)
                : Fill(DrsKind.Directory, "output_path_template", recipe.PathTemplate);
            if (name is null || folders is null)
            {
                string[] absent = [.. nameForm.Absent(Value).Union(folderForm.Absent(Value))];
                return RefuseUnlessExplained(
                    $"The file cannot be named without {absent.Listed()}.",
                    Remedy.SetAtTop([.. absent.Select(key => RecipeSetting.ToFillIn(key, standard.Fact(key)?.About))])
                );
            }

            string text = name.With(DatasetVersion.Placeholder);
            if (folders.Parts.OfType<string>().Append(text).FirstOrDefault(part => !IsSafe(part)) is { } unsafeName)
            {
                return RefuseUnlessExplained(
                    $"'{unsafeName}' cannot be part of a path.",
                    "Use letters, digits, hyphens and dots in the values that it is made of, "
                        + $"and at most {LongestName} characters."
                );
            }

            if (usual is not null && text != usual.With(DatasetVersion.Placeholder))
            {
                context.Report.Warn(
                    Codes.Name,
                    recipe.PlaceOf("output_file_template"),
                    $"The template gives names unlike those of {standard}, {Template.Parse(standard.Drs.FileName)}, "
                        + "so 'mipkit check' will object.",
                    "Remove \"output_file_template\"."
                );
            }

            DatasetFolders datasets = new(standard);
            IEnumerable<DrsParts> others = datasets
                .Others.Select(form => recipe.PathTemplate is null ? form.Fill(Value) : null)
                .OfType<DrsParts>()
                .Where(other => other.Parts.OfType<string>().All(IsSafe));
            return new(folders, name, datasets, [.. others]);
        }

        // This is what keeps any value from leading out of the output folder.
        private static bool IsSafe(string part) =>
            part.Length is > 0 and <= LongestName
            && char.IsAsciiLetterOrDigit(part[0])
            && part.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-');

        private string? Value(string facet) =>
            facet == DrsComponent.Version ? DatasetVersion.Placeholder : facts.Token(facet);

        private DrsParts? Fill(DrsKind kind, string key, string template)
        {
            List<string?> parts = [];
            bool isWhole = true;

            // These end every name, whether or not its template has them.
            string[] endings = kind == DrsKind.FileName ? [DrsComponent.TimeRange, DrsComponent.Geography] : [];
            endings = Array.FindAll(endings, standard.Facets.ContainsKey);
            foreach (Slot slot in Slots.OfCmor(template).Where(slot => !endings.Contains(slot.Facet)))
            {
                if (slot.Facet == DrsComponent.Version)
                {
                    parts.Add(null);
                    continue;
                }

                string? part = slot.Facet is { } token ? Component(key, token) : slot.Prefix;
                isWhole &= part is not null;
                parts.Add(part);
            }

            parts.AddRange(endings.Select(facet => facts[facet]).OfType<string>());
            return isWhole ? new(kind, parts) : null;
        }

        private string? Component(string key, string token)
        {
            if ((facts[token] ?? (token == "variable_id" ? file.Field?.Name : null)) is { } value)
            {
                if (standard.Fact(token)?.Multiple == true)
                {
                    return value.Words()[0];
                }

                return token == "nominal_resolution" ? string.Concat(value.Words()) : value;
            }

            IEnumerable<string> known = standard
                .Attributes.Keys.Concat(standard.Facets.Keys)
                .Concat(file.Dataset.Header.Attributes.Select(attribute => attribute.Name))
                .Distinct();
            context.Report.Error(
                Codes.Name,
                recipe.PlaceOf(key),
                known.Contains(token)
                    ? $"The template has <{token}>, which has no value."
                    : $"The template has <{token}>, which is no attribute.{Spelling.Suggest(token, known)}",
                $"Correct \"{key}\", or remove it to get the names of {standard}."
            );
            return null;
        }

        // A name most often fails for a fault in an attribute, which has been reported already.
        private OutputNames? RefuseUnlessExplained(string message, Remedy remedy)
        {
            if (!context.Report.HasErrors)
            {
                context.Report.Error(Codes.Name, recipe.Path, message, remedy);
            }

            return null;
        }
    }
}

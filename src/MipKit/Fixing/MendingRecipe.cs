using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Checking.Rules;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Fixing;

/// <summary>The recipe by which <c>rewrite</c> mends a file's values, order or storage, which no edit can.</summary>
internal static class MendingRecipe
{
    private const string Entries = "variables";

    /// <summary>They tell how the file was written, and so not how the next one is.</summary>
    private static readonly string[] OfTheWriting = ["history", "creation_date", "cmor_version"];

    private static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>
    /// Null where nothing calls for a rewrite. Null too where another error is left, since a rewrite would give a
    /// doubtful file the table's labels, and so hide the doubt.
    /// </summary>
    public static string? For(Judged copy, IReadOnlyList<string> tables)
    {
        (CheckedFile file, List<Finding> findings) = (copy.File, copy.Findings);
        if (file.Identity is not { Entry: { } entry, Variable: { } field } || findings.Count == 0)
        {
            return null;
        }

        EdgeStamps? stamps = EdgeStamps.Of(file);
        bool endsPeriods = stamps?.Position == StampPosition.End;
        bool IsOpen(Finding finding) =>
            finding.Severity == Severity.Error
            && !CallsForRewrite(finding)
            && !(endsPeriods && RuleCatalog.Named(finding.Rule) is NameTimeRange)
            && finding.Rule != RuleCatalog.Folder.Code;
        if (!findings.Exists(CallsForRewrite) || findings.Exists(IsOpen) || stamps is { Position: null })
        {
            return null;
        }

        JsonObject settings = new()
        {
            ["table"] = entry.Table.Name,
            ["variable"] = entry.Key,
            ["from"] = field.Name,
            ["inputs"] = Path.GetFullPath(copy.Draft.Path),
        };
        if (endsPeriods && stamps!.Time.Bounds is null)
        {
            settings["time_stamps"] = "end";
        }

        JsonObject recipe = new() { ["standard"] = file.Standard.Name };
        if (tables.Count > 0)
        {
            recipe["tables"] = new JsonArray([.. tables.Select(folder => JsonValue.Create(Path.GetFullPath(folder)))]);
        }

        AddAttributes(file, recipe, settings);
        recipe[Entries] = new JsonArray(settings);
        return recipe.ToJsonString(Indented);
    }

    /// <summary>A fault of the form in which a file holds its data, where nothing about the data is in doubt.</summary>
    public static bool CallsForRewrite(Finding finding) =>
        finding.Severity != Severity.Skipped
        && RuleCatalog.Named(finding.Rule) switch
        {
            FieldType or FieldDimensions or FieldUnits or FillValues or ScalarCoordinates => true,
            CoordinateOrder or CoordinateRanges or RequestedLevels or PrescribedStorage => true,
            CoordinateAttributes or TimeUnitsValid => finding.Place?.EndsWith(":units", StringComparison.Ordinal)
                == true,
            BoundsPresent => finding.Severity == Severity.Error,
            StampsWithinBounds => finding.Severity == Severity.Warning,
            _ => false,
        };

    /// <summary>Makes one of the recipes that differ in their entries alone.</summary>
    public static IEnumerable<string> Joined(IEnumerable<string> recipes)
    {
        List<(JsonObject Top, JsonNode Entry)> parts = [];
        foreach (JsonObject recipe in recipes.Select(text => JsonNode.Parse(text)!.AsObject()))
        {
            parts.Add((recipe, recipe[Entries]![0]!.DeepClone()));
            recipe.Remove(Entries);
        }

        foreach (var alike in parts.GroupBy(part => part.Top.ToJsonString()))
        {
            JsonObject recipe = alike.First().Top;
            recipe[Entries] = new JsonArray([.. alike.Select(part => part.Entry)]);
            yield return recipe.ToJsonString(Indented);
        }
    }

    /// <summary>Attributes that follow from the rest. Of a label and the numbers in it, the label stays.</summary>
    private static HashSet<string> Derivable(CheckedFile file)
    {
        FileIdentity identity = file.Identity;
        HashSet<string> left = [];
        Facts facts = new(file.Standard, file.Vocabulary, identity.Entry, name =>
            left.Contains(name) ? null : identity.Stated(name)
        );
        foreach (NcAttribute attribute in file.Header.Attributes.OrderByDescending(each => each.Type.IsNumeric()))
        {
            left.Add(attribute.Name);
            if (left.Any(name => facts[name] != identity.Stated(name)))
            {
                left.Remove(attribute.Name);
            }
        }

        return left;
    }

    // An attribute that the standard does not know goes in the entry, where it cannot be taken for a key of recipes.
    private static void AddAttributes(CheckedFile file, JsonObject recipe, JsonObject settings)
    {
        JsonObject others = [];
        HashSet<string> derived = Derivable(file);
        foreach (NcAttribute attribute in file.Header.Attributes.Where(each => !OfTheWriting.Contains(each.Name)))
        {
            (string name, string value) = (attribute.Name, attribute.ToString());
            if (file.Standard.Attributes.GetValueOrDefault(name) is not { } spec)
            {
                others[name] = value;
            }
            else if (spec.Imposed.Count == 0 && !derived.Contains(name))
            {
                recipe[name] = value;
            }
        }

        if (file.Standard.Encoding.Member is { VariableLength: not null, Fact: var member })
        {
            recipe[member] = file.Identity.Stated(member);
        }

        if (others.Count > 0)
        {
            settings["attributes"] = others;
        }
    }
}

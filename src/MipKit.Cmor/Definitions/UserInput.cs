using System.Text.Json;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Cmor.Definitions;

/// <summary>CMOR's current dataset: the keys of the user input, and those that the program sets.</summary>
internal sealed class UserInput
{
    private static readonly string[] NoAttributes =
    [
        "standard",
        "outpath",
        "calendar",
        "output_file_template",
        "output_path_template",
    ];
    private static readonly string[] OwnCalendar = ["month_lengths", "leap_year", "leap_month"];

    private readonly Dictionary<string, string> values = [];
    private readonly Dictionary<string, string> places = [];
    private string? path;

    /// <summary>The global attributes of the file that was started last, which a program may ask for too.</summary>
    public NcAttributes Written { get; set; } = [];

    /// <summary>That of the file that was read last.</summary>
    public string Text { get; private set; } = "";

    /// <summary>The dataset version of the file that was started last.</summary>
    public string? Version { get; set; }

    public string? this[string name] => values.GetValueOrDefault(name).NullIfBlank();

    public string? Get(string name) => name == "_version" ? Version : Written[name]?.ToString() ?? this[name];

    public void Set(string name, string value)
    {
        name = name.Trim();
        if (OwnCalendar.Contains(name) && !string.IsNullOrWhiteSpace(value))
        {
            throw new MipKitException($"\"{name}\" is not supported. Use one of CF's named calendars.");
        }

        values[name] = value.Trim();
        places.Remove(name);
        Written.Remove(name);
    }

    public void Read(string file, string text)
    {
        (path, Text) = (file, text);
        foreach (RecipeNode member in RecipeParser.Parse(text, file).Members)
        {
            if (member.Items.Any(item => item.Kind is JsonValueKind.Object or JsonValueKind.Array))
            {
                throw new MipKitException($"{member.Place}: \"{member.Key}\" is nested. Make it a text or a number.");
            }

            if (member.Kind != JsonValueKind.Null)
            {
                Set(member.Key, member.AsAttribute());
                places[member.Key] = member.Place;
            }
        }
    }

    public Recipe AsRecipe() =>
        new(path ?? throw new MipKitException("No dataset is described. Call dataset_json first."))
        {
            Standard = this["standard"],
            OutputFolder = this["outpath"],
            FileTemplate = this["output_file_template"],
            PathTemplate = this["output_path_template"],
            Places = new Dictionary<string, string>(places),
            Attributes = values.Where(pair => pair.Value.Length > 0 && !NoAttributes.Contains(pair.Key)).ToDictionary(),
        };
}

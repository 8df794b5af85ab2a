using System.Text.Json.Serialization;
using MipKit.Checking.Data;
using MipKit.Cli.Checking.Reports;
using MipKit.Cli.Workers;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Cli.Serving;

/// <summary>What the page shows of a file's inside.</summary>
/// <param name="Attributes">The global attributes.</param>
/// <param name="Variables">Each variable's attributes, by its name and dimensions.</param>
/// <param name="Map">The field's map as an HTML figure; empty where it has none.</param>
internal sealed partial record FileView(
    Dictionary<string, string> Attributes,
    Dictionary<string, Dictionary<string, string>> Variables,
    string Map
)
{
    public static JobKind<string, FileView> Kind { get; } =
        new("view", ViewJson.Default.String, ViewJson.Default.FileView, Read);

    private static FileView Read(string path, JobContext context)
    {
        static Dictionary<string, string> Texts(NcAttributes attributes) =>
            attributes.ToDictionary(attribute => attribute.Name, attribute => attribute.ToString());
        using NetCdfFile file = NetCdfFile.Open(path);
        Standard standard = StandardCatalog.Recognise(file.Header).Concat(StandardCatalog.All).First();
        string map = Plots.Map(Picture.OfFirstStep(new(file, standard, context.Tables([]).For(standard))));
        return new(
            Texts(file.Header.Attributes),
            file.Header.Variables.ToDictionary(variable => variable.ToString(), variable => Texts(variable.Attributes)),
            map
        );
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
    [JsonSerializable(typeof(FileView))]
    private sealed partial class ViewJson : JsonSerializerContext;
}

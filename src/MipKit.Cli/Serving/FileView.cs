using System.Text.Json.Serialization;
using MipKit.Archive.Scanning;
using MipKit.Checking.Data;
using MipKit.Cli.Checking.Reports.Figures;
using MipKit.Cli.Workers;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Cli.Serving;

/// <param name="From">The start of the period that was searched for, as an instant of the catalogue.</param>
internal sealed record ViewRequest(string Path, long? From);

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
    public static JobKind<ViewRequest, FileView> Kind { get; } =
        new("view", ViewJson.Default.ViewRequest, ViewJson.Default.FileView, Read);

    private static FileView Read(ViewRequest request, JobContext context)
    {
        static Dictionary<string, string> Texts(NcAttributes attributes) =>
            attributes.ToDictionary(attribute => attribute.Name, attribute => attribute.ToString());
        using NetCdfFile file = NetCdfFile.Open(request.Path);
        Standard standard = StandardCatalog.Recognise(file.Header).Concat(StandardCatalog.All).First();
        Picture? picture = Picture.OfOneStep(new(file, standard, context.Tables([]).For(standard)), stamp =>
            request.From is null || Instants.First(stamp.ToIso()) >= request.From
        );
        string map = picture?.Map is null ? "" : MapFigure.Coastlines + MapFigure.Of(picture);
        return new(
            Texts(file.Header.Attributes),
            file.Header.Variables.ToDictionary(variable => variable.ToString(), variable => Texts(variable.Attributes)),
            map
        );
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
    [JsonSerializable(typeof(FileView))]
    [JsonSerializable(typeof(ViewRequest))]
    private sealed partial class ViewJson : JsonSerializerContext;
}

using System.Text.Json.Serialization;

namespace MipKit.Standards;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(Standard))]
internal sealed partial class DescriptionJson : JsonSerializerContext;

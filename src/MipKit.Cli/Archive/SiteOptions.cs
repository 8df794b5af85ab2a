using System.CommandLine;
using MipKit.Archive.Stac;
using MipKit.Cli.Commands;

namespace MipKit.Cli.Archive;

/// <summary>What <c>serve</c> and the export for STAC share: how the archive appears from outside.</summary>
internal sealed class SiteOptions(string aboutAddress)
{
    public const ushort DefaultPort = 8080;

    public Setting<string?> PublicUrl { get; } = new("--public-url", "url", aboutAddress);

    public Setting<string[]> Schemas { get; } =
        new(
            "--stac-schema",
            "project=version",
            "The version of ESGF's schema that STAC items name, as in CMIP6=v2.1.2. May be repeated"
        );

    public Uri? PublicUrlOf(ParseResult parsed) =>
        parsed.GetValue(PublicUrl) is not { } text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" ? url
        : throw new SetupException($"--public-url '{text}' is not of the form https://data.example.org/archive.");

    public Dictionary<string, string> SchemasOf(ParseResult parsed) =>
        StacItems.ParseSchemas(parsed.GetValue(Schemas) ?? []);
}

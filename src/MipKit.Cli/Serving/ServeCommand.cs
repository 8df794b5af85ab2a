using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MipKit.Archive.Catalogs;
using MipKit.Cli.Archive;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Support;

namespace MipKit.Cli.Serving;

internal sealed class ServeCommand
{
    private const int MostUrlBytes = 16 << 10,
        MostHeaderBytes = 32 << 10,
        MostConnections = 1000;
    private readonly CommonOptions common = new();
    private readonly Option<string> database = ArchiveCommands.DatabaseOption();
    private readonly Setting<ushort> port = new("--port", "n", "The port to listen on; 0 takes a free one")
    {
        DefaultValueFactory = _ => SiteOptions.DefaultPort,
    };
    private readonly Setting<string> host = new(
        "--host",
        "address",
        "The IP address to listen on; 0.0.0.0 opens the server to the network"
    )
    {
        DefaultValueFactory = _ => "127.0.0.1",
    };
    private readonly SiteOptions outside = new("The address that users reach, when a proxy stands in front");

    public static Command Create() => new ServeCommand().Build();

    private static WebApplication Host(IPEndPoint endpoint)
    {
        // The empty builder reads no settings from the environment or the current folder.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(2));
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(endpoint, listener => listener.Protocols = HttpProtocols.Http1);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestLineSize = MostUrlBytes + "GET  HTTP/1.1\r\n".Length;
                kestrel.Limits.MaxRequestHeadersTotalSize = MostHeaderBytes;
                kestrel.Limits.MaxRequestBodySize = StacSearch.MostBodyBytes;
                kestrel.Limits.MaxConcurrentConnections = MostConnections;
            });
        return builder.Build();
    }

    private static List<string> Shortcomings(Catalog catalog)
    {
        List<string> warnings = [.. ArchiveCommands.Incompleteness(catalog)];
        if (catalog.WithoutChecksum is > 0 and int count)
        {
            warnings.Add(
                $"The catalogue has no checksum for {count.Counted("file")}, and esgpull and intake-esgf need one. "
                    + "Run 'mipkit catalog' with --checksums."
            );
        }

        return warnings;
    }

    private Command Build() =>
        new Command(
            "serve",
            "Serve a catalogue: a search page, ESGF's search API, STAC's API, and downloads. "
                + "Nothing can be changed through it.\n\n"
                + "Example: mipkit serve --db archive.db --port 8080"
        )
        {
            database,
            port,
            host,
            outside.PublicUrl,
            outside.Schemas,
            common.Jobs,
            common.Timeout,
            common.Quiet,
        }.Runs(Run);

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        IPEndPoint endpoint = new(AddressOf(parsed), parsed.GetValue(port));
        List<string> shortcomings = Catalog.Read(parsed.GetValue(database)!, Shortcomings);
        using Site site = new(
            Path.GetFullPath(parsed.GetValue(database)!),
            outside.PublicUrlOf(parsed),
            IPAddress.IsLoopback(endpoint.Address),
            parsed.GetValue(common.Jobs),
            common.PatienceOf(parsed)
        )
        {
            StacSchemas = outside.SchemasOf(parsed),
        };
        using WebApplication server = Host(endpoint);
        server.Run(site.Answer);
        try
        {
            server.StartAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new SetupException(
                $"Cannot listen on {endpoint}: {error.GetBaseException().Message.TrimEnd('.')}. "
                    + "Choose another --port or --host.",
                error
            );
        }

        Console.WriteLine(server.Urls.First() + "/");
        if (!parsed.GetValue(common.Quiet))
        {
            shortcomings.ForEach(Messages.Warning);
            string audience = IPAddress.IsLoopback(endpoint.Address)
                ? "this machine alone"
                : "everyone who can reach this address";
            Messages.Note($"Serving {parsed.GetValue(database)} to {audience}. Ctrl-C ends it.");
        }

        server.WaitForShutdownAsync(cancellation).GetAwaiter().GetResult();
        return ExitCode.Done;
    }

    private IPAddress AddressOf(ParseResult parsed) =>
        parsed.GetValue(host) == "localhost" ? IPAddress.Loopback
        : IPAddress.TryParse(parsed.GetValue(host), out IPAddress? address) ? address
        : throw new SetupException($"--host '{parsed.GetValue(host)}' is not an IP address, such as 127.0.0.1.");
}

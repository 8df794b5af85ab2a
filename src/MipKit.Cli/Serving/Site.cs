using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Archive.Stac;
using MipKit.Checking;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Serving;

/// <summary>Answers requests. Each opens the catalogue anew, so an update shows at once.</summary>
/// <param name="database">The catalogue's full path.</param>
/// <param name="publicUrl">Where users reach the site, if not at the address that requests name.</param>
/// <param name="isLoopback">The server listens to this machine alone.</param>
/// <param name="jobs">The most requests at once that search, and the most that read inside a file.</param>
/// <param name="patience">How long reading a file may take.</param>
internal sealed class Site(string database, Uri? publicUrl, bool isLoopback, int jobs, TimeSpan patience) : IDisposable
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data:; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
    private readonly SemaphoreSlim searching = new(jobs);
    private readonly SemaphoreSlim reading = new(jobs);

    /// <summary>For some projects, the version of ESGF's schema that STAC items name.</summary>
    public IReadOnlyDictionary<string, string> StacSchemas { get; init; } = new Dictionary<string, string>();

    public async Task Answer(HttpContext context)
    {
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        IResult result;
        try
        {
            Admit(context);
            result = await Route(context.Request, context.RequestAborted);
        }
        catch (RequestException refusal) when (context.Request.Path.StartsWithSegments(StacApi.Path))
        {
            result = StacApi.Refusal(refusal);
        }
        catch (RequestException refusal)
        {
            result = Results.Text(refusal.Message + "\n", "text/plain; charset=utf-8", statusCode: refusal.Status);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Messages.Error(CommandRunner.Explain(error).Message);
            result = Results.Text(
                "The server cannot read its catalogue or this file. Its log says why.\n",
                "text/plain",
                statusCode: StatusCodes.Status503ServiceUnavailable
            );
        }

        await result.ExecuteAsync(context);
    }

    public void Dispose()
    {
        searching.Dispose();
        reading.Dispose();
    }

    private static IResult Asset(string name, string type) =>
        Results.Stream(typeof(Site).Assembly.GetManifestResourceStream(name)!, type + "; charset=utf-8");

    private static IResult Json(Action<Utf8JsonWriter> members)
    {
        using MemoryStream bytes = new();
        using (Utf8JsonWriter json = new(bytes))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        return Results.Bytes(bytes.GetBuffer().AsMemory(0, (int)bytes.Length), "application/json; charset=utf-8");
    }

    private static async Task<T> InTurn<T>(SemaphoreSlim turns, Func<T> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            return await Task.Run(work, cancellation);
        }
        finally
        {
            turns.Release();
        }
    }

    // Whatever has since taken a catalogued file's place is not catalogued.
    private static FileStamp Unchanged(Catalog catalog, string drsPath) =>
        catalog.At(drsPath) switch
        {
            null => throw new RequestException(StatusCodes.Status404NotFound, "No catalogued file has this path."),
            var file when FileStamp.Of(file.Path) == file => file,
            _ => throw new RequestException(
                StatusCodes.Status409Conflict,
                "This file has changed or gone since it was catalogued. "
                    + "The archive's manager should run 'mipkit catalog' again."
            ),
        };

    private static (FileStamp, Finding[]) WithFindings(Catalog catalog, FileStamp file) =>
        (file, [.. catalog.OwnFindings(file), .. catalog.FindingsBetween(file)]);

    private static IResult Download(FileStamp file) =>
        Results.Stream(
            new FileStream(
                file.Path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                0,
                FileOptions.SequentialScan
            ),
            "application/x-netcdf",
            file.Name,
            DateTimeOffset.UnixEpoch.AddTicks(file.Modified * TimeSpan.TicksPerMicrosecond),
            new EntityTagHeaderValue($"\"{file.Size:x}-{file.Modified:x}\""),
            enableRangeProcessing: true
        );

    private void Admit(HttpContext context)
    {
        string method = context.Request.Method;
        bool takesPost = StacApi.TakesPost(context.Request);
        if (!HttpMethods.IsGet(method) && !HttpMethods.IsHead(method) && !(takesPost && HttpMethods.IsPost(method)))
        {
            context.Response.Headers.Allow = takesPost ? "GET, HEAD, POST" : "GET, HEAD";
            throw new RequestException(
                StatusCodes.Status405MethodNotAllowed,
                "This server is read-only: it answers GET and HEAD, and a POST to stac/search."
            );
        }

        if (!Uri.TryCreate($"http://{context.Request.Headers.Host}", UriKind.Absolute, out _))
        {
            throw new RequestException(
                StatusCodes.Status400BadRequest,
                "The Host header is no host with a valid port."
            );
        }

        // A page on another site can point its own name at this machine, and would then be let read the answers.
        string name = context.Request.Host.Host;
        bool isOwnName =
            name.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || IPAddress.TryParse(name, out _)
            || name.Equals(publicUrl?.Host, StringComparison.OrdinalIgnoreCase);
        if (isLoopback && !isOwnName)
        {
            throw new RequestException(
                StatusCodes.Status421MisdirectedRequest,
                "This server answers as localhost. Behind a proxy, start it with --public-url."
            );
        }
    }

    private async Task<IResult> Route(HttpRequest request, CancellationToken cancellation)
    {
        Uri site = publicUrl ?? new($"http://{request.Headers.Host}");
        Task<T> Searching<T>(Func<Catalog, T> work) =>
            InTurn(searching, () => Catalog.Read(database, work), cancellation);
        Task<IResult> AsJson(Action<Utf8JsonWriter, Catalog> members) =>
            Searching(catalog => Json(json => members(json, catalog)));

        string route = request.Path.Value ?? "/";
        switch (route)
        {
            case "/":
                return Asset("search.html", "text/html");
            case "/search.css" or "/figures.css":
                return Asset(route[1..], "text/css");
            case "/search.js" or "/page.js" or "/facets.js" or "/results.js" or "/dataset.js":
                return Asset(route[1..], "text/javascript");
            case var _ when request.Path.StartsWithSegments(StacApi.Path, StringComparison.Ordinal):
                return await Searching(
                    await new StacApi(new StacItems(site, StacSchemas), request).Route(cancellation)
                );
            case "/esg-search/search":
                return await AsJson(
                    (json, catalog) => new EsgfSearch(new(request.Query, site, catalog), site).Write(json, catalog)
                );
            case "/esg-search/wget":
                return await Searching(catalog =>
                    Results.File(
                        DownloadScript.Of(catalog, new(request.Query, site, catalog), site),
                        "text/x-shellscript; charset=utf-8",
                        "download.sh"
                    )
                );
            case "/page/search":
                return await AsJson((json, catalog) => PageData.WriteSearch(json, catalog, request.Query, site));
            case "/page/dataset":
                return await AsJson((json, catalog) => PageData.WriteDataset(json, catalog, request.Query, site));
            case "/page/file":
                (FileStamp file, Finding[] findings) = await Searching(catalog =>
                    WithFindings(catalog, Unchanged(catalog, request.Query["path"].ToString()))
                );
                long? from = RequestException.IfInvalid(() =>
                    new CatalogQuery([]).With(request.Query["start"], null, null).Start
                );
                JobOutcome<FileView> view = await InTurn(
                    reading,
                    () =>
                        new WorkerPool(1, patience).Run(FileView.Kind, [new(file.Path, from)], _ => { }, cancellation)[
                            0
                        ],
                    cancellation
                );
                return Json(json => PageData.WriteFile(json, file, findings, view));
            default:
                return Download(await Searching(catalog => Unchanged(catalog, route.TrimStart('/'))));
        }
    }
}

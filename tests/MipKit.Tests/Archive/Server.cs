using System.Diagnostics;

namespace MipKit.Tests.Archive;

/// <summary><c>mipkit serve</c> over "a.db", on a free port of loopback.</summary>
internal sealed class Server : IDisposable
{
    private readonly Process process;

    public Server(Scratch scratch, params string[] options)
    {
        ProcessStartInfo start = scratch.StartInfo(
            Scratch.Command,
            ["serve", "--db", "a.db", "--port", "0", "--quiet", .. options]
        );
        start.RedirectStandardOutput = true;
        process = Process.Start(start)!;
        Url = process.StandardOutput.ReadLine();
        Assert.StartsWith("http://127.0.0.1:", Url, StringComparison.Ordinal);
        Client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new(Url) };
        scratch.Variables["no_proxy"] = scratch.Variables["NO_PROXY"] = "127.0.0.1";
    }

    public string Url { get; }

    public HttpClient Client { get; }

    public void Dispose()
    {
        Client.Dispose();
        process.Signal("TERM");
        process.WaitForExit();
        process.Dispose();
    }
}

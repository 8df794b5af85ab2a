using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace MipKit.Tests.Pages;

/// <summary>The system's Firefox, driven by WebDriver BiDi. Playwright can drive only a build of its own.</summary>
internal sealed class Firefox : IDisposable
{
    public const string Enter = "\uE007";
    private const string Announcement = "WebDriver BiDi listening on ";

    // No name is resolved, so Firefox can reach loopback alone.
    private const string Preferences = """
        user_pref("network.dns.disabled", true);
        user_pref("network.trr.mode", 5);
        user_pref("network.proxy.type", 0);
        user_pref("network.captive-portal-service.enabled", false);
        user_pref("network.connectivity-service.enabled", false);
        """;

    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(3));
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };
    private readonly Process process;
    private string tab;
    private int lastId;

    public Firefox(Scratch scratch)
    {
        string profile = Path.GetDirectoryName(scratch.Write("firefox/user.js", Preferences));
        ProcessStartInfo start = scratch.StartInfo(
            Needs.Program("firefox-esr"),
            ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
        );
        start.Environment["HOME"] = profile;
        start.RedirectStandardError = true;
        process = Process.Start(start);
    }

    public async Task Connect()
    {
        string line;
        do
        {
            line = await process.StandardError.ReadLineAsync(patience.Token);
            Assert.NotNull(line);
        } while (!line.StartsWith(Announcement, StringComparison.Ordinal));

        _ = process.StandardError.ReadToEndAsync();
        await socket.ConnectAsync(new(line[Announcement.Length..] + "/session"), patience.Token);
        await Send("session.new", new() { ["capabilities"] = new JsonObject() });
        tab = (string)(await Send("browsingContext.create", new() { ["type"] = "tab" }))["context"];
    }

    public async Task Open(string url, int width)
    {
        JsonObject size = new() { ["width"] = width, ["height"] = Browser.Height };
        await Send("browsingContext.setViewport", new() { ["context"] = tab, ["viewport"] = size });
        await Send(
            "browsingContext.navigate",
            new()
            {
                ["context"] = tab,
                ["url"] = url,
                ["wait"] = "complete",
            }
        );
    }

    /// <summary>Gives an element the focus, and presses keys.</summary>
    public async Task Type(string selector, string keys)
    {
        await Until($"document.querySelector('{selector}').focus() ?? document.activeElement.matches('{selector}')");
        JsonArray strokes =
        [
            .. from key in keys
            from type in (string[])["keyDown", "keyUp"]
            select new JsonObject { ["type"] = type, ["value"] = $"{key}" },
        ];
        JsonObject keyboard = new()
        {
            ["type"] = "key",
            ["id"] = "keys",
            ["actions"] = strokes,
        };
        await Send("input.performActions", new() { ["context"] = tab, ["actions"] = new JsonArray(keyboard) });
    }

    /// <summary>Waits for an expression to be true, and fails if it does not become so.</summary>
    public async Task Until(string expression)
    {
        JsonNode answer = null;
        for (int attempt = 0; attempt < 300; attempt++)
        {
            JsonObject target = new() { ["context"] = tab };
            answer = await Send(
                "script.evaluate",
                new()
                {
                    ["expression"] = expression,
                    ["target"] = target,
                    ["awaitPromise"] = false,
                }
            );
            if (answer["result"]?["value"]?.ToString() == "true")
            {
                return;
            }

            await Task.Delay(100, patience.Token);
        }

        Assert.Fail($"{expression} gives {answer}");
    }

    public void Dispose()
    {
        socket.Dispose();
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
        patience.Dispose();
    }

    private async Task<JsonNode> Send(string method, JsonObject parameters)
    {
        JsonObject command = new()
        {
            ["id"] = ++lastId,
            ["method"] = method,
            ["params"] = parameters,
        };
        byte[] buffer = Encoding.UTF8.GetBytes(command.ToJsonString());
        await socket.SendAsync(buffer, WebSocketMessageType.Text, endOfMessage: true, patience.Token);

        // No events are subscribed to, so the next message is the answer.
        using MemoryStream message = new();
        WebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(buffer, patience.Token);
            message.Write(buffer, 0, part.Count);
        } while (!part.EndOfMessage);

        JsonNode answer = JsonNode.Parse(message.ToArray());
        Assert.True((string)answer["type"] == "success", answer.ToString());
        return answer["result"];
    }
}

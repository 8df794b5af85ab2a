using System.Diagnostics;

namespace MipKit.Support;

/// <summary>Runs git in a folder. It asks for no password, and gives up on a connection that stalls.</summary>
internal sealed class Git(string folder, CancellationToken cancellation)
{
    private static readonly string[] Settings = ["-c", "http.lowSpeedLimit=1000", "-c", "http.lowSpeedTime=30"];

    /// <summary>What it prints; null when it fails or is not installed.</summary>
    public string? Output(params string[] arguments) => Run(arguments) is (0, var text) ? text : null;

    /// <summary>Its status, null when it is not installed, and its output or else its complaint.</summary>
    public (int? Status, string Text) Run(params string[] arguments)
    {
        ProcessStartInfo start = new("git", ["-C", folder, .. Settings, .. arguments]);
        start.Environment["GIT_TERMINAL_PROMPT"] = "0";
        start.Environment.Remove("GIT_DIR");
        start.Environment.Remove("GIT_WORK_TREE");
        return Subprocess.Run(start, cancellation) is var (status, output, error)
            ? (status, (status == 0 ? output : error).TrimEnd('\n'))
            : (null, "");
    }
}

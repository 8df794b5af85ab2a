using System.Diagnostics;
using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Tests.Support;

internal sealed record Ran(int Status, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonNode Json => JsonNode.Parse(Output)!;

    public override string ToString() => $"Exit status {Status}.\n{Error}\n{Output}";

    /// <summary>Asserts the exit status, and that no fault of MipKit's own showed.</summary>
    public Ran Exits(int status)
    {
        Assert.True(
            Status == status && !Error.Contains("   at ", StringComparison.Ordinal),
            $"Exit status {Status}, expected {status}.\n{Error}\n{Output}"
        );
        return this;
    }
}

/// <summary>A temporary folder, in which the real command runs with a data folder of its own.</summary>
internal sealed class Scratch : IDisposable
{
    /// <summary>The command under test. MIPKIT_COMMAND names another build, such as the native one.</summary>
    /// <summary>What is set aside there is no output, so it is listed only when it is asked for.</summary>
    public const string Carried = global::MipKit.Rewriting.Continuing.CarriedSteps.FolderName;

    public static string Command { get; } =
        Environment.GetEnvironmentVariable("MIPKIT_COMMAND") ?? Path.Combine(AppContext.BaseDirectory, "MipKit.Cli");

    public string Folder { get; } = Directory.CreateTempSubdirectory("mipkit-test-").FullName;

    public Dictionary<string, string?> Variables { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Write(string name, MemoryDataset dataset)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        NetCdfWriter.Write(dataset, this[name]);
        return this[name];
    }

    /// <summary>Every file under a folder, hidden ones too, in order.</summary>
    public string[] Files(string folder) =>
        Directory.Exists(this[folder])
            ?
            [
                .. Directory
                    .GetFiles(this[folder], "*", SearchOption.AllDirectories)
                    .Where(path => folder.Contains(Carried) || !path.Contains(Carried))
                    .Order(StringComparer.Ordinal),
            ]
            : [];

    public Ran MipKit(params string[] arguments) => Run(Command, arguments);

    /// <summary>
    /// Runs Python code with the peers' netCDF4, numpy, cftime and xarray, and asserts that it succeeds.
    /// </summary>
    public Ran Python(string code, params string[] arguments) =>
        Run(Needs.Peer("python"), ["-c", code, .. arguments]).Exits(0);

    public Ran Run(string program, params string[] arguments)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(10));
        (int status, string output, string error) = Subprocess.Run(StartInfo(program, arguments), patience.Token)
            ?? throw new FileNotFoundException(program);
        return new(status, output, error);
    }

    public ProcessStartInfo StartInfo(string program, params string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments) { WorkingDirectory = Folder };
        start.Environment["MIPKIT_HOME"] = this["home"];
        start.Environment["MIPKIT_DEBUG"] = "1";
        start.Environment["MIPKIT_TABLES"] = null;

        // Libraries installed without root lie in the real data folder.
        if (Path.GetDirectoryName(NativeLibraries.Load(NativeLibraries.NetCdf).Path) is { Length: > 0 } native)
        {
            start.Environment["MIPKIT_NATIVE"] = native;
        }

        foreach ((string name, string? value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

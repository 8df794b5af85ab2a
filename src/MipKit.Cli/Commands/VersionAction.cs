using System.CommandLine;
using System.CommandLine.Invocation;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Cli.Commands;

/// <summary>Prints MipKit's version and the native libraries that it finds.</summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static Option Option() =>
        new Option<bool>("--version")
        {
            Description = "Show the version, and the native libraries in use",
            Action = new VersionAction(),
        };

    public override int Invoke(ParseResult parseResult)
    {
        Console.WriteLine($"mipkit {Product.Version}");
        Console.WriteLine($"netCDF-C {Found(() => Nc.Version)}");
        Console.WriteLine($"HDF5 {Found(() => Hdf5.Version)}");
        Console.WriteLine($"UDUNITS-2 {Found(() => $"({Udunits.Location})")}");
        return ExitCode.Done;
    }

    private static string Found(Func<string> describe)
    {
        try
        {
            return describe();
        }
        catch (SetupException)
        {
            return "not found";
        }
    }
}

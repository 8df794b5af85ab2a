using System.Text.Json.Nodes;
using MipKit.NetCdf;

namespace MipKit.Tests.Rewriting;

/// <summary>Runs the real command on one variable.</summary>
public abstract class RewriteTest : IDisposable
{
    private protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string[] Official(string standard) => ["--tables", Needs.Shared("tables", standard)];

    private protected static string[] Small(string standard) => ["--tables", SmallTables.Of(standard)];

    private protected static double[] Numbers(string path, string variable)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        return file.ReadNumbers(file.Header.Variable(variable) ?? throw new KeyNotFoundException(variable));
    }

    private protected static string[] Texts(string path, string variable)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        return [.. file.ReadText(file.Header.Variable(variable) ?? throw new KeyNotFoundException(variable))];
    }

    private protected static NcHeader HeaderOf(string path)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        return file.Header;
    }

    /// <param name="standard">Its sample attributes make the recipe.</param>
    /// <param name="entry">The variable's entry, without its inputs.</param>
    /// <param name="input">The raw file or glob.</param>
    /// <param name="attributes">Attributes to set besides.</param>
    /// <param name="flags">Further arguments.</param>
    private protected Ran Rewrite(
        string standard,
        string entry,
        string input,
        string attributes = "{}",
        params string[] flags
    )
    {
        JsonObject recipe = SampleAttributes.For(standard).With(attributes);
        recipe["variables"] = new JsonArray(new JsonObject { ["inputs"] = new JsonArray(input) }.With(entry));
        return Scratch.MipKit([
            "rewrite",
            Scratch.Write("recipe.json", recipe.ToJsonString()),
            "--out",
            Scratch["out"],
            .. flags,
        ]);
    }

    /// <summary>The one file that a run wrote, which must check without an error.</summary>
    private protected string Written(Ran ran, params string[] checkFlags)
    {
        string path = Assert.Single(ran.Exits(0).Lines);
        Scratch.MipKit(["check", path, .. checkFlags]).Exits(0);
        return path;
    }

    /// <summary>Runs assertions in Python, where <c>raw</c> and <c>out</c> are open netCDF4 datasets.</summary>
    private protected void Compare(string raw, string output, string assertions) =>
        Scratch.Python(
            "import sys, cftime, netCDF4, numpy as np\nraw, out = netCDF4.Dataset(sys.argv[1]), netCDF4.Dataset(sys.argv[2])\n"
                + "def same(a, b): np.testing.assert_array_equal(np.ma.masked_invalid(a).astype('f8').filled(np.nan), np.ma.masked_invalid(b).astype('f8').filled(np.nan))\n"
                + "def dates(file, values, name='time'): return [str(d) for d in cftime.num2date(np.ravel(values), file[name].units, getattr(file[name], 'calendar', 'standard'))]\n"
                + assertions,
            raw,
            output
        );
}

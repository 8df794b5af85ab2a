using MipKit.Tests.Checking;

namespace MipKit.Tests.Rewriting;

/// <summary>Rewrites a generated input with the small tables.</summary>
public abstract class SmallTablesTest : RewriteTest
{
    private protected const double Missing = 1e20f;

    /// <summary>The attributes that a field without a map must state.</summary>
    private protected const string NoMap = """{"grid": "no map", "nominal_resolution": "250 km"}""";

    /// <summary>Asserts a variable's values, to single precision.</summary>
    private protected static void Holds(string path, string variable, params IEnumerable<double> expected) =>
        Assert.Equal(expected, Numbers(path, variable), (a, b) => Math.Abs(a - b) <= 2e-7 * Math.Abs(a));

    /// <summary>A variable with its dimensions, as in <c>tas(time, lat, lon)</c>.</summary>
    private protected static string? Shape(string path, string variable) =>
        HeaderOf(path).Variable(variable)?.ToString();

    /// <summary>An attribute as text, at a place such as <c>:source_id</c> or <c>tas:units</c>.</summary>
    private protected static string? Attribute(string path, string place)
    {
        string[] parts = place.Split(':');
        var header = HeaderOf(path);
        var attributes = parts[0].Length == 0 ? header.Attributes : header.Variable(parts[0])!.Attributes;
        return attributes[parts[1]]?.ToString();
    }

    /// <summary>Rewrites <c>field</c>. The one file must check, with its values, without an error.</summary>
    /// <param name="standard">The standard's name.</param>
    /// <param name="variable">The table and the variable, as in "Amon tas".</param>
    /// <param name="raw">The input. Other files named raw*.nc are joined to it.</param>
    /// <param name="keys">Further keys of the entry, each after a comma.</param>
    /// <param name="attributes">Attributes to set besides.</param>
    private protected string Write(
        string standard,
        string variable,
        Specimen raw,
        string keys = "",
        string attributes = "{}"
    ) => Written(Run(standard, variable, raw, keys, attributes), ["--data", .. Small(standard)]);

    private protected Ran Run(
        string standard,
        string variable,
        Specimen raw,
        string keys = "",
        string attributes = "{}"
    )
    {
        raw.WriteTo(Scratch, "");
        string[] names = variable.Split(' ');
        string entry = $$"""{"table": "{{names[0]}}", "variable": "{{names[1]}}", "from": "field"{{keys}}}""";
        return Rewrite(standard, entry, "raw*.nc", attributes, [.. Small(standard), "--dataset-version", "v20200101"]);
    }
}

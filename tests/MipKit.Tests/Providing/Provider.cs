using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>What a written file holds. Missing values are NaN.</summary>
internal sealed record Written(string Path, NcHeader Header, NcVariable Field, double[] Values, string[] Edges, string[] Stamps, double[] Latitudes, double[] Longitudes)
{
    public string Name => System.IO.Path.GetFileName(Path);

    public string? this[string attribute] => Header.Attributes.Text(attribute);

    public static Written Read(string path)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        NcVariable field = file.Header.Variable(file.Header.Attributes.Text("variable_id"))!;
        TimeAxis? time = file.Header.Variable("time") is { } axis ? TimeAxis.Read(file, axis) : null;
        double[] Numbers(string name) => file.Header.Variable(name) is { } variable ? file.ReadNumbers(variable) : [];
        string[] Dates(IEnumerable<CfDate>? dates) => [.. dates?.Select(date => date.ToString()) ?? []];
        return new(path, file.Header, field, ValueEncoding.Of(field).Unpack(file.ReadNumbers(field)), Dates(time?.Bounds), Dates(time?.Stamps), Numbers("lat"), Numbers("lon"));
    }

    /// <summary>Asserts the values, to single precision.</summary>
    public void Holds(params double[] expected) => Assert.Equal(expected, Values, (a, b) => double.IsNaN(a) ? double.IsNaN(b) : Math.Abs(a - b) <= 2e-7 * Math.Abs(a));
}

/// <summary>A provider's folder, with a recipe that needs no official tables.</summary>
internal sealed class Provider : IDisposable
{
    public Scratch Scratch { get; } = new();

    public JsonObject Recipe { get; } = JsonNode.Parse("""
        {
          "standard": "obs4MIPs-2.6", "source_name": "Test Net", "source_version_number": "1.0", "release_year": "2024", "source_description": "Made for a test",
          "institution_id": "RSS", "institution": "Remote Sensing Systems", "region": "global", "source_type": "gridded_insitu", "variant_label": "RSS", "grid_label": "gn",
          "contact": "data@example.org", "license": "CC BY 4.0", "references": "None", "source_data_url": "https://example.org/raw", "processing_code_location": "https://example.org/code"
        }
        """)!.AsObject();

    /// <summary>Rewrites these entries of "variables", in place of whatever was written before.</summary>
    public Ran Rewrite(string entries, params string[] options)
    {
        Recipe["variables"] = JsonNode.Parse($"[{entries}]");
        Scratch.Write("recipe.json", Recipe.ToJsonString());
        return Scratch.MipKit(["rewrite", "recipe.json", "--out", "out", .. options]);
    }

    public Written[] Write(string entries, params string[] options) =>
        [.. Rewrite(entries, options).Exits(0).Lines.Select(path => Written.Read(System.IO.Path.Combine(Scratch.Folder, path))).OrderBy(file => file.Name, StringComparer.Ordinal)];

    /// <summary>Asserts that the entries are refused in these words, and that nothing is written.</summary>
    public void Refuses(string entries, params string[] words)
    {
        Ran ran = Rewrite(entries).Exits(1);
        Assert.All(words, word => Assert.Contains(word, ran.Error));
        Assert.Empty(Scratch.Files("out"));
    }

    public void Dispose() => Scratch.Dispose();
}

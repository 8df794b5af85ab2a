using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using MipKit.NetCdf;

namespace MipKit.Tests.Snapshots;

/// <summary>A netCDF file that a case describes, in the statements that README.md lists.</summary>
internal sealed partial class InputFile
{
    private readonly Dictionary<string, int> lengths = [];
    private readonly OrderedDictionary<string, Variable> variables = [];
    private readonly NcAttributes globals = [];
    private NcFormat format = NcFormat.NetCdf4Classic;
    private string name = "raw.nc";
    private string? checksum;
    private int bytesToCut;

    public void Apply(string statement)
    {
        string[] sides = statement.Split(" = ", 2);
        if (sides is [var target, var value])
        {
            Assign(target, value);
            return;
        }

        switch (statement.Split(' '))
        {
            case ["dimension", var dimension, var length]:
                lengths[dimension] = (int)Number(length);
                break;
            case ["remove", .. var places]:
                Array.ForEach(places, Remove);
                break;
            case ["rename", var old, var now]:
                Rename(old, now);
                break;
            case ["name", var whole]:
                name = whole;
                break;
            case ["name", var old, var now]:
                name = name.Replace(old, now, StringComparison.Ordinal);
                break;
            case ["format", var kind]:
                format = Enum.Parse<NcFormat>(kind);
                break;
            case ["compress", var variable, .. var options]:
                variables[variable].IsCompressed = true;
                variables[variable].HasFletcher32 = options.Contains("fletcher32");
                break;
            case ["checksum", var state]:
                checksum = state;
                break;
            case ["cut", var bytes]:
                bytesToCut = (int)Number(bytes);
                break;
            default:
                throw new FormatException($"No such statement: {statement}");
        }
    }

    /// <summary>Writes the file. A path that ends in a slash is a folder, in which it takes its own name.</summary>
    public void Write(Scratch scratch, string path)
    {
        path += path.EndsWith('/') ? name : "";
        MemoryDataset dataset = new(path) { Header = { Format = format } };
        foreach (NcAttribute attribute in globals)
        {
            string? text = attribute.Text?.Replace("{uuid}", UuidOf(path), StringComparison.Ordinal);
            dataset.Header.Attributes.Add(attribute with { Text = text });
        }

        foreach ((string key, Variable variable) in variables)
        {
            AddTo(dataset, key, variable);
        }

        string written = scratch.Write(path, dataset);
        byte[] bytes = File.ReadAllBytes(written)[..^bytesToCut];
        File.WriteAllBytes(written, bytes);
        if (checksum is "right" or "wrong")
        {
            string digest = Convert.ToHexStringLower(SHA256.HashData(checksum == "right" ? bytes : []));
            File.WriteAllText(Path.ChangeExtension(written, ".sha256"), $"{digest}  {Path.GetFileName(path)}\n");
        }
    }

    /// <summary>A version 4 UUID that differs between files, and is the same in every run.</summary>
    private static string UuidOf(string path)
    {
        string digits = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(path)));
        return $"00000000-0000-4000-8000-{digits[..12]}";
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Numbers(string text) => [.. text.Split(' ').Select(Number)];

    private static NcType TypeNamed(string type) => Enum.Parse<NcType>(type, ignoreCase: true);

    private static NcAttribute Attribute(string name, string value)
    {
        Match typed = TypedNumbers().Match(value);
        return typed.Success
            ? NcAttribute.Of(name, TypeNamed(typed.Groups[1].Value), Numbers(typed.Groups[2].Value))
            : NcAttribute.Of(name, value.Trim('"'));
    }

    /// <summary>The values that a text lists, or counts off.</summary>
    private static double[] Listed(string text)
    {
        if (text.Split(' ') is ["from", var first, "by", var step, "count", var count])
        {
            return [.. Enumerable.Range(0, (int)Number(count)).Select(at => Number(first) + (at * Number(step)))];
        }

        return Numbers(text);
    }

    private void Assign(string target, string value)
    {
        if (target.Split(':') is [var owner, var attribute])
        {
            AttributesOf(owner).Add(Attribute(attribute, value));
        }
        else if (target.Split(' ') is ["cells", var coordinate])
        {
            SetCells(coordinate, Listed(value));
        }
        else if (IndexRange().Match(target) is { Success: true } range)
        {
            Variable variable = variables[range.Groups[1].Value];
            (double first, double end) = (Number(range.Groups[2].Value), Number(range.Groups[3].Value));
            Func<int, double> before = variable.ValueAt;
            variable.ValueAt = at => at >= first && at < end ? Number(value) : before(at);
        }
        else if (Declaration().Match(target) is { Success: true } declared)
        {
            string type = declared.Groups[1].Value;
            variables[declared.Groups[2].Value] = new()
            {
                Type = type.Length == 0 ? NcType.Double : TypeNamed(type),
                Dimensions = declared.Groups[3].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            };
            SetContent(declared.Groups[2].Value, value);
        }
        else
        {
            SetContent(target, value);
        }
    }

    private void SetContent(string key, string content)
    {
        Variable variable = variables[key];
        string[] parts = content.Split(" | ");
        foreach (string[] pair in parts.Skip(1).Select(part => part.Split('=', 2)))
        {
            variable.Attributes.Add(Attribute(pair[0], pair[1]));
        }

        if (variable.Type == NcType.Char)
        {
            variable.Labels = [.. parts[0].Split(' ').Select(label => label.Trim('"'))];
        }
        else if (parts[0].Split(' ') is ["from", var first, "by", var step])
        {
            (double origin, double stride) = (Number(first), Number(step));
            variable.ValueAt = at => origin + (at * stride);
        }
        else
        {
            double[] values = Listed(parts[0]);
            variable.ValueAt = at => values[at % values.Length];
            if (variable.Dimensions.SequenceEqual([key]))
            {
                lengths[key] = values.Length;
            }
        }
    }

    private void SetCells(string key, double[] edges)
    {
        Variable coordinate = variables[key];
        coordinate.ValueAt = at => (edges[at] + edges[at + 1]) / 2;
        coordinate.Attributes.Add("bounds", key + "_bnds");
        lengths[coordinate.Dimensions[0]] = edges.Length - 1;
        lengths["bnds"] = 2;
        variables[key + "_bnds"] = new()
        {
            Dimensions = [coordinate.Dimensions[0], "bnds"],
            ValueAt = at => edges[(at + 1) / 2],
        };
    }

    private NcAttributes AttributesOf(string owner) => owner.Length == 0 ? globals : variables[owner].Attributes;

    private void Remove(string place)
    {
        bool wasThere = place.Split(':') is [var owner, var attribute]
            ? AttributesOf(owner).Remove(attribute)
            : variables.Remove(place);
        Assert.True(wasThere, $"There is no {place} to remove.");
    }

    private void Rename(string old, string now)
    {
        variables.SetAt(variables.IndexOf(old), now, variables[old]);
        foreach (Variable variable in variables.Values)
        {
            variable.Dimensions = [.. variable.Dimensions.Select(dimension => dimension == old ? now : dimension)];
        }

        if (lengths.Remove(old, out int length))
        {
            lengths[now] = length;
        }
    }

    private void AddTo(MemoryDataset dataset, string key, Variable variable)
    {
        NcDimension[] dimensions = [.. variable.Dimensions.Select(each => dataset.Dimension(each, lengths[each]))];
        if (variable.Type == NcType.Char)
        {
            dataset.AddText(key, dimensions, variable.Attributes, variable.Labels);
            return;
        }

        int count = variable.Dimensions.Aggregate(1, (product, dimension) => product * lengths[dimension]);
        double[] values = [.. Enumerable.Range(0, count).Select(variable.ValueAt)];
        NcVariable added = dataset.Add(key, variable.Type, dimensions, variable.Attributes, values);
        if (variable.IsCompressed)
        {
            added.Storage = new([1, .. added.Shape[1..]], DeflateLevel: 6, Shuffle: true, variable.HasFletcher32);
        }
    }

    [GeneratedRegex(@"^\((byte|short|int|float|double)\) (.+)$")]
    private static partial Regex TypedNumbers();

    [GeneratedRegex(@"^(\w+)\[(\d+)\.\.(\d+)\]$")]
    private static partial Regex IndexRange();

    [GeneratedRegex(@"^(?:(\w+) )?(\w+)\((.*)\)$")]
    private static partial Regex Declaration();

    private sealed class Variable
    {
        public NcType Type { get; init; } = NcType.Double;

        public string[] Dimensions { get; set; } = [];

        public NcAttributes Attributes { get; } = [];

        public Func<int, double> ValueAt { get; set; } = _ => 0;

        public string[] Labels { get; set; } = [];

        public bool IsCompressed { get; set; }

        public bool HasFletcher32 { get; set; }
    }
}

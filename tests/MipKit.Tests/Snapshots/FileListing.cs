using System.Security.Cryptography;
using System.Text;
using MipKit.NetCdf;

namespace MipKit.Tests.Snapshots;

/// <summary>A netCDF file as text, much as ncdump prints it. It is read through netCDF-C.</summary>
internal static class FileListing
{
    private const int MostValuesListed = 100;
    private const int ValuesAtEachEnd = 6;
    private const int MostValuesInALine = 12;

    // Sines and cosines differ in their last bits between systems.
    private const int DecimalsOfADouble = 9;

    /// <summary>The whole file; or, where names are given, those variables and global attributes (:name).</summary>
    public static List<string> Of(string path, string[] names)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        List<string> lines = [];
        bool isWhole = names.Length == 0;
        if (isWhole)
        {
            lines.Add($"format: {file.Header.Format}");
            lines.Add("dimensions: " + string.Join(", ", file.Header.Dimensions.Select(Describe)));
        }

        foreach (NcVariable variable in file.Header.Variables.Where(each => isWhole || names.Contains(each.Name)))
        {
            string dimensions = string.Join(", ", variable.Dimensions.Select(dimension => dimension.Name));
            lines.Add($"{NameOf(variable.Type)} {variable.Name}({dimensions}){Describe(variable.Storage)}");
            lines.AddRange(variable.Attributes.Select(attribute => "  " + Describe(attribute)));
            lines.AddRange(Values(file, variable).Select(row => "  = " + row));
        }

        NcAttributes globals = file.Header.Attributes;
        lines.AddRange(globals.Where(each => isWhole || names.Contains(":" + each.Name)).Select(Describe));
        return lines;
    }

    private static string NameOf(NcType type) => type.ToString().ToLowerInvariant();

    private static string Describe(NcDimension dimension) =>
        $"{dimension.Name} = {dimension.Length}{(dimension.IsUnlimited ? " (unlimited)" : "")}";

    private static string Describe(NcStorage storage)
    {
        if (storage.Chunks is null)
        {
            return "";
        }

        string filters = (storage.Shuffle ? ", shuffle" : "") + (storage.Fletcher32 ? ", fletcher32" : "");
        return $", chunks {string.Join('x', storage.Chunks)}, deflate {storage.DeflateLevel}{filters}";
    }

    private static string Describe(NcAttribute attribute)
    {
        if (attribute.Text is not null)
        {
            return $":{attribute.Name} = \"{attribute.Text}\"";
        }

        string numbers = string.Join(' ', attribute.Numbers.Select(number => Describe(number, attribute.Type)));
        return $":{attribute.Name} = ({NameOf(attribute.Type)}) {numbers}";
    }

    private static string Describe(double number, NcType type) =>
        type == NcType.Float
            ? ((float)number).ToString(CultureInfo.InvariantCulture)
            : (Math.Round(number, DecimalsOfADouble) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<string> Values(NetCdfFile file, NcVariable variable)
    {
        if (variable.Type == NcType.Char)
        {
            return [string.Join(' ', file.ReadText(variable).Select(label => $"\"{label}\""))];
        }

        string[] values = [.. file.ReadNumbers(variable).Select(number => Describe(number, variable.Type))];
        if (values.Length <= MostValuesListed)
        {
            return values.Chunk(MostValuesInALine).Select(row => string.Join(' ', row));
        }

        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', values)));
        return
        [
            $"{string.Join(' ', values[..ValuesAtEachEnd])} ... {string.Join(' ', values[^ValuesAtEachEnd..])}",
            $"{values.Length} values, digest {Convert.ToHexStringLower(digest)[..16]}",
        ];
    }
}

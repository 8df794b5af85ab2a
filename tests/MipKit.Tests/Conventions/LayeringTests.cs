using System.Text.RegularExpressions;

namespace MipKit.Tests.Conventions;

public sealed class LayeringTests
{
    /// <summary>The library's folders. Each may use only those before it.</summary>
    private static readonly List<string> Layers =
    [
        "Support", "Findings", "NetCdf", "Cf", "Fields", "Tables", "Standards", "Drs", "Checking", "Fixing", "Recipes",
        "Operations", "Inputs", "Planning", "Output", "Rewriting", "Writing", "Drafting",
    ];

    [Fact]
    public void Each_folder_of_the_library_uses_only_those_beneath_it() => Assert.Empty(
        from file in Sources("MipKit")
        where file.Path.Contains('/', StringComparison.Ordinal)
        let layer = Layers.IndexOf(file.Path.Split('/')[0])
        from used in Regex.Matches(file.Code, $@"(?:MipKit\.|(?<![\w.]))({string.Join('|', Layers)})(?:(?<=MipKit\.\w+)|(?=\.(\w+)))")
        where layer < 0 || (Layers.IndexOf(used.Groups[1].Value) > layer && (!used.Groups[2].Success || IsInLibrary(used.Groups[1].Value, used.Groups[2].Value)))
        select $"{file.Path} uses {used.Value}");

    [Fact]
    public void Only_their_own_doors_call_the_native_libraries() => Assert.Empty(
        from file in Sources("MipKit").Concat(Sources("MipKit.Archive")).Concat(Sources("MipKit.Cli"))
        where !file.Path.StartsWith("NetCdf/", StringComparison.Ordinal) && file.Path != "Cf/Udunits.cs" && Regex.IsMatch(file.Code, @"\b(nc_\w+|H5[A-Z]\w+|ut_\w+)\(")
        select file.Path);

    [Fact]
    public void Only_the_command_prints_or_exits() =>
        Assert.Empty(Sources("MipKit")
            .Concat(Sources("MipKit.Archive"))
            .Where(file => Regex.IsMatch(file.Code, @"\bConsole\.|\bEnvironment\.Exit"))
            .Select(file => file.Path));

    [Fact]
    public void No_library_code_branches_on_a_standards_name() => Assert.Empty(
        Sources("MipKit").Concat(Sources("MipKit.Archive"))
            .Where(file => Regex.IsMatch(
                file.Code,
                """(==|!=|\bis|\bcase|\bor|With\(|Contains\()\s*"(obs4MIPs|CMIP[5-7]|C3S)[-.\w]*"|"(obs4MIPs|CMIP[5-7]|C3S)[-.\w]*"\s*=>"""))
            .Select(file => file.Path));

    private static bool IsInLibrary(string folder, string member) =>
        typeof(MipKitException).Assembly.GetTypes().Any(type => $"{type.FullName}.".StartsWith($"MipKit.{folder}.{member}.", StringComparison.Ordinal));

    private static IEnumerable<(string Path, string Code)> Sources(string project)
    {
        string folder = Path.Combine(Needs.Root, "src", project);
        string[] files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        return files.Select(file => (Path.GetRelativePath(folder, file), Regex.Replace(File.ReadAllText(file), @"^\s*//.*", "", RegexOptions.Multiline)));
    }
}

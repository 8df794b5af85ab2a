using System.Text.RegularExpressions;

namespace MipKit.Tests.Conventions;

public sealed class LayeringTests
{
    /// <summary>The library's folders. Each may use only those before it.</summary>
    private static readonly List<string> Layers =
    [
        "Support",
        "Findings",
        "NetCdf",
        "Cf",
        "Fields",
        "Tables",
        "Standards",
        "Drs",
        "Checking",
        "Fixing",
        "Recipes",
        "Operations",
        "Planning",
        "Inputs",
        "Output",
        "Rewriting",
        "Writing",
        "Drafting",
    ];

    [Fact]
    public void Each_folder_of_the_library_uses_only_those_beneath_it()
    {
        // A few released types keep a namespace that is not their folder's, so types are placed by their files.
        var files = Sources("MipKit").Where(file => file.Path.Contains('/', StringComparison.Ordinal)).ToList();
        int LayerOf(string path) => Layers.IndexOf(path.Split('/')[0]);
        var types = (
            from file in files
            from type in Regex.Matches(
                file.Code,
                @"^(?:public|internal)[\w ]* (?:class|struct|enum|interface|record) (\w+)",
                RegexOptions.Multiline
            )
            select (
                Name: type.Groups[1].Value,
                Namespace: Regex.Match(file.Code, @"namespace ([\w.]+);").Groups[1].Value,
                Layer: LayerOf(file.Path)
            )
        ).ToList();

        Assert.DoesNotContain(files, file => LayerOf(file.Path) < 0);
        Assert.Empty(
            from file in files
            from type in types
            where type.Layer > LayerOf(file.Path)
            let prefix = file.Code.Contains($" {type.Namespace};", StringComparison.Ordinal)
                ? ""
                : type.Namespace["MipKit.".Length..] + "."
            where
                file.Code.Contains(prefix + type.Name, StringComparison.Ordinal)
                && Regex.IsMatch(
                    Regex.Replace(file.Code, "\"[^\"{\n]*\"", ""),
                    $@"(?<!\bstring |\b[a-z]\w*\.)\b{Regex.Escape(prefix + type.Name)}\b"
                )
            select $"{file.Path} uses {type.Namespace}.{type.Name}"
        );
    }

    [Fact]
    public void Operations_and_planning_open_nothing() =>
        Assert.Empty(
            from file in Sources("MipKit")
            where
                file.Path.Split('/')[0] is "Operations" or "Planning"
                && Regex.IsMatch(file.Code, @"\b(File|Directory)\.|\.Open\w*\(|\bNetCdfFile\b|\bSourcePool\b")
            select file.Path
        );

    [Fact]
    public void Only_their_own_doors_call_the_native_libraries() =>
        Assert.Empty(
            from file in Sources("MipKit").Concat(Sources("MipKit.Archive")).Concat(Sources("MipKit.Cli"))
            where
                !file.Path.StartsWith("NetCdf/", StringComparison.Ordinal)
                && file.Path != "Cf/Udunits.cs"
                && Regex.IsMatch(file.Code, @"\b(nc_\w+|H5[A-Z]\w+|ut_\w+)\(")
            select file.Path
        );

    [Fact]
    public void Only_the_command_prints_or_exits() =>
        Assert.Empty(
            Sources("MipKit")
                .Concat(Sources("MipKit.Archive"))
                .Where(file => Regex.IsMatch(file.Code, @"\bConsole\.|\bEnvironment\.Exit"))
                .Select(file => file.Path)
        );

    [Fact]
    public void No_library_code_branches_on_a_standards_name() =>
        Assert.Empty(
            Sources("MipKit")
                .Concat(Sources("MipKit.Archive"))
                .Where(file =>
                    Regex.IsMatch(
                        file.Code,
                        """(==|!=|\bis|\bcase|\bor|With\(|Contains\()\s*"(obs4MIPs|CMIP[5-7]|C3S)[-.\w]*"|"(obs4MIPs|CMIP[5-7]|C3S)[-.\w]*"\s*=>"""
                    )
                )
                .Select(file => file.Path)
        );

    private static IEnumerable<(string Path, string Code)> Sources(string project)
    {
        string folder = Path.Combine(Needs.Root, "src", project);
        string[] files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        return files.Select(file =>
            (
                Path.GetRelativePath(folder, file),
                Regex.Replace(File.ReadAllText(file), @"^\s*//.*", "", RegexOptions.Multiline)
            )
        );
    }
}

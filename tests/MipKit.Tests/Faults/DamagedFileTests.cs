using System.Text.Json.Nodes;
using MipKit.NetCdf;

namespace MipKit.Tests.Faults;

/// <summary>
/// Files cut short or with bytes flipped, by a seeded generator. A flip may pass unseen, as in padding or in values
/// without a checksum, so such a file is either used or named. A file that was cut short is always named.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class DamagedFileTests : IDisposable
{
    private static readonly int Count = int.Parse(
        Environment.GetEnvironmentVariable("MIPKIT_DAMAGED_FILES") ?? "1500",
        CultureInfo.InvariantCulture
    );
    private static readonly string[] Patience = ["--timeout", "3", "--jobs", "4"];
    private readonly Scratch here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void Rewrite_and_init_use_or_name_each_damaged_input()
    {
        NcFormat[] formats = [NcFormat.Classic, NcFormat.Offset64, NcFormat.Cdf5, NcFormat.NetCdf4, NcFormat.NetCdf4];
        List<Damaged> files = Damage([
            .. formats.Select((format, index) => here.Write($"whole/{index}/raw.nc", Sst.Year(2000, 9, format))),
        ]);
        string said = string.Concat(
            files
                .Index()
                .Chunk(100)
                .Select(some =>
                {
                    here.Write(
                        "recipe.json",
                        Sst.Recipe(
                                some.Select(each =>
                                    $"\"inputs\": [\"{each.Item.Path}\"], \"attributes\": {{\"variant_label\": \"Example-Centre-r{each.Index + 1}\"}}"
                                )
                            )
                            .ToJsonString()
                    );
                    return Survive(["rewrite", "recipe.json", "--out", "out", .. Patience]);
                })
        );
        string[] written = here.Files("out");
        Assert.All(files.Index(), each =>
            Assert.True(
                written.Any(path =>
                    path.EndsWith(".nc", StringComparison.Ordinal)
                    && path.Contains($"-r{each.Index + 1}_", StringComparison.Ordinal)
                )
                    ? !each.Item.IsCut
                    : said.Contains(each.Item.Path, StringComparison.Ordinal),
                each.Item.ToString()
            )
        );

        foreach (Damaged file in files.Take(Count / 15))
        {
            Ran ran = here.MipKit(
                "init",
                file.Path,
                "--standard",
                "obs4MIPs-2.5",
                "--out",
                "draft.json",
                "--overwrite",
                "--no-input",
                "--timeout",
                "3"
            );
            Assert.True(
                ran.Status == 0 ? !file.IsCut : ran.Exits(1).Error.Contains(file.Path, StringComparison.Ordinal),
                $"{file}: {ran}"
            );
        }
    }

    [Fact]
    public void The_commands_on_archives_use_or_name_each_damaged_file()
    {
        Sst.Prepare(here, years: 1, rows: 9);
        string modern = here.MipKit("rewrite", "recipe.json", "--out", "whole").Exits(0).Lines.Single(),
            classic = here["whole/" + Path.GetFileName(modern)];
        here.Run(Needs.Program("nccopy"), "-k", "classic", modern, classic).Exits(0);
        List<Damaged> files = Damage([modern, classic]);

        JsonArray checkedFiles = JsonNode.Parse(
            Survive(["check", "damaged", "--data", "--format", "json", .. Patience], withDiagnostics: false)
        )!["files"]!.AsArray();
        Dictionary<string, bool> hasErrors = checkedFiles.ToDictionary(
            file => (string)file["path"],
            file => file["findings"]!.AsArray().Any(finding => (string)finding["severity"] == "error")
        );
        Assert.All(files, file => Assert.True(hasErrors[file.Path] || !file.IsCut, file.ToString()));

        // Every copy has one name, so each command gets a part of them, or it would only tell of their rivalry.
        foreach (
            (int part, string[] command) in (
                (string[][])
                    [
                        ["fix", "--out", "mended", "--dry-run", "--format", "json"],
                        ["organize", "--root", "tree", "--dry-run", "--format", "json"],
                        ["mapfile", "--out", "maps", "--dataset-version", Sst.Version, "--format", "json"],
                        ["catalog", "--db", "a.db", "--format", "json"],
                    ]
            ).Index()
        )
        {
            Damaged[] some = files.Chunk(Count / 4).ElementAt(part);
            string said = Survive([.. command, .. some.Select(file => file.Path), .. Patience]);
            Assert.All(some.Where(file => file.IsCut), file =>
                Assert.True(said.Contains(file.Path, StringComparison.Ordinal), $"{command[0]} does not name {file}")
            );
        }

        foreach (Damaged file in files.Where(file => !file.IsCut).Take(Count / 15))
        {
            Survive([
                "fix",
                file.Path,
                "--out",
                "mended",
                "--set",
                "contact=other@example.org",
                "--overwrite",
                .. Patience,
            ]);
        }
    }

    [Fact]
    public void A_flip_in_a_compressed_chunk_never_becomes_a_wrong_value()
    {
        // Large enough to be inflated by MipKit itself, not by HDF5.
        byte[] whole = File.ReadAllBytes(here.Write("raw.nc", Sst.Year(2000, 120, NcFormat.NetCdf4)));
        here.Write("recipe.json", Sst.Recipe("\"inputs\": [\"raw.nc\"]").ToJsonString());
        Random random = new(8);
        for (int trial = 0; trial < 20; trial++)
        {
            byte[] bytes = [.. whole];
            bytes[random.Next(whole.Length / 10, whole.Length * 9 / 10)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(here["raw.nc"], bytes);
            Assert.Matches("raw.nc: .*damaged", here.MipKit("rewrite", "recipe.json", "--out", "out").Exits(1).Error);
            Assert.Empty(here.Files("out"));
        }
    }

    private string Survive(string[] command, bool withDiagnostics = true)
    {
        Ran ran = here.MipKit(command);
        string said = ran.Output + ran.Error;
        int trace = Math.Max(
            said.IndexOf("   at ", StringComparison.Ordinal),
            said.IndexOf("broke off", StringComparison.Ordinal)
        );
        Assert.True(
            trace < 0,
            $"{command[0]} has a fault: {said[Math.Max(0, trace - 500)..Math.Min(said.Length, trace + 1500)]}"
        );
        Assert.True(
            ran.Status is 0 or 1,
            $"{command[0]} ends with {ran.Status}: {said[^Math.Min(said.Length, 2000)..]}"
        );
        return withDiagnostics ? said : ran.Output;
    }

    private List<Damaged> Damage(string[] originals)
    {
        Random random = new(8);
        return
        [
            .. Enumerable
                .Range(0, Count)
                .Select(index =>
                {
                    string original = originals[index % originals.Length],
                        path = $"damaged/{index:00000}/{Path.GetFileName(original)}";
                    byte[] bytes = File.ReadAllBytes(original);
                    bool isCut = random.Next(5) == 0;

                    // A netCDF-3 header is a small part of its file, and would seldom be hit by chance.
                    int reach = random.Next(4) switch
                    {
                        0 => 400,
                        1 => 2500,
                        _ => bytes.Length,
                    };
                    for (int flips = isCut ? 0 : 1 << random.Next(4); flips > 0; flips--)
                    {
                        bytes[random.Next(reach)] ^= (byte)(
                            random.Next(2) == 0 ? 1 << random.Next(8) : random.Next(1, 256)
                        );
                    }

                    Directory.CreateDirectory(Path.GetDirectoryName(here[path])!);
                    File.WriteAllBytes(here[path], isCut ? bytes[..random.Next(reach - 8)] : bytes);
                    return new Damaged(path, isCut);
                }),
        ];
    }

    private sealed record Damaged(string Path, bool IsCut);
}

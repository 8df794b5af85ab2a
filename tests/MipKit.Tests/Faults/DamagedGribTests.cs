using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Inputs;
using MipKit.Inputs.Grib;
using MipKit.Tests.Grib;
using MipKit.Tests.Parsers;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Faults;

/// <summary>
/// GRIB has no checksum, so a flipped byte may pass unseen, and such a file is either used or named. A file that is cut
/// within a message, or has lost the mark of one, is always named.
/// </summary>
public sealed class DamagedGribTests : GribTest
{
    private static readonly int Count =
        int.Parse(Environment.GetEnvironmentVariable("MIPKIT_DAMAGED_FILES") ?? "1500", CultureInfo.InvariantCulture)
        / 5;

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_file_that_is_cut_anywhere_within_a_message_is_refused(int edition)
    {
        byte[] whole = Whole(edition);
        int[] ends = [.. Marks(whole, "7777"u8).Select(at => at + 4)];
        int[] starts = Marks(whole, "GRIB"u8);

        foreach (
            int length in Enumerable
                .Range(0, whole.Length)
                .Where(length => starts.Zip(ends).Any(message => length > message.First && length < message.Second))
        )
        {
            Assert.Contains("truncated", Refusal(whole[..length]), StringComparison.Ordinal);
        }
    }

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_message_whose_mark_is_damaged_is_not_passed_over(int edition)
    {
        byte[] whole = Whole(edition);

        foreach (int mark in Marks(whole, "GRIB"u8).Concat(Marks(whole, "7777"u8)))
        {
            Assert.Contains(
                "is damaged",
                Refusal([.. whole[..mark], (byte)'X', .. whole[(mark + 1)..]]),
                StringComparison.Ordinal
            );
        }
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Rewrite_and_init_use_or_name_each_damaged_file()
    {
        byte[][] originals =
        [
            Whole(1),
            Whole(2),
            Whole(2, "packingType='grid_ccsds'"),
            Whole(2, "packingType='grid_jpeg'"),
        ];
        Random random = new(8);
        JsonArray entries = [];
        foreach (int index in Enumerable.Range(1, Count))
        {
            byte[] bytes = [.. originals[index % originals.Length]];
            for (int flips = 1 << random.Next(3); flips > 0; flips--)
            {
                bytes[random.Next(bytes.Length)] ^= (byte)(
                    random.Next(2) == 0 ? 1 << random.Next(8) : random.Next(1, 256)
                );
            }

            File.WriteAllBytes(Scratch[$"{index:00000}.grb"], bytes);
            entries.Add(
                JsonNode.Parse(
                    $$$"""{ {{{Tas}}}, "inputs": "{{{index:00000}}}.grb", "attributes": {"variant_label": "r{{{index}}}i1p1f1"}}"""
                )
            );
        }

        JsonObject recipe = SampleAttributes.For("CMIP6");
        recipe["variables"] = entries;
        Ran ran = Scratch
            .MipKit([
                "rewrite",
                Scratch.Write("recipe.json", recipe.ToJsonString()),
                "--out",
                "out",
                "--timeout",
                "10",
                .. Small("CMIP6"),
            ])
            .Exits(1);

        Assert.DoesNotContain("broke off", ran.Error, StringComparison.Ordinal);
        Assert.All(Enumerable.Range(1, Count), index =>
            Assert.True(
                ran.Output.Contains($"_r{index}i1p1f1_", StringComparison.Ordinal)
                    || ran.Error.Contains($"{index:00000}.grb", StringComparison.Ordinal),
                $"{index:00000}.grb"
            )
        );
        Assert.All(Scratch.Files("out"), path => Assert.EndsWith(".nc", path, StringComparison.Ordinal));
        foreach (string name in Enumerable.Range(1, Count / 10).Select(index => $"{index:00000}.grb"))
        {
            Ran drafted = Scratch.MipKit(
                "init",
                name,
                "--standard",
                "CMIP6",
                "--out",
                "draft.json",
                "--overwrite",
                "--no-input",
                "--timeout",
                "10"
            );
            Assert.True(
                drafted.Status == 0 || drafted.Exits(1).Error.Contains(name, StringComparison.Ordinal),
                $"{name}: {drafted}"
            );
        }
    }

    [SkippableFact]
    public void A_mangled_choice_of_messages_gives_their_values_or_is_refused()
    {
        const string Choice = "shortName=2t,level:i!=850/500,step=0/3";
        Small(2, "a.grb", Flat("shortName='2t'", 281), Flat("step=3", 291), Flat("shortName='2d'", 271));
        Ran Choose(string from) =>
            Run($""" "table": "3hr", "variable": "tas", "from": {JsonSerializer.Serialize(from)} """);
        Choose(Choice).Exits(0);

        Fuzz.Trials(
            150,
            random => random.Mangled(Choice),
            from =>
            {
                Ran ran = Choose(from);
                Assert.Equal(ran.Lines, Scratch.Files("out"));
                Assert.All(ran.Lines, path => Assert.Empty(Numbers(path, "tas").Except([281, 291])));
                Assert.True(ran.Status == 0 || ran.Error.Contains(Scratch.Folder, StringComparison.Ordinal), ran.Error);
            }
        );
    }

    private static int[] Marks(byte[] bytes, ReadOnlySpan<byte> mark)
    {
        byte[] sought = [.. mark];
        return [.. Enumerable.Range(0, bytes.Length).Where(at => bytes.AsSpan(at).StartsWith(sought))];
    }

    private byte[] Whole(int edition, string keys = "") =>
        File.ReadAllBytes(
            Small(
                edition,
                "whole.part",
                Message($"shortName='2t' bitmapPresent=1 {keys}", 281, 9999, 283, 284, 285, 286),
                Message("step=3", 291, 292, 293, 9999, 295, 296)
            )
        );

    private string Refusal(byte[] bytes)
    {
        File.WriteAllBytes(Scratch["a.grb"], bytes);
        return Assert
            .Throws<MipKitException>(() => GribIndex.Of(Scratch["a.grb"], new InputProgress(_ => { }, () => { })))
            .Message;
    }
}

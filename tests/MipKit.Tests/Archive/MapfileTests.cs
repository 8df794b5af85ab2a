namespace MipKit.Tests.Archive;

public sealed class MapfileTests : ArchiveTest
{
    [Fact]
    public void A_mapfile_has_the_publishers_form()
    {
        Sample sample = new(2000);
        Publish(sample, "v20230101");
        string path = Publish(sample, "v20240101");
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch.AddSeconds(1_700_000_000));
        Directory.CreateSymbolicLink(Here[$"a/{sample.Folder}/latest"], "v20240101");

        string mapfile = Assert.Single(Here.MipKit("mapfile", "a", "--out", "maps", "--latest").Exits(0).Lines);
        Assert.Equal(Here[$"maps/{sample.DatasetId}.v20240101.map"], mapfile);
        Assert.Equal(
            $"{sample.DatasetId}#20240101 | {path} | {new FileInfo(path).Length} | mod_time=1700000000 | checksum={Here.Run("sha256sum", path).Output[..64]} | checksum_type=SHA256\n",
            File.ReadAllText(mapfile)
        );
    }

    [Fact]
    public void Files_outside_a_tree_need_a_version()
    {
        Sample sample = new(2000);
        sample.WriteTo(Here, "flat");
        Assert.Contains(
            "--dataset-version",
            Here.MipKit("mapfile", "flat", "--out", "maps").Exits(1).Error,
            StringComparison.Ordinal
        );
        string mapfile = Here.MipKit(
                "mapfile",
                "flat",
                "--out",
                "maps",
                "--dataset-version",
                "20240101",
                "--dotted-version"
            )
            .Exits(0)
            .Lines.Single();
        Assert.StartsWith($"{sample.DatasetId}.v20240101 | ", File.ReadAllText(mapfile), StringComparison.Ordinal);
    }

    [Fact]
    public void A_version_with_a_broken_link_gets_no_mapfile()
    {
        string folder = Path.GetDirectoryName(Publish(new(2000), "v20240101"));
        File.CreateSymbolicLink(Path.Combine(folder, new Sample(2001).Name), "nowhere");
        Assert.Contains(
            "incomplete",
            Here.MipKit("mapfile", "a", "--out", "maps").Exits(1).Error,
            StringComparison.Ordinal
        );
        Assert.Empty(Here.Files("maps"));
    }

    [Fact]
    public void Verifying_lists_what_a_replica_under_another_root_lacks_alters_or_adds()
    {
        string[] paths = [.. Enumerable.Range(2000, 4).Select(year => Publish(new(year), "v20240101"))];
        Here.MipKit("mapfile", "a", "--out", "maps").Exits(0);
        Here.Run("cp", "-r", "a", "replica").Exits(0);
        string[] copies = Here.Files("replica");
        byte[] flipped = File.ReadAllBytes(copies[1]);
        flipped[^1] ^= 1;
        File.WriteAllBytes(copies[1], flipped);
        File.AppendAllText(copies[2], "x");
        string renamed = copies[0].Replace("200001-200012", "199001-199012", StringComparison.Ordinal);
        File.Move(copies[0], renamed);

        Assert.Equal(
            [("missing", paths[0]), ("different", copies[1]), ("different", copies[2]), ("extra", renamed)],
            Here.MipKit("mapfile", "replica", "--verify", "maps", "--format", "json")
                .Exits(1)
                .Json.AsArray()
                .Select(each => ((string)each["status"], (string)each["path"]))
        );
    }
}

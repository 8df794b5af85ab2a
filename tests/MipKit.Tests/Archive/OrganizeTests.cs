namespace MipKit.Tests.Archive;

public sealed class OrganizeTests : ArchiveTest
{
    private static readonly Sample First = new(2000),
        Second = new(2001);

    private string Dataset => Here[$"a/{First.Folder}"];

    [Fact]
    public void A_new_version_carries_over_by_relative_links_and_leaves_the_old_one_alone()
    {
        string original = First.WriteTo(Here, "one");
        Second.WriteTo(Here, "one");
        Assert.Contains(
            "latest -> v20240101",
            Organize("one", "v20240101", "--dry-run").Exits(0).Output,
            StringComparison.Ordinal
        );
        Assert.False(Path.Exists(Here["a"]));

        Assert.Equal(
            [$"{Dataset}/v20240101/{First.Name}", $"{Dataset}/v20240101/{Second.Name}"],
            Organize("one", "v20240101").Exits(0).Lines
        );
        string[] published = Contents($"{Dataset}/v20240101");
        string mended = (new Sample(2001) { Value = 281 }).WriteTo(Here, "two");
        Organize("two", "v20240202", "--carry-over").Exits(0);

        Assert.Equal($"../files/d20240101/{First.Name}", new FileInfo($"{Dataset}/v20240202/{First.Name}").LinkTarget);
        Assert.Equal(
            $"../files/d20240202/{Second.Name}",
            new FileInfo($"{Dataset}/v20240202/{Second.Name}").LinkTarget
        );
        Assert.Equal("v20240202", new FileInfo($"{Dataset}/latest").LinkTarget);
        Assert.Equal(
            [$"{First.Name} {Sha256(original)}", $"{Second.Name} {Sha256(mended)}"],
            Contents($"{Dataset}/latest")
        );
        Assert.Equal(published, Contents($"{Dataset}/v20240101"));
    }

    [Fact]
    public void What_would_alter_or_confuse_a_published_version_is_refused()
    {
        First.WriteTo(Here, "one");
        Organize("one", "v20240101").Exits(0);
        string[] before = Contents("a");
        (First with { Value = 290 }).WriteTo(Here, "same-id");
        new Sample(2000) { Years = 2 }.WriteTo(Here, "longer");

        Assert.Contains("never altered", Organize("same-id", "v20240101").Exits(1).Error, StringComparison.Ordinal);
        Assert.Contains(
            "tracking_id is the same",
            Organize("same-id", "v20240202").Exits(1).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "older than v20240101",
            Organize("longer", "v20230101").Exits(1).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "overlaps in time",
            Organize("longer", "v20240202", "--carry-over").Exits(1).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            "unchanged",
            (string)Organize("one", "v20240303", "--format", "json").Exits(0).Json["datasets"][0]["status"]
        );
        Assert.Equal(before, Contents("a"));
    }

    [Fact]
    public void A_faulty_or_damaged_file_holds_back_its_own_dataset_alone()
    {
        Sample sound = new(2000, "r3i1p1f1"),
            beside = new(2001, "r2i1p1f1");
        First.WriteTo(Here, "in");
        (Second with { Attributes = new() { ["creation_date"] = "yesterday" } }).WriteTo(Here, "in");
        beside.WriteTo(Here, "in");
        sound.WriteTo(Here, "in");
        string damaged = Here.Write("in/" + (beside with { Year = 2000 }).Name, "not netCDF");

        Ran refused = Organize("in", "v20240101", "--layout", "plain").Exits(1);
        Assert.Equal([Here[$"a/{sound.Folder}/v20240101/{sound.Name}"]], Here.Files("a"));
        Assert.All([damaged, Second.Name, "--allow-errors"], part =>
            Assert.Contains(part, refused.Error, StringComparison.Ordinal)
        );

        File.Delete(damaged);
        Organize("in", "v20240101", "--layout", "plain", "--allow-errors", "--move").Exits(0);
        Assert.Equal(4, Here.Files("a").Length);
        Assert.Empty(Here.Files("in"));
    }

    [Fact]
    public void A_gap_is_an_error_unless_carried_files_fill_it()
    {
        First.WriteTo(Here, "in");
        new Sample(2002).WriteTo(Here, "in");
        Publish(Second, "v20230101");
        Assert.Contains("SET001", Organize("in", "v20240101").Exits(1).Error, StringComparison.Ordinal);
        Assert.Equal(3, Organize("in", "v20240101", "--carry-over").Exits(0).Lines.Length);
    }

    [Theory]
    [InlineData("--link")]
    [InlineData("--symlink")]
    public void Linking_shares_the_input(string option)
    {
        string input = First.WriteTo(Here, "in");
        string placed = Organize("in", "v20240101", option).Exits(0).Lines.Single();
        File.AppendAllText(input, "more");
        Assert.Equal(Sha256(input), Sha256(placed));
    }

    [Fact]
    public void No_attribute_places_a_file_outside_the_root()
    {
        string[] values = ["..", "../../../../../..", Here["elsewhere"], "*", "a\nb", "."];
        foreach ((int index, string value) in values.Index())
        {
            new Sample(2000 + index)
            {
                Attributes = new()
                {
                    ["institution_id"] = value,
                    ["source_id"] = value,
                    ["grid_label"] = value,
                },
            }.WriteTo(Here, "in");
        }

        string[] before = Contents(".");
        Assert.Empty(Here.MipKit("organize", "in", "--root", "x/y/z/a", "--allow-errors").Exits(1).Lines);
        Assert.Equal(before, Contents("."));
    }

    [Fact]
    public void An_archive_below_the_inputs_is_not_taken_for_one()
    {
        First.WriteTo(Here, ".");
        Organize(".", "v20240101", "--move").Exits(0);
        Second.WriteTo(Here, ".");
        Assert.Equal([$"{Dataset}/v20240202/{Second.Name}"], Organize(".", "v20240202", "--move").Exits(0).Lines);
    }
}

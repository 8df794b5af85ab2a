namespace MipKit.Tests.Providing;

public sealed class OverrideTests : IDisposable
{
    private const string Location = "processing_code_location";
    private const string Entry = """{"table": "Omon", "variable": "tos", "from": "v", "inputs": "raw.nc"}""";
    private readonly Provider provider = new();

    public OverrideTests() => new RawGrid().With("v", "degC", [20]).WriteTo(provider.Scratch);

    public void Dispose() => provider.Dispose();

    [Fact]
    public void An_attribute_that_is_set_replaces_a_blank_and_an_entrys_own()
    {
        provider.Recipe["contact"] = "TODO: whom to ask";
        provider.Recipe["title"] = "To be removed";
        string entry = Entry.Replace("}", """, "attributes": {"variant_label": "RSS-r1"}}""");

        Written file = Assert.Single(
            provider.Write(
                entry,
                "--set",
                "contact=a=b@example.org",
                "--set",
                "variant_label=RSS-r2",
                "--set",
                "title="
            )
        );

        Assert.Equal(("a=b@example.org", "RSS-r2"), (file["contact"], file["variant_label"]));
        Assert.Contains("_RSS-r2_", file.Name);
        Assert.NotEqual("To be removed", file["title"]);
    }

    [Theory]
    [InlineData("contact", 2, "name=value")]
    [InlineData("units=K", 2, "Write it in the recipe")]
    [InlineData("grid_label=g n", 1, "--set grid_label")]
    public void What_cannot_be_set_is_refused(string pair, int status, string words)
    {
        Assert.Contains(words, provider.Rewrite(Entry, "--set", pair).Exits(status).Error);
        Assert.Empty(provider.Scratch.Files("out"));
    }

    [SkippableFact]
    public void The_codes_location_is_derived_only_while_the_recipe_is_as_committed()
    {
        Clone("https://user:se@cret@example.org/team/data.git");
        provider.Refuses(Entry, Location, "not committed");
        string commit = Commit();

        Written file = Assert.Single(provider.Write(Entry));

        Assert.Equal($"https://example.org/team/data/tree/{commit}", file[Location]);
        Directory.Delete(provider.Scratch["out"], recursive: true);
        provider.Recipe["title"] = "Changed since";
        provider.Refuses(Entry, Location, "not committed");
    }

    [SkippableTheory]
    [InlineData("git@example.org:team/data.git", "https://example.org/team/data/tree/")]
    [InlineData("ssh://git@example.org:2222/team/data", "https://example.org/team/data/tree/")]
    [InlineData("https://token@example.org:8443/team/data/", "https://example.org:8443/team/data/tree/")]
    [InlineData("https://user:1234/secret@example.org/team/data", null)]
    [InlineData("https://example.org/team/data.git?token=secret", null)]
    [InlineData("git@server:team/data.git", null)]
    [InlineData("https://git.centre.internal/team/data", null)]
    [InlineData("https://192.168.0.7/team/data", null)]
    [InlineData("file:///srv/git/data.git", null)]
    [InlineData("../data.git", null)]
    public void Only_a_public_remote_gives_a_location(string remote, string? start)
    {
        Clone(remote);
        string commit = Commit();

        Assert.Equal(
            start is null ? null : start + commit,
            MipKit.Drafting.CodeLocation.Of(provider.Scratch.Folder, default)
        );
    }

    private void Clone(string remote)
    {
        provider.Recipe.Remove(Location);
        Git("init");
        Git("remote", "add", "origin", remote);
        Commit();
    }

    private string Commit()
    {
        Git("add", ".");
        Git("commit", "--allow-empty", "-m", "Save");
        return Git("rev-parse", "HEAD").Lines[0];
    }

    private Ran Git(params string[] arguments) =>
        provider
            .Scratch.Run(
                Needs.Program("git"),
                ["-c", "user.name=Test", "-c", "user.email=test@example.org", .. arguments]
            )
            .Exits(0);
}

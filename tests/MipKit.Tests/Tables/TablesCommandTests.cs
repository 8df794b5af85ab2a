namespace MipKit.Tests.Tables;

public sealed class TablesCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_built_in_tables_are_listed_shown_and_searched()
    {
        Assert.Contains("Amon", scratch.MipKit("tables", "list", "--standard", "CMIP6").Exits(0).Output);
        Assert.Equal(
            "air_temperature",
            (string?)
                scratch
                    .MipKit("tables", "show", "Amon", "tas", "--standard", "CMIP6", "--format", "json")
                    .Exits(0)
                    .Json[0]!["standard_name"]
        );
        Assert.Contains(
            scratch
                .MipKit("tables", "search", "water", "vapor", "--standard", "obs4MIPs-2.5", "--format", "json")
                .Exits(0)
                .Json.AsArray(),
            row => (string?)row!["variable"] == "prw"
        );
        Assert.Contains("tas", scratch.MipKit("tables", "show", "Amon", "taz", "--standard", "CMIP6").Exits(1).Error);
    }

    [SkippableFact]
    public void A_revision_of_a_git_repository_is_installed_recorded_and_used()
    {
        string first = Commit("K"),
            second = Commit("degC"),
            address = "file://" + scratch["repository"];

        scratch.MipKit("tables", "install", "CMIP6", "--source", address).Exits(0);
        Assert.Equal((second, "degC"), Installed());
        scratch.MipKit("tables", "install", "CMIP6", "--source", address, "--revision", first[..10]).Exits(0);
        Assert.Equal((first, "K"), Installed());
    }

    [SkippableTheory]
    [InlineData("repository", "no-such-tag", "Nothing was changed")]
    [InlineData("absent", null, "no network")]
    public void A_failed_install_says_why_and_keeps_the_earlier_tables(string source, string? revision, string message)
    {
        string commit = Commit("K");
        scratch.MipKit("tables", "install", "CMIP6", "--source", scratch["repository"]).Exits(0);
        string[] before = scratch.Files("home");

        Ran ran = scratch
            .MipKit([
                "tables",
                "install",
                "CMIP6",
                "--source",
                "file://" + scratch[source],
                .. revision is null ? [] : new[] { "--revision", revision },
            ])
            .Exits(2);

        Assert.Contains(message, ran.Error);
        Assert.Equal((commit, "K"), Installed());
        Assert.Equal(before, scratch.Files("home"));
    }

    private (string?, string?) Installed() =>
        (
            (string?)
                scratch.MipKit("tables", "list", "--standard", "CMIP6", "--format", "json").Exits(0).Json[0]![
                    "revision"
                ],
            (string?)
                scratch
                    .MipKit("tables", "show", "Amon", "toy", "--standard", "CMIP6", "--format", "json")
                    .Exits(0)
                    .Json[0]!["units"]
        );

    private string Commit(string units)
    {
        string Git(params string[] arguments) =>
            scratch
                .Run(
                    Needs.Program("git"),
                    [
                        "-C",
                        scratch["repository"],
                        "-c",
                        "user.name=test",
                        "-c",
                        "user.email=test@example.org",
                        .. arguments,
                    ]
                )
                .Exits(0)
                .Output.Trim();
        scratch.Write(
            "repository/Tables/CMIP6_Amon.json",
            $$"""{"Header": {"table_id": "Table Amon"}, "variable_entry": {"toy": {"units": "{{units}}", "dimensions": "time"} } }"""
        );
        Git("init", "--quiet");
        Git("add", ".");
        Git("commit", "--quiet", "-m", units);
        return Git("rev-parse", "HEAD");
    }
}

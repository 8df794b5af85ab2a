using MipKit.Standards;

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

    [SkippableFact]
    public void A_clone_gives_the_pinned_revision_whatever_is_checked_out()
    {
        string pinned = Commit("K");
        string latest = Commit("degC");
        Standard standard = new()
        {
            Name = "CMIP6",
            Tables = new() { Prefix = "CMIP6", Revision = pinned },
        };
        string Install(string? revision) =>
            TableInstaller.Install(
                standard,
                [scratch["repository"]],
                revision,
                scratch["home/tables"],
                Assert.Fail,
                default
            );

        Install(null);
        Assert.Equal((pinned, "K"), Installed());
        Install("HEAD");
        Assert.Equal((latest, "degC"), Installed());
    }

    [Theory]
    [InlineData("obs4MIPs-2.5", "ODS-2.6.1", "but of obs4MIPs-2.6")]
    [InlineData("obs4MIPs-2.6", "ODS-2.5", "but of obs4MIPs-2.5")]
    [InlineData("obs4MIPs-2.6", "ODS-3.0", "their headers say ODS-3.0")]
    [InlineData("CMIP6", "ODS-2.5", "holds no CMIP6 tables")]
    public void Tables_of_another_version_or_standard_are_refused(string standard, string version, string message)
    {
        scratch.Write(
            "other/obs4MIPs_Amon.json",
            $$"""{"Header": {"data_specs_version": "{{version}}"}, "variable_entry": {"toy": {"units": "K"} } }"""
        );

        Assert.Contains(message, scratch.MipKit("tables", "install", standard, "--source", "other").Exits(1).Error);
        Assert.Empty(scratch.Files("home"));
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

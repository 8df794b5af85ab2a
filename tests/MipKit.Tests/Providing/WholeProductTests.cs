namespace MipKit.Tests.Providing;

[Trait("Speed", "Medium")]
public sealed class WholeProductTests : IDisposable
{
    private const string Tas = """{"table": "Amon", "variable": "tas", "from": "t", "inputs": ["raw.nc"]""";
    private readonly Provider provider = new();

    public WholeProductTests() =>
        new RawGrid()
            .With("t", "degC", [10, 20])
            .With("err", "degC", [0.5, 0.25])
            .With("n", null, [3, 40])
            .With("low", "degC", [9, 19])
            .With("flux", "W m-2", [-50, -60])
            .WriteTo(provider.Scratch);

    [Theory]
    [InlineData("obs4MIPs-2.1", "BE", "tasNobs", "tasStderr")]
    [InlineData("obs4MIPs-2.5", "RSS", "tasNobs", "tasStderr")]
    [InlineData("obs4MIPs-2.6", "RSS", "tasnobs", "tasstderr")]
    [Trait("Speed", "Slow")]
    public void Companions_take_their_standards_names_and_no_offset(
        string standard,
        string variant,
        string count,
        string error
    )
    {
        (provider.Recipe["standard"], provider.Recipe["variant_label"]) = (standard, variant);

        Dictionary<string, Written> files = provider
            .Write(Tas + """, "uncertainty": {"stderr": "err", "nobs": "n"}}""")
            .ToDictionary(file => file.Field.Name);

        Assert.Equal($"{error}_mon_Test-Net-1-0_{variant}_gn_200101-200102.nc", files[error].Name);
        Assert.Equal([283.15f, 0.5f, 3f], new[] { "tas", error, count }.Select(name => (float)files[name].Values[0]));
        Assert.Equal(
            ("air_temperature standard_error", "K"),
            (files[error].Field.Attributes.Text("standard_name"), files[error].Field.Attributes.Text("units"))
        );
        Assert.Equal(
            ("number_of_observations", "1"),
            (files[count].Field.Attributes.Text("standard_name"), files[count].Field.Attributes.Text("units"))
        );
        Assert.Equal(
            standard == "obs4MIPs-2.6" ? ["TRUE", "stderr nobs", "FALSE", null] : new string?[4],
            new[] { "tas", error }.SelectMany(name =>
                new[] { files[name]["has_aux_unc"], files[name]["aux_uncertainty_id"] }
            )
        );
        provider.Scratch.MipKit("check", "out", "--data").Exits(0);
    }

    public static TheoryData<string, string, string, string, string> Companions =>
        new()
        {
            { "obs4MIPs-2.1", "BE", "stderr", "tsStderr", "obs4MIPs_monStderr" },
            { "obs4MIPs-2.6", "RSS", "stderr", "tsstderr", "obs4MIPs_Amon" },
            { "obs4MIPs-2.6", "RSS", "uind", "tsuind", "obs4MIPs_Amon" },
        };

    [Theory]
    [MemberData(nameof(Companions))]
    public void Companions_pass_the_check_against_tables(
        string standard,
        string variant,
        string kind,
        string name,
        string table
    ) => CheckCompanion(SmallTables.Folder, standard, variant, kind, name, table);

    [SkippableTheory]
    [MemberData(nameof(Companions))]
    [Trait("Speed", "Slow")]
    public void Companions_pass_the_check_against_the_official_tables(
        string standard,
        string variant,
        string kind,
        string name,
        string table
    ) => CheckCompanion(Needs.Shared("tables"), standard, variant, kind, name, table);

    [Fact]
    public void A_bound_is_a_value_of_the_variable() =>
        Assert.Equal(
            282.15f,
            (float)
                provider
                    .Write(Tas + """, "uncertainty": {"lbnd": "low"}}""")
                    .Single(file => file.Field.Name == "taslbnd")
                    .Values[0]
        );

    [Theory]
    [InlineData(Tas + """, "uncertainty": {"stdrr": "err"}}""", "Did you mean 'stderr'")]
    [InlineData(Tas + """, "units": "degC", "uncertainty": {"sd": "err"}}""", "but not for its uncertainty 'err'")]
    [InlineData(
        """{"table": "Amon", "variable": "hfls", "from": "flux", "inputs": ["raw.nc"], "positive": "down", "uncertainty": {"lbnd": "flux"}}""",
        "turns a lower bound into an upper one"
    )]
    public void A_doubtful_companion_is_refused(string entry, string message) =>
        Assert.Contains(message, provider.Rewrite(entry).Exits(1).Error);

    [Fact]
    public void Each_member_gets_a_file_and_its_own_companion()
    {
        new RawGrid(members: 2)
            .With("t", "K", [.. Enumerable.Range(280, 16).Select(value => (double)value)])
            .With("err", "K", [.. Enumerable.Range(0, 16).Select(value => value / 8.0)])
            .WriteTo(provider.Scratch, "members.nc");

        Written[] files = provider.Write(
            """{"table": "Amon", "variable": "tas", "from": "t", "inputs": ["members.nc"], "members": ["RSS-BE", "RSS-r1"], "uncertainty": {"sd": "err"}}"""
        );

        Assert.Equal(
            [("tas", "RSS-BE", 280.0), ("tas", "RSS-r1", 288), ("tassd", "RSS-BE", 0), ("tassd", "RSS-r1", 1)],
            files.Select(file => (file.Field.Name, file["variant_label"]!, file.Values[0]))
        );
    }

    [Fact]
    public void One_failing_variable_stops_no_other_and_a_rerun_writes_only_what_is_left()
    {
        const string Flux = """, {"table": "Amon", "variable": "hfls", "from": "flux", "inputs": ["raw.nc"]""";
        string first = Assert.Single(provider.Rewrite(Tas + "}" + Flux + "}").Exits(1).Lines);
        byte[] bytes = File.ReadAllBytes(first);

        Ran again = provider.Rewrite(Tas + "}" + Flux + """, "positive": "down"}""", "--report", "look.html").Exits(0);

        Assert.Contains("1 file written, 1 file unchanged", again.Error);
        Assert.Equal(bytes, File.ReadAllBytes(first));
        Assert.Contains("Report: look.html (errors: 0, ", again.Error);
        string page = File.ReadAllText(provider.Scratch["look.html"]);
        Assert.All(again.Lines, path => Assert.Contains(Path.GetFileName(path), page));
        Assert.Matches("<svg|<img", page);
    }

    [Fact]
    public void A_recipes_own_source_and_variable_are_recorded_as_such()
    {
        provider.Recipe["standard"] = "obs4MIPs-2.5";
        provider.Scratch.Write("tables/obs4MIPs_CV.json", """{"CV": {"source_id": {"Other-1": {}}}}""");
        const string Own = """
            , {"table": "Amon", "variable": "tskin", "from": "t", "inputs": ["raw.nc"],
               "definition": {"long_name": "Skin", "units": "K", "frequency": "mon", "modeling_realm": "land", "dimensions": "longitude latitude time", "cell_methods": "time: mean"}}
            """;

        Ran ran = provider.Rewrite(Tas + "}" + Own, "--tables", "tables").Exits(0);

        Assert.Contains("'Test-Net-1-0' is not registered", ran.Error);
        Written[] files = [.. ran.Lines.Select(Written.Read)];
        Assert.Equal(
            ["YYN", "NYY"],
            files.Select(file =>
                file["CMIP6_consistency_variable"] + file["CMIP6_consistency_time"] + file["exploratory_product"]
            )
        );
        Assert.Equal(
            ("Test-Net", "Test Net 1.0 (2024): Made for a test", null),
            (files[1]["source_label"], files[1]["source"], files[1]["source_name"])
        );
    }

    [Fact]
    public void A_report_cannot_replace_an_input() =>
        Assert.Contains("ends in .html", provider.Rewrite(Tas + "}", "--report", "raw.nc").Exits(2).Error);

    [Fact]
    public void A_new_source_is_told_which_of_its_facts_it_lacks()
    {
        provider.Recipe.Remove("release_year");

        provider.Run("Amon.tas", "\"from\": \"t\"").IsRefused("Add to the recipe: \"release_year\"");
    }

    [Fact]
    public void A_definition_that_contradicts_the_tables_is_refused() =>
        provider
            .Run(
                "Amon.tas",
                """
                "from": "t", "definition": {"long_name": "T", "units": "K", "frequency": "monPt", "dimensions": "longitude latitude time1"}
                """
            )
            .IsRefused("at the frequency mon", "at monPt");

    public void Dispose() => provider.Dispose();

    private void CheckCompanion(string tables, string standard, string variant, string kind, string name, string table)
    {
        (provider.Recipe["standard"], provider.Recipe["variant_label"]) = (standard, variant);

        Written file = provider
            .Write(
                $$$"""{"table": "Amon", "variable": "ts", "from": "t", "inputs": ["raw.nc"], "uncertainty": {"{{{kind}}}": "err"}}""",
                "--tables",
                tables
            )
            .Single(each => each.Field.Name != "ts");

        Assert.Equal((name, table, 0.5), (file.Field.Name, file["table_id"], file.Values[0]));
        Assert.All(
            provider.Scratch.MipKit("check", "out", "--data", "--tables", tables, "--format", "json").Json["files"]!
                .AsArray()
                .SelectMany(each => each!["findings"]!.AsArray())
                .Where(finding => (string?)finding!["severity"] == "error"),
            finding => Assert.Contains("'Test-Net-1-0' is not registered", (string?)finding!["message"])
        );
    }
}

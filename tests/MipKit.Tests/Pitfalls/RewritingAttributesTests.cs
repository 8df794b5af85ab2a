using System.Text.Json.Nodes;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Pitfalls;

/// <summary>Mistakes with attributes, names and table keys that other writers let through, or report badly.</summary>
public sealed class RewritingAttributesTests : IDisposable
{
    private readonly Provider provider = new();

    public RewritingAttributesTests() => new RawGrid().With("v", "K", [280, 285, 290]).WriteTo(provider.Scratch);

    [Fact]
    public void A_nominal_resolution_far_from_the_grids_is_refused_with_the_computed_one()
    {
        provider.Recipe["nominal_resolution"] = "1 km";

        provider.Run("Amon.tas").IsRefused("'1 km'", "2500 km");
    }

    [Fact]
    public void Another_centres_source_is_refused_in_CMIP6()
    {
        UseCmip6("institution_id", "NCAR");

        provider.Run("Amon.tas").IsRefused("NCAR", "PCMDI-test-1-0");
    }

    [Fact]
    public void Another_centres_source_draws_a_warning_in_obs4MIPs()
    {
        provider.Tables = [SmallTables.Folder];
        Array.ForEach(
            [
                "source_name",
                "release_year",
                "source_description",
                "source_version_number",
                "region",
                "source_type",
                "institution",
            ],
            key => provider.Recipe.Remove(key)
        );
        (provider.Recipe["source_id"], provider.Recipe["institution_id"]) = ("RSS-PRW-6-6-0", "PCMDI");

        Assert.Equal("PCMDI", provider.Run("Amon.tas").Warns("PCMDI", "RSS")["institution_id"]);
    }

    [Theory]
    [InlineData("varient_info", "variant_info")]
    [InlineData("calender", "calendar")]
    [InlineData("missing_value", "missing_values")]
    [InlineData("Units", "units")]
    public void A_misspelt_key_is_told_with_the_near_one(string key, string near)
    {
        provider.Recipe[key] = "noleap";

        provider.Run("Amon.tas").Warns($"\"{key}\"", $"Did you mean \"{near}\"");
    }

    [Fact]
    public void A_misspelt_key_of_a_variable_is_refused() =>
        provider.Run("Amon.tas", "\"unit\": \"degC\"").IsRefused("Did you mean 'units'");

    [Theory]
    [InlineData("output_file_template")]
    [InlineData("output_path_template")]
    public void A_misspelt_token_is_refused_with_the_near_one(string key)
    {
        provider.Recipe[key] = "<variable_id><frequncy><source_id>";

        provider.Run("Amon.tas").IsRefused("<frequncy>", "Did you mean 'frequency'");
    }

    [Theory]
    [InlineData("my run_1", "' '", "'_'")]
    [InlineData("../up", "'/'", "'.'")]
    public void A_label_is_refused_for_its_forbidden_characters_and_never_cut(string label, string first, string second)
    {
        provider.Recipe["variant_label"] = label;

        provider.Run("Amon.tas").IsRefused(label, first, second);
    }

    [Fact]
    public void A_write_that_fails_leaves_nothing_in_the_tree()
    {
        provider
            .Run(new RawGrid().With("v", "K", [280, 281, 282, 283, 284, 285, 286, -9999]), "Amon.tas")
            .IsRefused("-9999");

        Assert.False(Directory.Exists(provider.Scratch["out/obs4MIPs"]));
    }

    [Fact]
    public void A_near_licence_is_told_by_its_first_difference_and_the_right_one_is_generated()
    {
        UseCmip6("contact", "data@example.org");
        string licence = provider.Run("Amon.tas").Warns()["license"]!;
        Assert.StartsWith("CMIP6 model data produced by ", licence);

        provider.Recipe["license"] = licence.Replace(
            "proper acknowledgment",
            "proper acknowledgement",
            StringComparison.Ordinal
        );

        provider.Run("Amon.tas").IsRefused("proper acknowledg' it has 'ement", "Remove \"license\" from the recipe");
    }

    [Fact]
    public void Parent_attributes_are_needed_only_with_a_parent()
    {
        UseCmip6("parent_experiment_id", "no parent");
        Assert.False(provider.Run("Amon.tas").Warns().Header.Attributes.Has("branch_time_in_parent"));

        UseCmip6("experiment_id", "1pctCO2", "source_type", "AOGCM");
        provider.Run("Amon.tas").IsRefused("branch_time_in_parent", "branch_time_in_child", "parent_variant_label");
    }

    [Fact]
    public void The_first_of_several_activities_names_the_folder()
    {
        UseCmip6(
            "experiment_id",
            "piClim-control",
            "activity_id",
            "RFMIP AerChemMIP",
            "branch_method",
            "standard",
            "branch_time_in_child",
            "0",
            "branch_time_in_parent",
            "0"
        );
        (provider.Recipe["parent_mip_era"], provider.Recipe["parent_source_id"]) = ("CMIP6", "PCMDI-test-1-0");
        (provider.Recipe["parent_variant_label"], provider.Recipe["parent_time_units"]) = (
            "r1i1p1f1",
            "days since 1850-01-01"
        );

        Written file = provider.Run("Amon.tas").File;

        Assert.Equal("RFMIP AerChemMIP", file["activity_id"]);
        Assert.Contains("/CMIP6/RFMIP/PCMDI/", file.Path);
    }

    [Fact]
    public void An_experiment_of_another_activity_is_refused()
    {
        UseCmip6("experiment_id", "ssp126", "activity_id", "CMIP");

        provider.Run("Amon.tas").IsRefused("activity_id", "ScenarioMIP");
    }

    [Theory]
    [InlineData("Emon.zg", 5)]
    [InlineData("6hrPlevPt.zg", 5)]
    [InlineData("6hrPlevPt.zg", 3)]
    public void A_variable_is_found_by_its_out_name_and_chosen_by_its_dimensions(string variable, int count)
    {
        UseCmip6();
        double[] levels = count == 3 ? [850, 500, 50] : [1000, 850, 700, 500, 300];
        RawGrid raw = new RawGrid(variable == "Emon.zg" ? [15, 45] : [0, 0.25], hectopascals: levels).With(
            "v",
            "m",
            [100, 5000, 9000]
        );

        Written file = provider.Run(raw, variable).File;

        Assert.Equal(("zg", count), (file.Field.Name, (int)file.Field.Shape[1]));
    }

    [Fact]
    public void Everything_that_the_headers_show_is_told_in_one_run()
    {
        provider.Recipe.Remove("contact");
        provider.Recipe["grid_label"] = "native";

        provider
            .Run(new RawGrid([15, 45, 105]).With("v", "m", [1]), "Amon.tas")
            .IsRefused("\"contact\"", "'native'", "cannot be converted", "absent");
    }

    [Fact]
    public void A_fault_of_the_table_is_laid_at_the_tables_door()
    {
        provider.Tables = [provider.Scratch["tables"]];
        provider.Scratch.Write(
            "tables/obs4MIPs_Own.json",
            """
            {"Header": {"table_id": "Table Own", "data_specs_version": "ODS-2.6.1"},
             "variable_entry": {"tas": {"units": "K", "long_name": "T", "frequency": "mon", "modeling_realm": "atmos", "dimensions": "longitude latitude nowhere time"}}}
            """
        );

        provider.Run("Own.tas").IsRefused("obs4MIPs_Own.json", "table is at fault", "nowhere");
    }

    [Fact]
    public void A_field_with_levels_is_written_in_its_final_layout()
    {
        double[] levels = [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10, 5, 1];

        Written file = provider.Run(new RawGrid(hectopascals: levels).With("v", "K", [220, 250, 280]), "Amon.ta").File;

        Assert.True(file.Field.Storage is { Shuffle: true, DeflateLevel: > 0, Chunks: [_, 19, 2, 2] });
        Assert.Equal([2], file.Header.Variable("time")!.Storage.Chunks!);
    }

    public void Dispose() => provider.Dispose();

    internal static JsonObject Cmip6() =>
        JsonNode
            .Parse(
                """
                {"standard": "CMIP6", "source_id": "PCMDI-test-1-0", "experiment_id": "amip", "source_type": "AGCM", "variant_label": "r1i1p1f1", "grid_label": "gn"}
                """
            )!
            .AsObject();

    private void UseCmip6(params string[] pairs)
    {
        (provider.Tables, provider.Recipe) = ([SmallTables.Folder], Cmip6());
        foreach (string[] pair in pairs.Chunk(2))
        {
            provider.Recipe[pair[0]] = pair[1];
        }
    }
}

using MipKit.Checking;

namespace MipKit.Tests.Checking;

/// <summary>
/// Each row of the specifications' tables of attributes. The lists are copied from those, not from the descriptions.
/// </summary>
public sealed class AttributeTests
{
    private const string Ods =
        "activity_id contact Conventions creation_date data_specs_version frequency grid grid_label institution institution_id license nominal_resolution "
        + "product realm region source source_id source_type source_version_number tracking_id variable_id variant_label";

    [Theory]
    [InlineData(
        "CMIP6",
        "activity_id branch_method branch_time_in_child branch_time_in_parent Conventions creation_date data_specs_version experiment experiment_id external_variables "
            + "forcing_index frequency further_info_url grid grid_label initialization_index institution institution_id license mip_era nominal_resolution parent_activity_id parent_mip_era "
            + "parent_experiment_id parent_source_id parent_time_units parent_variant_label physics_index product realization_index realm source source_id source_type sub_experiment "
            + "sub_experiment_id table_id tracking_id variable_id variant_label"
    )]
    [InlineData("obs4MIPs-2.1", Ods + " further_info_url source_label")]
    [InlineData("obs4MIPs-2.5", Ods + " obs4MIPs_GH_Commit_ID originData_URL")]
    [InlineData("obs4MIPs-2.6", Ods + " has_aux_unc processing_code_location references source_data_url table_id")]
    [InlineData(
        "CMIP5",
        "branch_time contact Conventions creation_date experiment experiment_id forcing frequency initialization_method institute_id institution model_id modeling_realm "
            + "parent_experiment_id parent_experiment_rip physics_version product project_id realization source table_id tracking_id"
    )]
    [InlineData(
        "C3S-0.3",
        "Conventions source institute_id project creation_date forecast_reference_time forecast_type modeling_realm frequency level_type"
    )]
    public void A_required_attribute_that_is_absent_or_of_another_type_is_one_error(string standard, string names)
    {
        Func<Specimen> sound = standard switch
        {
            "CMIP6" => Sound.Cmip6,
            "CMIP5" => Sound.Cmip5,
            "C3S-0.3" => Sound.C3S,
            "obs4MIPs-2.1" => Sound.Obs21,
            "obs4MIPs-2.5" => Sound.Obs25,
            _ => Sound.Obs26,
        };
        using Scratch here = new();
        Assert.All(names.Split(' '), name => Assert.All(new object?[] { null, 0.5f }, value =>
            {
                FileReport file = Checker
                    .Check(
                        [sound().Set(":" + name, value).WriteTo(here)],
                        new() { Standard = standard, Tables = [Sound.Tables] }
                    )
                    .Files[0];
                Finding found = Assert.Single(file.Findings, finding => finding.Severity != Severity.Skipped);
                Assert.Equal((":" + name, Severity.Error), (found.Place, found.Severity));
            }));
    }
}

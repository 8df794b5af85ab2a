using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Tests.Drs;

/// <summary>The names and paths that the specifications give as examples.</summary>
public class SpecificationExampleTests
{
    private const string Ccsm =
        "activity_id=CMIP institution_id=NCAR source_id=CCSM2-1 experiment_id=1pctCO2 sub_experiment_id=none realization_index=1 initialization_index=1 physics_index=1 forcing_index=1 table_id=Amon variable_id=tas grid_label=gn";
    private const string HadCm3 =
        "project_id=CMIP5 product=output1 institute=UKMO model=HadCM3 experiment_id=decadal1990 frequency=mon realm=atmos table=Amon ensemble=r3i2p1 variable=tas";
    private const string Historical = "variable=tas table=Amon model=HADCM3 experiment_id=historical ensemble=r1i1p1";
    private const string Ceres = "institution_id=NASA-LaRC source_id=CERES-EBAF-4-2 frequency=mon grid_label=gn";

    [Theory]
    [InlineData(
        "CMIP6",
        "file",
        "variable_id=tas table_id=Amon source_id=GFDL-CM4 experiment_id=historical variant_label=r1i1p1f1 grid_label=gn time_range=196001-199912",
        "tas_Amon_GFDL-CM4_historical_r1i1p1f1_gn_196001-199912.nc"
    )]
    [InlineData(
        "CMIP6",
        "file",
        "variable_id=pr table_id=day source_id=CNRM-CM6-1 experiment_id=dcppA-hindcast sub_experiment_id=s1960 variant_label=r2i1p1f1 grid_label=gn time_range=198001-198412",
        "pr_day_CNRM-CM6-1_dcppA-hindcast_s1960-r2i1p1f1_gn_198001-198412.nc"
    )]
    [InlineData(
        "CMIP6",
        "directory",
        "activity_id=CMIP institution_id=NOAA-GFDL source_id=GFDL-CM4 experiment_id=1pctCO2 variant_label=r1i1p1f1 table_id=Amon variable_id=tas grid_label=gn version=v20150322",
        "CMIP6/CMIP/NOAA-GFDL/GFDL-CM4/1pctCO2/r1i1p1f1/Amon/tas/gn/v20150322"
    )]
    [InlineData(
        "CMIP6",
        "directory",
        "activity_id=DCPP institution_id=CNRM-CERFACS source_id=CNRM-CM6-1 experiment_id=dcppA-hindcast sub_experiment_id=s1960 variant_label=r2i1p1f3 table_id=day variable_id=pr grid_label=gn version=v20160215",
        "CMIP6/DCPP/CNRM-CERFACS/CNRM-CM6-1/dcppA-hindcast/s1960-r2i1p1f3/day/pr/gn/v20160215"
    )]
    [InlineData(
        "CMIP6",
        "path",
        Ccsm + " version=v20150320 time_range=202001-202912",
        "CMIP6/CMIP/NCAR/CCSM2-1/1pctCO2/r1i1p1f1/Amon/tas/gn/v20150320/tas_Amon_CCSM2-1_1pctCO2_r1i1p1f1_gn_202001-202912.nc"
    )]
    [InlineData(
        "CMIP6",
        "directory",
        "activity_id=DCPP institution_id=NCAR source_id=CCSM2-1 experiment_id=dcppA-hindcast sub_experiment_id=s1960 variant_label=r1i2p1f1 table_id=Amon variable_id=tas grid_label=gr version=v20150320",
        "CMIP6/DCPP/NCAR/CCSM2-1/dcppA-hindcast/s1960-r1i2p1f1/Amon/tas/gr/v20150320"
    )]
    [InlineData(
        "CMIP5",
        "directory",
        "product=output institute=MOHC model=HadCM3 experiment_id=decadal1990 frequency=day realm=atmos variable=tas ensemble=r3i2p1",
        "CMIP5/output/MOHC/HadCM3/decadal1990/day/atmos/tas/r3i2p1"
    )]
    [InlineData(
        "CMIP5",
        "directory",
        "product=output institute=MOHC model=HadCM3 experiment_id=rcp45 frequency=mon realm=ocean variable=uo ensemble=r1i1p1",
        "CMIP5/output/MOHC/HadCM3/rcp45/mon/ocean/uo/r1i1p1"
    )]
    [InlineData(
        "CMIP5",
        "archive-directory",
        HadCm3 + " version=v20100105",
        "CMIP5/output1/UKMO/HadCM3/decadal1990/mon/atmos/Amon/r3i2p1/v20100105/tas"
    )]
    [InlineData("CMIP5", "dataset-id", HadCm3, "cmip5.output1.UKMO.HadCM3.decadal1990.mon.atmos.Amon.r3i2p1")]
    [InlineData(
        "CMIP5",
        "dataset-id",
        HadCm3 + " version=v3",
        "cmip5.output1.UKMO.HadCM3.decadal1990.mon.atmos.Amon.r3i2p1.v3"
    )]
    [InlineData(
        "CMIP5",
        "atomic-id",
        HadCm3 + " version=v20100105",
        "cmip5.output1.UKMO.HadCM3.decadal1990.mon.atmos.tas.Amon.r3i2p1.v20100105"
    )]
    [InlineData(
        "CMIP5",
        "file",
        Historical + " time_range=185001-200512",
        "tas_Amon_HADCM3_historical_r1i1p1_185001-200512.nc"
    )]
    [InlineData(
        "CMIP5",
        "file",
        Historical + " time_range=196001-198912-clim",
        "tas_Amon_HADCM3_historical_r1i1p1_196001-198912-clim.nc"
    )]
    [InlineData(
        "CMIP5",
        "file",
        Historical + " time_range=19710201-19710214-avg geography=g-ocn-areaavg",
        "tas_Amon_HADCM3_historical_r1i1p1_19710201-19710214-avg_g-ocn-areaavg.nc"
    )]
    [InlineData(
        "CMIP5",
        "file",
        Historical + " time_range=185001-200512 geography=g-lat20S20N-lnd-zonalavg",
        "tas_Amon_HADCM3_historical_r1i1p1_185001-200512_g-lat20S20N-lnd-zonalavg.nc"
    )]
    [InlineData(
        "CMIP5",
        "gridspec-file",
        "realm=atmos model=IPSL-CM5 experiment_id=historical",
        "gridspec_atmos_fx_IPSL-CM5_historical_r0i0p0.nc"
    )]
    [InlineData(
        "obs4MIPs-2.5",
        "file",
        "variable_id=siconc frequency=mon source_id=OSI-SAF-450-a-3-0 variant_label=PCMDI-BE grid_label=gr1 time_range=185001-202301",
        "siconc_mon_OSI-SAF-450-a-3-0_PCMDI-BE_gr1_185001-202301.nc"
    )]
    [InlineData(
        "obs4MIPs-2.5",
        "path",
        Ceres
            + " variable_id=rlut variant_label=RSS nominal_resolution=100km version=v20170921 time_range=200003-202307",
        "obs4MIPs/NASA-LaRC/CERES-EBAF-4-2/mon/rlut/100km/v20170921/rlut_mon_CERES-EBAF-4-2_RSS_gn_200003-202307.nc"
    )]
    [InlineData(
        "obs4MIPs-2.1",
        "directory",
        Ceres + " variable_id=rlut version=v20170921",
        "obs4MIPs/NASA-LaRC/CERES-EBAF-4-2/mon/rlut/gn/v20170921"
    )]
    [InlineData(
        "obs4MIPs-2.6",
        "dataset-id",
        Ceres + " variable_id=rsdt version=v20240513",
        "obs4MIPs.NASA-LaRC.CERES-EBAF-4-2.mon.rsdt.gn.v20240513"
    )]
    [InlineData(
        "C3S-0.3",
        "file",
        "institute_id=lfpw source=System8-v20210101:atmos forecast_type=forecast forecast_reference_time=2023-03-01T00:00:00Z modeling_realm=land frequency=day level_type=soil variable=mrlsl realization=r10i00p00",
        "lfpw_System8-v20210101_forecast_S2023030100_land_day_soil_mrlsl_r10i00p00.nc"
    )]
    public void An_example_is_made_from_its_facets_and_read_back_without_naming_the_standard(
        string standard,
        string form,
        string facets,
        string example
    )
    {
        Assert.Equal(
            example,
            DrsName.Format(
                standard,
                form,
                facets.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1])
            )
        );

        DrsName read = DrsName.Parse(example);
        Assert.Empty(read.Faults);
        Assert.Contains(standard, read.Standards);
        Assert.Equal(example, DrsName.Format(standard, form, read.Facets));
    }

    [Fact]
    public void The_CMIP5_data_node_example_parses_though_it_spells_its_model_in_two_cases()
    {
        DrsName read = DrsName.Parse(
            "/CMIP5/output1/UKMO/HadCM3/decadal1990/mon/atmos/Amon/r3i2p1/v20100105/tas/tas_Amon_HADCM3_decadal1990_r3i2p1_199001-199012.nc"
        );
        Assert.Empty(read.Faults);
        Assert.Equal(["archive-directory", "file"], read.Forms);
        Assert.Contains("'HADCM3'", Assert.Single(read.Notes), StringComparison.Ordinal);
        Assert.True(DrsName.Parse("/CMIP5/output/MOHC/HadCM3/decadal1990/day/atmos/tas/r3i2p1/").IsValid);
    }

    [Theory]
    [InlineData("g-lat20S20Nlon170p5W130p5W", "latitudes=-20 to 20;longitudes=-170.5 to -130.5")]
    [InlineData("g-ocn-areaavg", "surface=ocn;average=areaavg")]
    [InlineData("g-lat20S20N-lnd-zonalavg", "latitudes=-20 to 20;surface=lnd;average=zonalavg")]
    [InlineData("g-lon0E180E", "longitudes=0 to 180")]
    [InlineData("g-PacificOcean-areaavg", "named_region=PacificOcean;average=areaavg")]
    public void A_geographical_indicator_means_what_the_document_says(string text, string meaning)
    {
        GeographicalIndicator indicator = GeographicalIndicator.Parse(text);
        Assert.Equal(meaning, string.Join(';', indicator.Details().Select(detail => $"{detail.Key}={detail.Value}")));
    }

    [Theory]
    [InlineData("tas_Amon_GFDL-CM4_historical_f1i2p223f3_gn_196001-199912.nc", "member_id")]
    [InlineData(
        "CMIP6/DCPP/NCAR/CCSM2-1/dcppA-hindcast/s1960-r1i2p1f1/Amon/tas/gr/v20150320/tas_Amon_CCSM2-1_hindcast_s1960-r1i2p1f1_gn_198001-198412.nc",
        "experiment_id grid_label"
    )]
    public void The_slips_in_the_CMIP6_examples_are_faults(string example, string parts) =>
        Assert.Equal(parts, string.Join(' ', DrsName.Parse(example).Faults.Select(fault => fault.Part)));

    [Theory]
    [InlineData("hus_AIRS_L3_RetStd-v5_200209-201105.nc", "instrument", "AIRS")]
    [InlineData(
        "obs4MIPs/observations/atmos/hus/mon/grid/NASA-JPL/AIRS/v20110608/hus_AIRS_L3_RetStd-v5_200209-201105.nc",
        "institution_id",
        "NASA-JPL"
    )]
    [InlineData("obs4MIPs.NASA-JPL.AIRS.hus.mon.v20110608", "variable_id", "hus")]
    public void Legacy_obs4MIPs_names_are_recognised(string text, string facet, string value)
    {
        DrsName read = DrsName.Parse(text);
        Assert.True(read is { IsLegacy: true, IsValid: true });
        Assert.Equal(value, read.Facets[facet]);
    }
}

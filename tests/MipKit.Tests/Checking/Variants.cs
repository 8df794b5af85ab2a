using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Tests.Checking;

/// <summary>Turns the files of <see cref="Sound"/> into other legal kinds of file.</summary>
internal static class Variants
{
    public const string NoParent = "no parent";

    /// <summary>
    /// Each edit is <c>name=value</c> for a global attribute, <c>tas:units=K</c> for a variable's, or the name alone
    /// to remove it.
    /// </summary>
    public static Specimen Edit(this Specimen file, params string[] edits)
    {
        foreach (string[] edit in edits.Select(text => text.Split('=', 2)))
        {
            file.Set(edit[0].Contains(':') ? edit[0] : ":" + edit[0], edit.ElementAtOrDefault(1));
        }

        return file;
    }

    /// <summary>Changes an attribute, and the part of the name that repeats it.</summary>
    public static Specimen Relabel(this Specimen file, string attribute, string old, string now) =>
        file.Set(":" + attribute, now).InName($"_{old}_", $"_{now}_");

    public static Specimen OnGrid(this Specimen file, string label) => file.Relabel("grid_label", "gn", label);

    /// <summary>A CMIP6 experiment that has no parent, without the attributes that describe one.</summary>
    public static Specimen Parentless(this Specimen file, string experiment, string description) =>
        file.Of(experiment, description)
            .Edit("branch_method", "branch_time_in_child", "branch_time_in_parent", "parent_activity_id")
            .Edit("parent_experiment_id", "parent_mip_era", "parent_source_id", "parent_time_units")
            .Edit("parent_variant_label");

    public static Specimen Amip(this Specimen file) => file.Parentless("amip", "a fixed sea").Edit("source_type=AGCM");

    public static Specimen Scenario(this Specimen file) =>
        file.Of("ssp126", "a future")
            .Edit("activity_id=ScenarioMIP", "parent_experiment_id=historical", "parent_time_units=days since 2000-1-1")
            .Set(":branch_time_in_parent", 0.0);

    public static Specimen Hindcast(this Specimen file) =>
        file.Parentless("dcppA-hindcast", "a hindcast")
            .Edit("activity_id=DCPP", "sub_experiment_id=s1960", "sub_experiment=from 1960")
            .Edit("further_info_url=https://furtherinfo.es-doc.org/CMIP6.LAB.Model-1.dcppA-hindcast.s1960.r1i1p1f1")
            .InName("r1i1", "s1960-r1i1")
            .Add("reftime", NcType.Double, "", _ => -14300, "standard_name=forecast_reference_time")
            .Edit("reftime:units=days since 2000-01-01", "reftime:calendar=noleap", "tas:coordinates=height reftime");

    /// <summary>Leaves out the horizontal axes that are named, and the cell measure with them.</summary>
    public static Specimen Without(this Specimen file, string field, params string[] axes)
    {
        Array.ForEach(axes, axis => file.Remove(axis).Remove(axis + "_bnds"));
        file[field].Dimensions = string.Join(' ', file[field].Dimensions.Words().Except(axes));
        return file.Edit(field + ":cell_measures", "external_variables");
    }

    public static Specimen ZonalMean(this Specimen file) =>
        file.InTable("EmonZ").Without("tas", "lon").Edit("tas:cell_methods=longitude: mean time: mean");

    public static Specimen GlobalMean(this Specimen file) => file.InTable("Emon").Without("tas", "lat", "lon");

    public static Specimen InTable(this Specimen file, string table) => file.Relabel("table_id", "Amon", table);

    /// <summary>Cells of a quarter of a degree at sea, beside cells of 10 degrees that are masked as land.</summary>
    public static Specimen FineSea(this Specimen file) =>
        file.InTable("Omon")
            .As("tos")
            .Edit("realm=ocean", "external_variables=areacello", "tos:cell_measures=area: areacello")
            .Edit("tos:standard_name=sea_surface_temperature", "tos:long_name=Sea Surface Temperature")
            .Cells("lat", Sound.Edges(0, 0.25, 4))
            .Cells("lon", [.. Sound.Edges(0, 0.25, 39), .. Sound.Edges(10, 10, 35)])
            .With(each => each["tos"].Value = index => index % 75 < 40 ? 280 + (index % 7) : 1e20);

    /// <summary>A CMIP5 name with a geographical indicator.</summary>
    public static Specimen Within(this Specimen file, string indicator) => file.InName(".nc", $"_{indicator}.nc");

    /// <summary>CMIP5's daily mean over the first two weeks of February 2000.</summary>
    public static Specimen Fortnight(this Specimen file) =>
        file.Edit("table_id=Table day", "frequency=day")
            .Cells("time", 31, 45)
            .InName("Amon", "day")
            .InName("200001-200003", "20000201-20000214-avg");

    /// <summary>CMIP5's twelve monthly means over 2000 to 2009.</summary>
    public static Specimen Climatology(this Specimen file)
    {
        double[] months = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
        return file.Cells("time", months)
            .With(each => each["time_bnds"].Value = index => months[(index + 1) / 2] + (index % 2 * 9 * 365))
            .Rename("time_bnds", "climatology_bnds")
            .Edit("time:bounds", "time:climatology=climatology_bnds", "frequency=monClim")
            .Edit("tas:cell_methods=time: mean within years time: mean over years")
            .InName("200001-200003", "200001-200912-clim");
    }

    /// <summary>CMIP5's surface altitude, which does not vary.</summary>
    public static Specimen Fixed(this Specimen file) =>
        file.As("orog")
            .Remove("time")
            .Remove("time_bnds")
            .With(each => each["orog"].Dimensions = "lat lon")
            .Edit("orog:standard_name=surface_altitude", "orog:long_name=Surface Altitude", "orog:units=m")
            .Edit("orog:cell_methods", "variable_id", "table_id=Table fx", "frequency=fx")
            .Set(":realization", 0)
            .Set(":initialization_method", 0)
            .Set(":physics_version", 0)
            .InName("Amon", "fx")
            .InName("r1i1p1_200001-200003", "r0i0p0");

    /// <summary>An obs4MIPs source that is registered without a label.</summary>
    public static Specimen OfRadar(this Specimen file) =>
        file.Relabel("source_id", "SAT-1-0", "RADAR-NET-2-0")
            .Edit("source=RADAR NET 2.0 (2021): Radars", "source_label=RADAR-NET", "source_version_number=2.0");

    /// <summary>A C3S forecast as 0.1 has it.</summary>
    public static Specimen Released01(this Specimen file) =>
        file.Edit(
            "Conventions=CF-1.6 C3S-0.1",
            "comment=",
            "commit=A script, version 1",
            "contact=http://copernicus-support.ecmwf.int",
            "history=",
            "institution=ECMWF, European Centre for Medium-Range Weather Forecasts, Reading, United Kingdom",
            "keywords=Seasonal Forecasts, C3S, ECMWF, Copernicus, Climate Change, Climate Services, "
                + "Earth Science Services, Environmental Advisories, Climate Advisories",
            "references=doi:10.5194/gmd-8-1509-2015",
            "summary=Seasonal Forecast data produced by ECMWF as its contribution to the seasonal forecast activity of "
                + "the Copernicus Climate Change Service (C3S). The data has global coverage with a 1-degree "
                + "horizontal resolution and spans for around 6 months since the start date",
            "title=ECMWF seasonal forecast model output prepared for C3S"
        );

    /// <summary>A C3S forecast as the draft has it.</summary>
    public static Specimen Drafted(this Specimen file, string field = "lwepr", string method = "sum")
    {
        foreach (string name in file.Variables)
        {
            file[name].Dimensions = file[name]
                .Dimensions.Replace("leadtime", "time", StringComparison.Ordinal)
                .Replace("bnds", "bounds", StringComparison.Ordinal);
            if (name.Split('_') is [var axis, "bnds"])
            {
                file.Rename(name, axis + "_bounds").Set(axis + ":bounds", axis + "_bounds");
            }
        }

        // The draft's long names lack the word.
        file.Set(
            field + ":long_name",
            file[field].Attributes.Text("long_name")!.Replace(" Thickness", "", StringComparison.Ordinal)
        );
        return file.Released01()
            .Dimension("time", 2)
            .Dimension("bounds", 2)
            .Rename("hcrs", "latitude_longitude")
            .Edit("history", field + ":grid_mapping=latitude_longitude", $"{field}:cell_methods=time: {method}");
    }

    /// <summary>A released C3S forecast of the water in two layers of soil, which have these bounds.</summary>
    public static Specimen InSoil(this Specimen file, params double[] bounds) =>
        file.Rename("lwepr", "mrlsl")
            .InName("atmos_day_surface_lwepr", "land_day_soil_mrlsl")
            .Unbound("time")
            .Unbound("leadtime")
            .Values("time", 24, 48)
            .Values("leadtime", 24, 48)
            .Levels("depth", [0.05, 0.2], "standard_name=depth", "units=m", "positive=down", "axis=Z")
            .Add("depth_bnds", NcType.Double, "depth bnds", index => bounds[index])
            .Edit("depth:bounds=depth_bnds", "modeling_realm=land", "level_type=soil", "mrlsl:units=kg m-2")
            .Edit("mrlsl:standard_name=moisture_content_of_soil_layer", "mrlsl:cell_methods=leadtime: point")
            .Edit("mrlsl:long_name=Water Content per Unit Area of Soil Layers")
            .Edit("mrlsl:coordinates=reftime realization time leadtime depth lat lon")
            .With(each => each["mrlsl"].Dimensions = "leadtime depth lat lon")
            .With(each => each["mrlsl"].Storage = each["mrlsl"].Storage with { Chunks = [1, 1, 180, 360] });

    /// <summary>The draft's sums over six hours, where the release has days.</summary>
    public static Specimen SixHourly(this Specimen file) =>
        file.Edit("frequency=6hr")
            .InName("_day_", "_6hr_")
            .Values("time", 6, 12)
            .Values("leadtime", 6, 12)
            .Values("time_bounds", 0, 6, 6, 12)
            .Values("leadtime_bounds", 0, 6, 6, 12);
}

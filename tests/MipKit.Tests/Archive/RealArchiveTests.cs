namespace MipKit.Tests.Archive;

[Trait("Speed", "Medium")]
public sealed class RealArchiveTests : ArchiveTest
{
    private const string Clients = """
        import sys, intake
        from pyesgf.search import SearchConnection

        found = intake.open_esm_datastore("esm.json").search(source_id="SAM0-UNICON", variable_id="siconc")
        (data,) = found.to_dataset_dict(progressbar=False).values()
        print(data.siconc.sizes["time"], data.time.values[0].year, data.time.values[-1].year, float(data.siconc.max()) <= 100)

        context = SearchConnection(sys.argv[1] + "esg-search").new_context(project="CMIP5", model="HadGEM2-ES", facets="experiment", latest=True)
        print(context.hit_count, sorted(context.facet_counts["experiment"].items()))
        (dataset,) = context.search(experiment="rcp85")
        print(dataset.dataset_id)
        for file in dataset.file_context().search(ignore_facet_check=True):
            print(file.filename, file.size, file.download_url.removeprefix(sys.argv[1]).rpartition("/")[0])
        """;

    [SkippableFact]
    public void Real_files_are_organised_mapped_verified_catalogued_and_found_by_ESGFs_and_intakes_clients()
    {
        Needs.Peer("python");
        Here.Variables["MIPKIT_TABLES"] = Needs.Shared("tables");
        string real = Needs.Shared("real");
        Ran organized = Organize(real, "v20250101", "--allow-errors").Exits(1);

        // Raw files and ODS 1.0 have no DRS, two AIRS files have a dot in their source_id, and one file is of PMIP3.
        ILookup<bool, string> isRefused = Directory
            .GetFiles(real, "*.nc", SearchOption.AllDirectories)
            .ToLookup(path =>
                path.Contains("/raw/", StringComparison.Ordinal)
                || path.Contains("CERES", StringComparison.Ordinal)
                || path.Contains("AIRS", StringComparison.Ordinal)
                || path.Contains("_Aclim_", StringComparison.Ordinal)
            );
        Assert.All(isRefused[true], path => Assert.Contains(path, organized.Error, StringComparison.Ordinal));
        Assert.Equal(isRefused[false].Select(Sha256).Order(), organized.Lines.Select(Sha256).Order());

        string[] mapped =
        [
            .. Here.MipKit("mapfile", "a", "--out", "maps").Exits(0).Lines.SelectMany(File.ReadAllLines),
        ];
        Assert.Equal(organized.Lines.Order(), mapped.Select(line => line.Split(" | ")[1]).Order());
        Here.MipKit("mapfile", "a", "--verify", "maps").Exits(0);

        Catalog("--intake", "esm.json").Exits(0);
        Assert.Equal(organized.Lines.Order(), Found().Order());
        using (MipKit.Archive.Catalogs.Catalog catalog = new(Here["a.db"]))
        {
            Assert.All(mapped.Select(line => line.Split(" | ")), line =>
                Assert.Contains(
                    line[1],
                    catalog.FindPaths(["instance_id=" + line[0].Replace("#", ".v", StringComparison.Ordinal)])
                )
            );
            Assert.Equal(
                ["mrsofc_fx_MPI-ESM1-2-LR_ssp370_r1i1p1f1_gn.nc"],
                catalog
                    .FindPaths(["project_id=AerChemMIP", "activity_id=ScenarioMIP", "frequency=fx"])
                    .Select(Path.GetFileName)
            );
        }

        using Server server = new(Here);
        const string Folder = "CMIP5/output1/MOHC/HadGEM2-ES/rcp85/mon/atmos/Amon/r1i1p1/v20250101/tas";
        Assert.Equal(
            [
                "240 1860 1879 True",
                "3 [('historical', 1), ('rcp45', 1), ('rcp85', 1)]",
                "cmip5.output1.MOHC.HadGEM2-ES.rcp85.mon.atmos.Amon.r1i1p1.v20250101|127.0.0.1",
                $"tas_Amon_HadGEM2-ES_rcp85_r1i1p1_208012-209912.nc 18488 {Folder}",
                $"tas_Amon_HadGEM2-ES_rcp85_r1i1p1_209912-212411.nc 20932 {Folder}",
            ],
            Here.Python(Clients, server.Url).Lines
        );
    }
}

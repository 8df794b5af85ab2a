using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Runs;

public sealed class ParentTests : RunTest
{
    [Fact]
    public void A_parent_that_the_vocabulary_leaves_open_is_asked_for_whole()
    {
        foreach (string table in Directory.GetFiles(Tables, "CMIP6_*"))
        {
            Scratch.Write(
                "tables/" + Path.GetFileName(table),
                File.ReadAllText(table).Replace("[\"piControl\"]", "[\"piControl\", \"amip\"]")
            );
        }

        Make("raw.nc like monthly");
        CaseFolder.Amend(Folder.Recipe, """{"experiment_id": "historical", "source_type": "AOGCM"}""");
        Folder.SetEntries(new("rewrite", "Amon.tas", []));
        Ran Run() => Scratch.MipKit("rewrite", Folder.SaveRecipe(), "--out", "out", "--tables", "tables");
        const string Parent = """
            {"parent_experiment_id": "piControl", "parent_mip_era": "CMIP6", "parent_source_id": "Model-1",
             "parent_variant_label": "r1i1p1f1", "parent_time_units": "days since 1000-01-01",
             "branch_method": "standard", "branch_time_in_child": -54786, "branch_time_in_parent": 0}
            """;

        string told = Run().Exits(1).Error;

        Assert.All(CaseFolder.Amend([], Parent), key => Assert.Contains($"\"{key.Key}\": ", told));
        CaseFolder.Amend(Folder.Recipe, Parent);
        Run().Exits(0);
    }
}

using MipKit.Drs;

namespace MipKit.Tests.Drs;

public sealed class DatasetVersionTests
{
    [Theory]
    [InlineData("/a/gn/v20240101", "v20240101", "v20240101")]
    [InlineData("/a/r1i1p1/v20240101/tas", "v20240101", "v20240101")]
    [InlineData("/a/gn/latest", "latest", "latest")]
    [InlineData("/a/gn/files/d20240101", "v20240101", "v20240101")]
    [InlineData("/a/r1i1p1/files/d2/tas", "v2", "v2")]
    [InlineData("/a/gn/v2", "v2", "")]
    [InlineData("/v20240101/two/deeper", null, "")]
    [InlineData("/files/d20240101/two/deeper", null, "")]
    [InlineData("/a/files/data", null, "")]
    public void A_version_is_read_from_the_two_folders_above_a_file(string folder, string? seeming, string certain)
    {
        Assert.Equal(seeming, DatasetVersion.OfFolder(folder));
        Assert.Equal(certain, DatasetVersion.OfDatedFolder(folder + "/tas.nc"));
    }

    [Fact]
    public void Versions_are_ordered_by_number_between_none_and_latest()
    {
        string[] versions = ["latest", "v10", "v20240101", "", "v9"];
        Assert.Equal(["", "v9", "v10", "v20240101", "latest"], versions.OrderBy(DatasetVersion.Rank));
    }
}

using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Providing;

/// <summary>A second run never leaves a stale file, nor two files for one time.</summary>
public sealed class RerunTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Another_input_of_the_same_name_size_and_time_is_not_unchanged()
    {
        Days("first/raw.nc", 0, 2, "280");
        Days("copy/raw.nc", 0, 2, "280");
        Days("other/raw.nc", 0, 2, "290");
        Rewrite("""{"inputs": "first"}""").Exits(0);

        Assert.Contains("1 file unchanged", Rewrite("""{"inputs": "copy"}""").Exits(0).Error);
        Assert.Contains("--overwrite", Rewrite("""{"inputs": "other"}""").Exits(1).Error);

        Days("first/raw.nc", 0, 2, "300");
        Rewrite("""{"inputs": "first"}""").Exits(1);
        Written
            .Read(Rewrite("""{"inputs": "first"}""", "--overwrite").Exits(0).Lines[0])
            .Values.ToList()
            .ForEach(value => Assert.Equal(300, value));
    }

    [Fact]
    public void A_longer_series_replaces_the_shorter_only_when_asked()
    {
        Days("raw1.nc", 0, 10, "280");
        Rewrite("{}").Exits(0);
        Days("raw2.nc", 10, 10, "280");

        Assert.Contains("would now be written again", Rewrite("{}").Exits(1).Error);
        Assert.Equal(["20000101-20000110"], Ranges());

        Rewrite("{}", "--overwrite").Exits(0);
        Assert.Equal(["20000101-20000120"], Ranges());
    }

    [Fact]
    public void A_file_with_other_times_too_is_never_removed()
    {
        Days("raw.nc", 0, 400, "280");
        Rewrite("{}").Exits(0);

        Assert.Contains("other times too", Rewrite("""{"period": ["2001", "2001"]}""", "--overwrite").Exits(1).Error);
        Assert.Equal(["20000101-20010203"], Ranges());

        Rewrite("""{"split_years": 1}""", "--overwrite").Exits(0);
        Assert.Equal(["20000101-20001231", "20010101-20010203"], Ranges());
    }

    private string[] Ranges() => [.. folder.Scratch.Files("out").Select(path => path[^20..^3])];

    private void Days(string path, int first, int count, string value)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder.Scratch[path])!);
        File.Delete(folder.Scratch[path]);
        string time = $"time(time) = from {first}.5 by 1 count {count} | units=days since 2000-01-01";
        folder.Prepare(new("netcdf", $"{path} like map ; {time} ; float v(time lat lon) = {value} | units=K", []));
        File.SetLastWriteTimeUtc(folder.Scratch[path], DateTime.UnixEpoch.AddYears(30));
    }

    private Ran Rewrite(string keys, params string[] options)
    {
        folder.SetEntries(new("rewrite", "day.tas " + keys, []));
        folder.Scratch.Write("recipe.json", folder.Recipe.ToJsonString());
        string tables = Path.Combine(SnapshotTests.Folder, "Tables");
        return folder.Scratch.MipKit([
            "rewrite",
            "recipe.json",
            "--out",
            folder.Scratch["out"],
            "--tables",
            tables,
            .. options,
        ]);
    }
}

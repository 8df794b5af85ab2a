using MipKit.Tests.Providing;
using MipKit.Tests.Snapshots;

namespace MipKit.Tests.Runs;

/// <summary>A model's run in a scratch folder, with the snapshots' tables and ways of making input.</summary>
public abstract class RunTest : IDisposable
{
    private protected CaseFolder Folder { get; } = new();

    private protected Scratch Scratch => Folder.Scratch;

    private protected static string Tables => Path.Combine(SnapshotTests.Folder, "Tables");

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected void Make(string description) => Folder.Prepare(new("netcdf", description, []));

    /// <summary>Days from 2000-01-01, whose values count on from 280 K in every cell.</summary>
    private protected void Days(string path, int first, int count, string further = "") =>
        Make(
            $"{path} like map ; time(time) = from {first}.5 by 1 count {count} | units=days since 2000-01-01 | calendar=noleap"
                + $" ; float v(time lat lon) = {InEveryCell(Enumerable.Range(first, count).Select(day => 280 + (day / 8.0)))} | units=K{further}"
        );

    private protected static string InEveryCell(IEnumerable<double> steps) =>
        string.Join(
            ' ',
            steps.SelectMany(value => Enumerable.Repeat(value.ToString(CultureInfo.InvariantCulture), 12))
        );

    private protected Ran Rewrite(string entries, params string[] options)
    {
        Folder.SetEntries(new("rewrite", entries, []));
        Scratch.Write("recipe.json", Folder.Recipe.ToJsonString());
        return Command(["rewrite", "recipe.json", "--out", "out", .. options]);
    }

    private protected Ran Command(params string[] arguments) => Scratch.MipKit([.. arguments, "--tables", Tables]);

    private protected string[] Ranges() =>
        [.. Scratch.Files("out").Select(path => Path.GetFileNameWithoutExtension(path).Split('_')[^1])];

    /// <summary>The first cell of each step, through all files.</summary>
    private protected double[] Series() =>
        [
            .. Scratch
                .Files("out")
                .Where(path => path.EndsWith(".nc", StringComparison.Ordinal))
                .SelectMany(path => Written.Read(path).Values.Chunk(12))
                .Select(step => step[0]),
        ];
}

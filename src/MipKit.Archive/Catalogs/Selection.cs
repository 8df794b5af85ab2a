using System.Runtime.InteropServices;

namespace MipKit.Archive.Catalogs;

/// <summary>The files that match a query, and their dataset versions. Its catalogue must stay open.</summary>
internal sealed class Selection
{
    private readonly Catalog catalog;
    private readonly byte[] matches;
    private readonly List<(int First, int End)> datasets = [];
    private readonly Lazy<(int[] MatchesBefore, int[] DatasetOfMatch)> ranks;

    /// <param name="matches">For each file of the index, 1 or 0.</param>
    public Selection(Catalog catalog, byte[] matches)
    {
        (this.catalog, this.matches, FileCount, ranks) = (catalog, matches, matches.AsSpan().Count((byte)1), new(Rank));
        ReadOnlySpan<int> firsts = catalog.Index.FirstFiles;
        for (int dataset = 0; dataset < firsts.Length; dataset++)
        {
            int end = dataset + 1 < firsts.Length ? firsts[dataset + 1] : matches.Length;
            if (matches.AsSpan(firsts[dataset]..end).Contains((byte)1))
            {
                datasets.Add((firsts[dataset], end));
            }
        }
    }

    public int FileCount { get; }

    public int DatasetCount => datasets.Count;

    public IEnumerable<CatalogFile> Files(int offset = 0) =>
        datasets.SelectMany(dataset => Numbers(dataset, isWhole: false)).Skip(offset).Select(catalog.File);

    /// <summary>Each with its matching files, or with <paramref name="isWhole"/> all of them.</summary>
    public IEnumerable<CatalogDataset> Datasets(int offset = 0, bool isWhole = false) =>
        datasets
            .Skip(offset)
            .Select(dataset => new CatalogDataset([.. Numbers(dataset, isWhole).Select(catalog.File)]));

    /// <summary>The values that matching files have, in order. Each run of the index takes constant time.</summary>
    public IReadOnlyList<FacetCount> Count(string facet) =>
        [
            .. catalog
                .Index.Postings(facet)
                .Select(posting => Count(posting.Value, MemoryMarshal.Cast<byte, int>(posting.Runs)))
                .Where(count => count.Files > 0),
        ];

    private IEnumerable<int> Numbers((int First, int End) dataset, bool isWhole) =>
        Enumerable.Range(dataset.First, dataset.End - dataset.First).Where(file => isWhole || matches[file] == 1);

    private FacetCount Count(string value, ReadOnlySpan<int> runs)
    {
        (int[] before, int[] datasetOf) = ranks.Value;
        int datasetCount = 0;
        int fileCount = 0;
        int lastCounted = -1;
        for (int run = 0; run < runs.Length; run += 2)
        {
            (int first, int end) = (before[runs[run]], before[runs[run + 1]]);
            if (end > first)
            {
                fileCount += end - first;
                datasetCount += datasetOf[end - 1] - Math.Max(datasetOf[first] - 1, lastCounted);
                lastCounted = datasetOf[end - 1];
            }
        }

        return new(value, datasetCount, fileCount);
    }

    private (int[], int[]) Rank()
    {
        int[] before = new int[matches.Length + 1];
        int[] datasetOf = new int[FileCount];
        for (int file = 0; file < matches.Length; file++)
        {
            before[file + 1] = before[file] + matches[file];
        }

        foreach ((int rank, (int first, int end)) in datasets.Index())
        {
            datasetOf.AsSpan(before[first]..before[end]).Fill(rank);
        }

        return (before, datasetOf);
    }
}

using MipKit.Archive.Scanning;
using MipKit.Drs;

namespace MipKit.Archive.Catalogs;

/// <summary>A catalogued file. <see cref="Catalog.FindingsOf"/> reads its findings.</summary>
internal sealed record CatalogFile(
    FileStamp Stamp,
    string DatasetId,
    string Version,
    string DrsPath,
    bool IsLatest,
    IReadOnlyDictionary<string, string[]> Facets,
    CoveredTime? Coverage,
    string? TimeRange,
    string? TrackingId,
    string? Checksum,
    string Status
)
{
    public string InstanceId => DatasetVersion.InstanceId(DatasetId, Version);

    public string? Facet(string name) => Facets.GetValueOrDefault(name)?[0];
}

/// <summary>A version of a dataset, as some or all of its files make it up.</summary>
internal sealed record CatalogDataset(IReadOnlyList<CatalogFile> Files)
{
    public CatalogFile First => Files[0];

    public long Size => Files.Sum(file => file.Stamp.Size);

    public string Status => CheckStatus.Worst(Files.Select(file => file.Status));

    public CoveredTime? Coverage =>
        Files.Select(file => file.Coverage).OfType<CoveredTime>().ToList() is [var first, ..] all
            ? first with
            {
                Start = all.Select(each => each.Start).MinBy(Instants.First)!,
                End = all.Select(each => each.End).MaxBy(Instants.Last)!,
            }
            : null;

    public IReadOnlyDictionary<string, string[]> Facets =>
        Files
            .Select(file => file.Facets)
            .Distinct()
            .SelectMany(facets => facets)
            .GroupBy(facet => facet.Key)
            .ToDictionary(values => values.Key, values => values.SelectMany(facet => facet.Value).Distinct().ToArray());
}

/// <summary>How many of the matching dataset versions and files have a value.</summary>
internal readonly record struct FacetCount(string Value, int Datasets, int Files);

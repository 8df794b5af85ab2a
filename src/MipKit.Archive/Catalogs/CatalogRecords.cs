using MipKit.Archive.Scanning;
using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Archive.Catalogs;

/// <summary>A catalogued file. <see cref="Catalog"/> reads its findings.</summary>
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
    string Status,
    string? Extent
)
{
    public string InstanceId => DatasetVersion.InstanceId(DatasetId, Version);

    /// <summary>Where it is downloaded from, below the site.</summary>
    public string UrlPath => string.Join('/', DrsPath.Split('/').Select(Uri.EscapeDataString));

    public Standard? Standard => StandardCatalog.Find(Facet("standard") ?? "");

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

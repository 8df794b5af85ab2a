using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class UniqueTrackingIds()
    : DatasetRule(
        "SET004",
        "No two files share a tracking_id",
        "The id stands for one file for ever. A file of the same name and size is taken for a copy: that is a warning, "
            + "and nothing in another version's folder.",
        "Give the file a new id: mipkit fix FILE --out DIR --set tracking_id="
    )
{
    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey("tracking_id");

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets) =>
        from file in datasets
            .SelectMany(dataset => dataset.Files)
            .DistinctBy(file => file.Path)
            .OrderBy(file => file.Path, StringComparer.Ordinal)
        where file.Traits!.TrackingId is not null
        group file by file.Traits!.TrackingId into sharing
        let first = sharing.First()
        from file in sharing.Skip(1)
        let isCopy = NameOf(file) == NameOf(first) && file.Traits!.Bytes == first.Traits!.Bytes
        where !isCopy || VersionOf(file) is null || VersionOf(first) is null || VersionOf(file) == VersionOf(first)
        select (
            file,
            isCopy
                ? Doubt(":tracking_id", $"The file seems to be a copy of {first.Path}, with the same tracking_id.") with
                {
                    Remedy = "Publish only one of them.",
                }
                : Breach(":tracking_id", $"The tracking_id {Quote(sharing.Key)} is also that of {first.Path}.")
        );

    private static string? VersionOf(FileResult file) =>
        DatasetVersion.OfFolder(Path.GetDirectoryName(file.Path) ?? "");
}

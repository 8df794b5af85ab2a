namespace MipKit.Checking.Rules;

internal sealed class SameThroughout()
    : DatasetRule(
        "SET003",
        "A dataset keeps its grid, calendar and units",
        "Files that differ in these cannot be joined. Those that depart from the majority are reported. "
            + "Other time units are a warning, since most readers convert them.",
        "Write the files that differ again, like the others."
    )
{
    private static readonly (string Name, bool IsError, Func<FileTraits, string?> Read)[] Traits =
    [
        ("grid is", true, traits => traits.Grid),
        ("calendar is", true, traits => traits.Time?.Calendar),
        ("field's units are", true, traits => traits.Units),
        ("time units are", false, traits => traits.Time?.Units),
    ];

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets) =>
        from dataset in datasets
        where dataset.Files.Count > 1
        from trait in Traits
        let kinds = dataset
            .Files.GroupBy(file => trait.Read(file.Traits!))
            .Where(kind => kind.Key is not null)
            .OrderByDescending(kind => kind.Count())
            .ToList()
        from kind in kinds.Skip(1)
        let message = $"The {trait.Name} {Quote(kind.Key)}, "
            + $"but {Quote(kinds[0].Key)} in {NameOf(kinds[0].First())} of the same dataset."
        from file in kind
        select (file, trait.IsError ? Breach(null, message) : Doubt(null, message));
}

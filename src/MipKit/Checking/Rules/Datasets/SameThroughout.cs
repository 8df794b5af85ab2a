using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class SameThroughout()
    : DatasetRule(
        "SET003",
        "A dataset keeps its grid, calendar and units",
        "Files that differ in these cannot be joined. Those that depart from the majority are reported. "
            + "Other time units are a warning, since most readers convert them. So are coordinates that differ only "
            + "beyond a float's digits, which readers that join by equal coordinates still take for another grid.",
        "Write the files that differ again, like the others."
    )
{
    private static readonly (string Name, bool IsError, Func<FileTraits, string?> Read)[] Traits =
    [
        ("calendar is", true, traits => traits.Time?.Calendar),
        ("field's units are", true, traits => traits.Units),
        ("time units are", false, traits => traits.Time?.Units),
    ];

    public override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets) =>
        datasets
            .Where(dataset => dataset.Files.Count > 1)
            .SelectMany(dataset => Grids(dataset).Concat(Others(dataset)));

    /// <summary>The files by what they have, the commonest first.</summary>
    private static List<IGrouping<string?, FileResult>> Kinds(
        IEnumerable<FileResult> files,
        Func<FileTraits, string?> read
    ) =>
        [
            .. files
                .GroupBy(file => read(file.Traits!))
                .Where(kind => kind.Key is not null)
                .OrderByDescending(kind => kind.Count()),
        ];

    private IEnumerable<(FileResult, Finding)> Others(Dataset dataset) =>
        from trait in Traits
        let kinds = Kinds(dataset.Files, trait.Read)
        from kind in kinds.Skip(1)
        let message = $"The {trait.Name} {Quote(kind.Key)}, "
            + $"but {Quote(kinds[0].Key)} in {NameOf(kinds[0].First())} of the same dataset."
        from file in kind
        select (file, trait.IsError ? Breach(null, message) : Doubt(null, message));

    private IEnumerable<(FileResult, Finding)> Grids(Dataset dataset)
    {
        List<IGrouping<string?, FileResult>> kinds = Kinds(dataset.Files, traits => traits.Grid?.Key);
        if (kinds.Count < 2)
        {
            return [];
        }

        FileResult usual = Kinds(Kinds(dataset.Files, traits => traits.Grid?.FloatKey)[0], traits => traits.Grid!.Key)[
            0
        ]
            .First();
        return from kind in kinds
            where kind.Key != usual.Traits!.Grid!.Key
            let finding = Compare(kind.First().Traits!.Grid!, usual)
            from file in kind
            select (file, finding);
    }

    private Finding Compare(GridTraits own, FileResult other)
    {
        GridTraits usual = other.Traits!.Grid!;
        string where = $"{NameOf(other)} of the same dataset";
        if (own.Shape != usual.Shape)
        {
            return Breach(null, $"The grid is {Quote(own.Shape)}, but {Quote(usual.Shape)} in {where}.");
        }

        string Names(GridTraits grid) => Quote(grid.Axes.Select(axis => axis.Name).Listed());
        if (own.Axes.Count != usual.Axes.Count)
        {
            return Breach(null, $"The grid has the coordinates {Names(own)}, but {Names(usual)} in {where}.");
        }

        List<(AxisTraits Own, AxisTraits Usual)> differing =
        [
            .. own.Axes.Zip(usual.Axes).Where(pair => pair.First.Digest != pair.Second.Digest),
        ];
        string differences = differing.Select(pair => Difference(pair.Own, pair.Usual)).Listed();
        bool isRounding = differing.TrueForAll(pair => IsRounding(pair.Own, pair.Usual));
        string message = $"The grid is not that of {where}: {differences}.{(isRounding ? " That is rounding." : "")}";
        Mend? mend = isRounding ? new(MendKind.TakeCoordinates, other.Path) : null;
        return own.FloatKey == usual.FloatKey ? Doubt(null, message, mend) : Breach(null, message, mend);
    }

    private static string Difference(AxisTraits own, AxisTraits usual) =>
        own.Distance(usual) is > 0 and var distance
            ? $"'{own.Name}' differs by about {Roughly(distance)}"
            : $"'{own.Name}' differs in a few values";

    private static bool IsRounding(AxisTraits own, AxisTraits usual) =>
        own.FloatDigest == usual.FloatDigest || (own.Distance(usual) is > 0 and var size && size <= usual.Rounding);
}

using System.Text.RegularExpressions;
using MipKit.Checking;
using MipKit.Checking.Rules;

namespace MipKit.Cli.Checking.Reports;

/// <summary>One thing to mend in a dataset, however many files show it, and in whatever words.</summary>
internal sealed record Fault(Rule Rule, Severity Severity, IReadOnlyList<(FileReport File, Finding Finding)> Cases)
{
    public Finding First => Cases[0].Finding;

    public int FileCount => Cases.DistinctBy(each => each.File).Count();

    public bool IsFixable => Cases.All(each => each.Finding.Mend is not null);

    /// <summary>The file, or a part of its values, cannot be read.</summary>
    public bool IsDamage =>
        Severity == Severity.Error && Rule is FileIsReadable or ReadingFinishes or ValuesAreReadable;

    /// <summary>In some file every value is missing.</summary>
    public bool IsEmptyField => Rule is NoEmptySteps && Cases.Any(each => each.File.Result.Picture?.IsEmpty == true);

    public bool IsInValues => Severity == Severity.Error && Rule is FileRule { Scope: RuleScope.Data } && !IsDamage;
}

/// <summary>A dataset with its distinct faults, the gravest first.</summary>
internal sealed partial class DatasetDigest
{
    private DatasetDigest(string name, IReadOnlyList<FileReport> files)
    {
        (Name, Files) = (name, files);
        Faults =
        [
            .. files
                .SelectMany(file => file.Findings.Select(finding => (File: file, Finding: finding)))
                .GroupBy(each => (each.Finding.Rule, each.Finding.Severity, each.Finding.Place))
                .Select(same => new Fault(RuleCatalog.Named(same.Key.Rule)!, same.Key.Severity, [.. same]))
                .OrderByDescending(fault => (fault.IsDamage || fault.IsEmptyField, fault.Severity, fault.IsInValues)),
        ];
    }

    public string Name { get; }

    public IReadOnlyList<FileReport> Files { get; }

    public IReadOnlyList<Fault> Faults { get; }

    public IEnumerable<string> Folders => Files.Select(FolderOf).Distinct();

    public bool IsDamaged => Faults.Any(fault => fault.IsDamage);

    public bool HasEmptyField => Faults.Any(fault => fault.IsEmptyField);

    public bool HasWrongValues => Faults.Any(fault => fault.IsInValues);

    /// <summary>
    /// Those that have lost data come first, then those with errors in their values. Within each group the number of
    /// distinct errors decides, then that of warnings, then that of skipped rules. The number of files does not count.
    /// </summary>
    public static List<DatasetDigest> Ranked(CheckReport report) =>
        [
            .. Group(report)
                .OrderByDescending(each =>
                    (
                        each.IsDamaged || each.HasEmptyField,
                        each.HasWrongValues,
                        each.Count(Severity.Error),
                        each.Count(Severity.Warning),
                        each.Count(Severity.Skipped)
                    )
                )
                .ThenBy(each => each.Name, StringComparer.Ordinal),
        ];

    /// <summary>A file's name without its time range and its extension.</summary>
    public static string Stem(FileReport file) => TimeRange().Replace(Path.GetFileNameWithoutExtension(file.Path), "");

    public int Count(Severity severity) => Faults.Count(fault => fault.Severity == severity);

    private static string FolderOf(FileReport file) => Path.GetDirectoryName(file.Path) ?? "";

    // A file that cannot be read has only its name and its folder to tell its dataset.
    private static IEnumerable<DatasetDigest> Group(CheckReport report)
    {
        Dictionary<string, FileReport> byPath = report.Files.ToDictionary(file => file.Path);
        List<(string Name, List<FileReport> Files)> datasets =
        [
            .. report.Datasets.Select(dataset =>
                (dataset.Name, dataset.Files.Select(file => byPath[file.Path]).ToList())
            ),
        ];
        Dictionary<(string Folder, string Stem), List<FileReport>> homes = [];
        foreach ((Dataset dataset, (_, List<FileReport> files)) in report.Datasets.Zip(datasets))
        {
            files.ForEach(file => homes.TryAdd((FolderOf(file), Stem(file)), files));
            homes.TryAdd((dataset.Folder, Stem(files[0])), files);
        }

        foreach (FileReport file in report.Files.Where(file => file.Result.Traits is null))
        {
            if (
                !homes.TryGetValue((FolderOf(file), Stem(file)), out List<FileReport>? home)
                && !homes.TryGetValue(("", Stem(file)), out home)
            )
            {
                homes[(FolderOf(file), Stem(file))] = home = [];
                datasets.Add((Stem(file), home));
            }

            home.Add(file);
        }

        return datasets.Select(dataset => new DatasetDigest(dataset.Name, dataset.Files));
    }

    [GeneratedRegex(@"_[0-9]{4,14}(-[0-9]{4,14})?(-clim|-avg)?\z")]
    private static partial Regex TimeRange();
}

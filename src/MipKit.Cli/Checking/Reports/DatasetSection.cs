using MipKit.Checking;
using MipKit.Checking.Data;
using MipKit.Cli.Checking.Reports.Figures;
using MipKit.Support;
using static MipKit.Cli.Checking.Reports.Markup;

namespace MipKit.Cli.Checking.Reports;

/// <summary>One dataset in the HTML report: its line in the ranking, and what opens below that.</summary>
internal sealed class DatasetSection(DatasetDigest dataset, CheckOptions options)
{
    private const int MostFiles = 20,
        MostFaults = 50;

    /// <summary>What the page's script filters and sorts by.</summary>
    public string Keys
    {
        get
        {
            (string State, bool Holds)[] states =
            [
                ("lost", dataset.IsDamaged || dataset.HasEmptyField),
                ("errors", dataset.Count(Severity.Error) > 0),
                ("warnings", dataset.Count(Severity.Warning) > 0),
                ("skipped", dataset.Count(Severity.Skipped) > 0),
                ("fixable", dataset.Faults.Any(fault => fault.IsFixable)),
                ("passed", dataset.Faults.Count == 0),
            ];
            IEnumerable<string> words =
            [
                dataset.Name,
                Standard,
                .. dataset.Folders,
                .. dataset.Faults.Select(fault => fault.Rule.Code),
            ];
            return $"data-states=\"{string.Join(' ', states.Where(each => each.Holds).Select(each => each.State))}\" "
                + $"data-words=\"{Escape(string.Join(' ', words.Distinct()))}\" data-files=\"{dataset.Files.Count}\" "
                + $"data-errors=\"{dataset.Count(Severity.Error)}\" "
                + $"data-warnings=\"{dataset.Count(Severity.Warning)}\"";
        }
    }

    public string Summary
    {
        get
        {
            string Counted(Severity severity, string noun) =>
                dataset.Count(severity) is > 0 and int count ? Badge(severity.Word(), count.Counted(noun)) : "";
            string badges =
                (dataset.IsDamaged ? Badge("grave", "unreadable") : "")
                + (dataset.HasEmptyField ? Badge("grave", "all values missing") : "")
                + (dataset.HasWrongValues ? Badge("grave", "wrong values") : "")
                + Counted(Severity.Error, "error")
                + Counted(Severity.Warning, "warning")
                + Counted(Severity.Skipped, "skipped rule")
                + (dataset.Faults.Count == 0 ? Badge("passed", "passed") : "");
            string?[] facts =
            [
                Standard.NullIfBlank(),
                Drs.DatasetVersion.OfFolder(dataset.Folders.First()),
                dataset.Files.Count.Counted("file"),
            ];
            return $"<summary><b>{Escape(dataset.Name)}</b> "
                + $"<span class=\"count\">{Escape(string.Join(", ", facts.OfType<string>()))}</span> "
                + $"<span class=\"state\">{badges}</span></summary>";
        }
    }

    private string Standard => dataset.Files[0].Standard ?? "";

    public string Body(bool withPictures)
    {
        List<Fault> faults = [.. dataset.Faults.Where(fault => fault.Severity != Severity.Skipped)];
        IEnumerable<string> skips = dataset
            .Faults.Where(fault => fault.Severity == Severity.Skipped)
            .GroupBy(fault => (fault.First.Message, fault.First.Remedy))
            .Select(reason =>
                $"<li>{Badge("skipped", "skipped")}"
                + $"<b>{reason.Select(fault => fault.Rule.Code).Listed(int.MaxValue)}</b> "
                + $"{Escape(reason.Key.Message)}{Remedy(reason.Key.Remedy)}</li>"
            );
        return $"<p class=\"paths\">{Escape(dataset.Folders.Listed(3))}</p>{CoverageFigure.Of(dataset.Files)}"
            + Pictures(withPictures)
            + $"<ul class=\"findings\">{string.Concat(faults.Take(MostFaults).Select(Item))}"
            + $"{More(faults.Count, MostFaults)}{string.Concat(skips)}</ul>";
    }

    private static string Remedy(string? remedy) => remedy is null ? "" : $"<p class=\"remedy\">{Escape(remedy)}</p>";

    private static string Command(string purpose, string command) =>
        $"<p class=\"command\"><span>{purpose}</span> <code>{Escape(command)}</code> "
        + "<button type=\"button\" class=\"copy\">Copy</button></p>";

    // A path that starts with a hyphen would be taken for an option.
    private static string Argument(string path) =>
        Shell.Quote(
            path.Length == 0 ? "."
            : path.StartsWith('-') ? "./" + path
            : path
        );

    private string Pictures(bool areDrawn)
    {
        List<Picture> pictures = [.. dataset.Files.Select(file => file.Result.Picture).OfType<Picture>()];
        if (pictures.Count == 0)
        {
            return "";
        }

        return areDrawn
            ? $"<div class=\"pictures\">{MapFigure.Of(pictures.Find(each => each.Map is not null))}"
                + $"{SeriesFigure.Of(pictures)}</div>"
            : Command("To see its pictures:", $"mipkit check {Target()} --data --format html > dataset.html");
    }

    private string Item(Fault fault)
    {
        string command = fault.IsFixable
            ? Command("To fix it in copies:", $"mipkit fix {Target()} --out fixed")
            : Command(
                "To check it again:",
                $"mipkit check {Target()} --select {fault.Rule.Code}"
                    + (fault.Rule is FileRule { Scope: RuleScope.Data } ? " --data" : "")
            );
        IEnumerable<string> cases = fault
            .Cases.Take(MostFiles)
            .Select(each =>
                $"<li>{Escape(Path.GetFileName(each.File.Path))}"
                + (each.Finding.Message == fault.First.Message ? "" : $": {Escape(each.Finding.Message)}")
                + (each.Finding.Remedy == fault.First.Remedy ? "" : $" {Escape(each.Finding.Remedy)}")
                + "</li>"
            );
        return $"<li class=\"fault\">{Badge(fault.Severity.Word(), fault.Rule.Code)}{Escape(fault.First.Message)}"
            + $"{Remedy(fault.First.Remedy)}{command}"
            + $"<details><summary>In {fault.FileCount} of {dataset.Files.Count.Counted("file")}</summary>"
            + $"<ul class=\"paths\">{string.Concat(cases)}{More(fault.Cases.Count, MostFiles)}</ul>"
            + $"<p class=\"note\">{Escape($"{fault.Rule.Title}. {fault.Rule.Explanation}")}</p></details></li>";
    }

    /// <summary>The arguments that name the dataset's files, with the standard and the tables of this check.</summary>
    private string Target()
    {
        static string Pattern(FileReport file)
        {
            (string name, string stem) = (Path.GetFileName(file.Path), DatasetDigest.Stem(file));
            return stem == Path.GetFileNameWithoutExtension(name) ? name : stem + "_*";
        }

        IEnumerable<string> files =
            dataset.Files.Count <= 2
                ? dataset.Files.Select(file => Argument(file.Path))
                : dataset
                    .Folders.Select(Argument)
                    .Concat(
                        dataset.Files.Select(Pattern).Distinct().Select(pattern => $"--include={Shell.Quote(pattern)}")
                    );
        IEnumerable<string> standard = options.Standard is null ? [] : [$"--standard {Shell.Quote(options.Standard)}"];
        return string.Join(
            ' ',
            [.. files, .. standard, .. options.Tables.Select(folder => $"--tables {Argument(folder)}")]
        );
    }
}

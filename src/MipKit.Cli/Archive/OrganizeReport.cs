using System.Text.Json;
using MipKit.Archive.Trees;
using MipKit.Cli.Terminal;
using MipKit.Drs;

namespace MipKit.Cli.Archive;

/// <summary>Says what <c>organize</c> did, or would do.</summary>
internal sealed class OrganizeReport(OrganizeOptions options, OrganizePlan plan, bool isDry)
{
    public void Print(bool asJson, bool quiet)
    {
        if (asJson)
        {
            StandardOutput.Json(Write);
        }
        else
        {
            IEnumerable<string> lines = plan.Versions.SelectMany(version =>
                isDry ? Tree(version) : version.Files.Select(file => Path.Combine(version.VersionFolder, file.Name))
            );
            Console.Out.Write(string.Concat(lines.Select(line => Messages.Printable(line) + "\n")));
        }

        if (!quiet)
        {
            List<VersionPlan> made = [.. plan.Versions.Where(version => !version.IsPublished)];
            Messages.Note(
                $"{(isDry ? "Would publish" : "Published")} {options.Version} of {Wording.Count(made.Count, "dataset")}, "
                    + $"with {Wording.Count(made.Sum(version => version.Files.Count), "file")}"
                    + (
                        plan.Versions.Count > made.Count
                            ? $"; {plan.Versions.Count - made.Count} published already"
                            : ""
                    )
                    + (plan.Refusals.Count > 0 ? $"; {Wording.Count(plan.Refusals.Count, "refusal")}." : ".")
            );
        }
    }

    private string Action(PlannedFile file) =>
        file.Source is null ? "carry-over"
        : file.Existing is not null ? "unchanged"
        : options.Transfer.ToString().ToLowerInvariant();

    private IEnumerable<string> Tree(VersionPlan version)
    {
        bool isLinked = options.Layout == TreeLayout.Esgdrs && !version.IsPublished;
        string store = Path.GetRelativePath(version.Folder, version.StoreFolder);
        List<PlannedFile> stored = [.. version.Files.Where(file => isLinked && file.Existing is null)];
        string Origin(PlannedFile file) =>
            file.Existing is null ? $"({Action(file)} {file.Source!.Path})" : $"({Action(file)})";
        return
        [
            version.Folder + "/",
            .. stored.Take(1).Select(_ => $"  {store}/"),
            .. stored.Select(file => $"    {file.Name}  {Origin(file)}"),
            $"  {version.Version}/{(version.IsPublished ? "  (published already)" : "")}",
            .. version.Files.Select(file =>
                $"    {file.Name}  {(isLinked && file.Existing is null ? $"(link into {store})" : Origin(file))}"
            ),
            .. isLinked ? [$"  {DatasetVersion.Latest} -> {version.Version}"] : Array.Empty<string>(),
        ];
    }

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteStartArray("datasets");
        foreach (VersionPlan version in plan.Versions)
        {
            json.WriteStartObject();
            json.WriteString("folder", version.Folder);
            json.WriteString("version", version.Version);
            json.WriteString(
                "status",
                version.IsPublished ? "unchanged"
                    : isDry ? "planned"
                    : "published"
            );
            json.WriteObjects("files", version.Files, file =>
            {
                json.WriteString("path", Path.Combine(version.VersionFolder, file.Name));
                json.WriteString("source", file.Source?.Path);
                json.WriteString("action", Action(file));
            });
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStrings("errors", plan.Refusals);
        json.WriteEndObject();
    }
}

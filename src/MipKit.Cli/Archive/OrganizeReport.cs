using System.Text.Json;
using MipKit.Archive.Trees;
using MipKit.Cli.Terminal;
using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Cli.Archive;

internal sealed class OrganizeReport(OrganizeOptions options, OrganizePlan plan, bool isDry)
{
    public void Print(bool asJson, bool quiet)
    {
        if (asJson)
        {
            StandardOutput.Object(Write);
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
                $"{(isDry ? "Would publish" : "Published")} {options.Version} of {made.Count.Counted("dataset")}, "
                    + $"with {made.Sum(version => version.Files.Count).Counted("file")}"
                    + (
                        plan.Versions.Count > made.Count
                            ? $"; {plan.Versions.Count - made.Count} published already"
                            : ""
                    )
                    + (plan.Refusals.Count > 0 ? $"; {plan.Refusals.Count.Counted("refusal")}." : ".")
            );
        }
    }

    private string Action(VersionMember file) =>
        file.Source is null ? "carry-over"
        : file.Existing is not null ? "unchanged"
        : options.Transfer.ToString().ToLowerInvariant();

    private IEnumerable<string> Tree(VersionPlan version)
    {
        bool isLinked = options.Layout == TreeLayout.Esgdrs && !version.IsPublished;
        string store = Path.GetRelativePath(version.Folder, version.StoreFolder);
        List<VersionMember> stored = [.. version.Files.Where(file => isLinked && file.Existing is null)];
        string Origin(VersionMember file) =>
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
        json.WriteObjects("datasets", plan.Versions, version =>
        {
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
        });
        json.WriteStrings("errors", plan.Refusals);
    }
}

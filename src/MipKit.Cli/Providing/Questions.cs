using System.Text.Json.Nodes;
using MipKit.Cli.Terminal;
using MipKit.Drafting;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cli.Providing;

/// <summary>
/// Asks for a draft's blanks. An empty answer leaves one blank, and the end of input leaves the rest.
/// </summary>
internal sealed class Questions(CancellationToken cancellation)
{
    private bool hasEnded;

    public static bool CanBeAsked => !Console.IsInputRedirected && !Console.IsErrorRedirected;

    /// <summary>A registered source's id; null for a new source.</summary>
    public string? AskForSource(IReadOnlyList<Term> sources)
    {
        while (Ask("source_id", "the source's id if it is registered; leave it empty for a new source") is { } id)
        {
            if (sources.FirstOrDefault(source => source.Id.Equals(id, StringComparison.OrdinalIgnoreCase)) is { } known)
            {
                return known.Id;
            }

            List<string> like =
            [
                .. sources
                    .Select(source => source.Id)
                    .Where(each => each.Contains(id, StringComparison.OrdinalIgnoreCase)),
            ];
            string hint =
                like.Count > 0
                    ? $" These hold it: {like.Listed()}."
                    : Spelling.Suggest(id, sources.Select(source => source.Id));
            Messages.Note($"'{id}' is not registered.{hint}");
        }

        return null;
    }

    public void Fill(JsonObject recipe)
    {
        foreach ((JsonObject owner, string key, string question) in Blank.AllIn(recipe))
        {
            if (Ask(key, question) is { } answer)
            {
                owner[key] =
                    key == "members"
                        ? new JsonArray([.. answer.Replace(',', ' ').Words().Select(label => (JsonNode)label)])
                        : answer;
            }
        }
    }

    private string? Ask(string key, string question)
    {
        if (hasEnded)
        {
            return null;
        }

        Messages.Note($"\n{question}");
        Console.Error.Write($"{key}> ");
        string? answer = Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
        hasEnded = answer is null;
        return answer.NullIfBlank()?.Trim();
    }
}

using System.Text.Json.Serialization;
using MipKit.Cli.Workers;
using MipKit.Drafting;
using MipKit.Standards;

namespace MipKit.Cli.Providing;

/// <summary>Drafts a recipe in a worker, since the raw files may be damaged. The result is the recipe's JSON.</summary>
internal sealed partial record InitJob(DraftRequest Request, string Standard, IReadOnlyList<string> Tables)
{
    public static JobKind<InitJob, string> Kind { get; } =
        new("init", InitJson.Default.InitJob, InitJson.Default.String, Work);

    private static string Work(InitJob job, JobContext context)
    {
        Standard standard = StandardCatalog.Named(job.Standard);
        int read = 0;
        void Reading(string path)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            context.Reading(path);
            context.Progress(read++ / (double)job.Request.Inputs.Count);
        }

        return new RecipeDrafter(job.Request, standard, context.Tables(job.Tables).For(standard))
            .Draft(Reading, context.Cancellation)
            .ToJsonString();
    }

    [JsonSerializable(typeof(InitJob))]
    [JsonSerializable(typeof(string))]
    private sealed partial class InitJson : JsonSerializerContext;
}

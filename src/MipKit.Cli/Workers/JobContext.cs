using System.Diagnostics;
using MipKit.Recipes;
using MipKit.Standards;

namespace MipKit.Cli.Workers;

/// <summary>What a job can use inside its worker. It outlasts the job, so tables and recipes are read once.</summary>
internal sealed class JobContext(Action<char, string> send, CancellationToken cancellation)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(100);
    private readonly Dictionary<string, TableLocator> locators = [];
    private Recipe? recipe;
    private long lastProgress;

    public CancellationToken Cancellation { get; } = cancellation;

    public TableLocator Tables(IReadOnlyList<string> folders)
    {
        string key = string.Join('\0', folders);
        return locators.TryGetValue(key, out TableLocator? known) ? known : locators[key] = new(folders);
    }

    /// <summary>The recipe as the command read it, so that no file is made from a mixture of two.</summary>
    public Recipe Recipe(string path, uint checksum, Dictionary<string, string>? overrides = null)
    {
        if (recipe?.Path != path || recipe.Checksum != checksum)
        {
            // The command has already told what is wrong with the recipe's form.
            recipe = RecipeReader.Read(path, new(), overrides);
        }

        return recipe.Checksum == checksum
            ? recipe
            : throw new MipKitException($"{path}: the recipe changed while it was in use. Run the command again.");
    }

    /// <summary>Reports the fraction done, from any thread. A long job that does not is taken to hang.</summary>
    public void Progress(double fraction)
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref lastProgress)) >= ProgressInterval)
        {
            Volatile.Write(ref lastProgress, Stopwatch.GetTimestamp());
            send(WorkerHost.Progress, fraction.ToString("R", CultureInfo.InvariantCulture));
        }
    }

    /// <summary>Names the file about to be read, so that a crash can be laid at its door.</summary>
    public void Reading(string path) => send(WorkerHost.Reading, Uri.EscapeDataString(path));
}

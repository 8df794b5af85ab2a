using MipKit.Archive.Catalogs;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Support;

namespace MipKit.Cli.Archive;

internal static class ArchiveCommands
{
    public static Setting<string> DatabaseOption() => new("--db", "file", "The catalogue's file") { Required = true };

    /// <summary>A warning, if the catalogue still holds files as schema 1 recorded them.</summary>
    public static IEnumerable<string> Incompleteness(Catalog catalog)
    {
        if (catalog.Incomplete is > 0 and int count)
        {
            yield return $"An earlier release catalogued {count.Counted("file")}, without the findings between files "
                + "and without all that ESGF's clients and STAC need. Run 'mipkit catalog' on their folders.";
        }
    }

    /// <summary>Prints the errors, and returns the exit status that they call for.</summary>
    public static int Report(IReadOnlyList<string> errors)
    {
        errors.ToList().ForEach(Messages.Error);
        return errors.Count == 0 ? ExitCode.Done : ExitCode.Errors;
    }
}

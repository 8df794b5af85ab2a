using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>Checks files and trees against their standards, as <c>mipkit check</c> does.</summary>
public static class Checker
{
    /// <summary>
    /// Checks in this process, so a damaged file that crashes or hangs netCDF-C takes the caller with it.
    /// The command guards against that with worker processes.
    /// </summary>
    /// <param name="paths">Files, and folders to search for netCDF files.</param>
    /// <param name="options">By default, every rule but those that read the field's values.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <exception cref="SetupException">A path holds no file, an option is wrong, or tables are unreadable.</exception>
    public static CheckReport Check(
        IEnumerable<string> paths,
        CheckOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        (options ??= new()).Verify();
        FileChecker checker = new(options, new TableLocator(options.Tables))
        {
            Reading = new(Environment.ProcessorCount, _ => { }, cancellation),
        };
        return new([.. FileWalk.Find(paths, options, cancellation).Select(checker.Check)], options);
    }
}

namespace MipKit.Cli;

internal static class ExitCode
{
    /// <summary>Done; there may have been warnings.</summary>
    public const int Done = 0;

    /// <summary>Errors were found, or the input was refused.</summary>
    public const int Errors = 1;

    /// <summary>The usage was wrong, or the command could not run or finish.</summary>
    public const int CouldNotRun = 2;
}

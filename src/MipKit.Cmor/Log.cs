using MipKit.Support;

namespace MipKit.Cmor;

/// <summary>Warnings and errors, on standard error or in the log file.</summary>
/// <param name="path">The log file's full path, or null.</param>
internal sealed class Log(string? path, bool isQuiet, bool stopsOnWarning)
{
    private readonly HashSet<string> told = [];

    /// <summary>What CMOR lets pass and MipKit does not is then refused.</summary>
    public bool IsStrict { get; } = UserData.Variable("MIPKIT_STRICT") is not (null or "0");

    public int Warnings { get; private set; }

    public int Errors { get; private set; }

    /// <exception cref="MipKitException">The program has asked to stop at a warning.</exception>
    public void Warn(string message)
    {
        if (stopsOnWarning)
        {
            throw new MipKitException($"{message} (CMOR_EXIT_ON_WARNING makes this warning an error.)");
        }

        Warnings++;
        if (!isQuiet && told.Add(message))
        {
            Write($"MipKit Warning: {message}\n");
        }
    }

    /// <summary>Tells of something that CMOR accepts, and that MipKit by itself would refuse.</summary>
    /// <exception cref="MipKitException">MIPKIT_STRICT is set.</exception>
    public void Object(string message)
    {
        if (IsStrict)
        {
            throw new MipKitException(message);
        }

        Warn(message);
    }

    /// <param name="isRaised">The caller gets it as an exception, and needs no copy on standard error.</param>
    public void Error(string message, bool isRaised)
    {
        Errors++;
        if (path is not null || !isRaised)
        {
            Write($"MipKit Error: {message}\n");
        }
    }

    private void Write(string text)
    {
        if (path is null || !Libc.TryAppend(path, text))
        {
            Libc.WriteError(text);
        }
    }
}

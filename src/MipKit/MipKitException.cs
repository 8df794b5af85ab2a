namespace MipKit;

/// <summary>Input that MipKit refuses. The message names the file, the place and the remedy.</summary>
public class MipKitException : Exception
{
    internal MipKitException(string message, Exception? cause = null)
        : base(message, cause) { }
}

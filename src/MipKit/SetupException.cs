namespace MipKit;

/// <summary>
/// MipKit cannot run as asked: an option is wrong, or a native library or a folder of tables is absent.
/// </summary>
public sealed class SetupException : MipKitException
{
    internal SetupException(string message, Exception? cause = null)
        : base(message, cause) { }
}

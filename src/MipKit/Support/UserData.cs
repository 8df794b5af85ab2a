namespace MipKit.Support;

/// <summary>The folder that holds a user's installed tables and native libraries.</summary>
internal static class UserData
{
    public static string Folder =>
        Variable("MIPKIT_HOME")
        ?? Path.Combine(Variable("XDG_DATA_HOME") ?? Path.Combine(Home, ".local", "share"), "mipkit");

    private static string Home => Variable("HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}

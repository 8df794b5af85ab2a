namespace MipKit.Tests.Support;

internal static class Mounts
{
    /// <summary>
    /// Runs a bash script whose mounts are its own, and end with it. The test is skipped where that is not allowed.
    /// </summary>
    public static Ran RunWithOwnMounts(this Scratch scratch, string script, params string[] arguments)
    {
        string unshare = Needs.Program("unshare"),
            flags = Environment.IsPrivilegedProcess ? "-m" : "-rm";
        Skip.If(
            scratch.Run(unshare, flags, "mount", "-t", "tmpfs", "none", scratch.Folder).Status != 0,
            "This user cannot make a mount namespace."
        );
        return scratch.Run(unshare, [flags, "bash", "-ec", script, "-", .. arguments]);
    }
}

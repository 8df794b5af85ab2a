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

    /// <summary>Runs a program while a folder, with all that it holds, lies on a disk with so much room left.</summary>
    public static Ran RunWithLittleRoom(this Scratch scratch, string folder, int kibibytes, params string[] command) =>
        scratch.RunWithOwnMounts(
            """
            mv "$1" held && mkdir "$1" && mount -t tmpfs -o size=1g none "$1" && cp -a held/. "$1" && rm -r held
            used=$(df -k --output=used "$1" | tail -1)
            mount -o "remount,size=$((used + $2))k" none "$1"
            "${@:3}" && status=0 || status=$?
            cp -a "$1" left && umount "$1" && rmdir "$1" && mv left "$1"
            exit $status
            """,
            [folder, $"{kibibytes}", .. command]
        );
}

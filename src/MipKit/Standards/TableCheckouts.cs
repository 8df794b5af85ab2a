using MipKit.Support;

namespace MipKit.Standards;

/// <summary>A folder of files to install. Outside a repository, its commit and the day of that are empty.</summary>
internal sealed record Checkout(string Folder, string Commit, string Date);

/// <summary>Brings sources of tables to hand, in folders whose paths begin with <paramref name="stem"/>.</summary>
internal sealed class TableCheckouts(string stem, CancellationToken cancellation)
{
    private int count;

    /// <summary>A repository at a revision; by default its newest.</summary>
    public Checkout At(string source, string? revision)
    {
        string folder = NewFolder();
        return Described(folder, Fetch(source, revision, new(folder, cancellation)));
    }

    /// <summary>
    /// A source that the user named: at their revision, else the pinned one if it has that, else as it is.
    /// </summary>
    /// <param name="holdsFiles">Tells whether a folder has what is wanted, which a bare repository has not.</param>
    public Checkout Of(string source, string? revision, string? pinned, Func<string, bool> holdsFiles)
    {
        if (revision is not null)
        {
            return At(source, revision);
        }

        string folder = NewFolder();
        Git git = new(folder, cancellation);
        if (
            pinned is not null
            && FetchOne(source, pinned, git).Status == 0
            && CheckOut("FETCH_HEAD", git) is { } commit
        )
        {
            return Described(folder, commit);
        }

        Git own = new(source, cancellation);
        if (!Directory.Exists(source) || !(holdsFiles(source) || own.Output("rev-parse", "--git-dir") is null))
        {
            return At(source, null);
        }

        return Path.Exists(Path.Combine(source, ".git")) && own.Output("rev-parse", "HEAD") is { } head
            ? Described(source, head)
            : new(source, "", "");
    }

    private string NewFolder() => Directory.CreateDirectory($"{stem}.git{count++}").FullName;

    private Checkout Described(string folder, string commit) =>
        new(folder, commit, new Git(folder, cancellation).Output("log", "-1", "--date=short", "--format=%cd") ?? "");

    private static string Address(string source) => Directory.Exists(source) ? Path.GetFullPath(source) : source;

    private static (int? Status, string Text) FetchOne(string source, string revision, Git git)
    {
        git.Run("init", "--quiet");
        return git.Run("fetch", "--quiet", "--depth=1", "--", Address(source), revision);
    }

    // Tables are known by their MD5, so their line ends must stay.
    private static string? CheckOut(string revision, Git git) =>
        git.Run("-c", "core.autocrlf=false", "checkout", "--quiet", revision, "--").Status == 0
            ? git.Output("rev-parse", "HEAD")
            : null;

    private static string Fetch(string source, string? revision, Git git)
    {
        string wanted = "FETCH_HEAD";
        if (revision?.StartsWith('-') == true)
        {
            throw new SetupException($"'{revision}' is not a revision. Give a commit, a tag or a branch.");
        }

        (int? status, string text) = FetchOne(source, revision ?? "HEAD", git);
        if (status != 0 && revision is not null && revision.All(char.IsAsciiHexDigit))
        {
            // A shortened commit id can only be found in the whole history.
            const string Branches = "+refs/heads/*:refs/remotes/origin/*";
            (status, text) = git.Run("fetch", "--quiet", "--tags", "--", Address(source), Branches);
            wanted = revision;
        }

        if (status != 0)
        {
            throw new SetupException(
                status is null
                    ? "git is not installed. Install it, or download the tables and give their folder with --source."
                    : $"{source}: cannot be fetched ({text.Split('\n')[0]}). Check the address and the revision. "
                        + "If there is no network here, copy the repository over and give its folder with --source. "
                        + "Nothing was changed."
            );
        }

        return CheckOut(wanted, git)
            ?? throw new SetupException($"{source}: it has no revision '{revision}'. Nothing was changed.");
    }
}

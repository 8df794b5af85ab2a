using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Tests.Archive;

/// <summary>The listing of folders, and the three walks that rest on it.</summary>
public sealed class FolderTests : IDisposable
{
    private readonly Scratch here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void A_listing_is_ordered_by_code_tells_links_and_leaves_out_what_is_hidden()
    {
        Make("b.nc", "Z.txt", ".hidden.nc", ".git/a.nc", "a/c.nc");
        Directory.CreateSymbolicLink(here["to-folder"], "a");
        File.CreateSymbolicLink(here["to-file"], "b.nc");
        File.CreateSymbolicLink(here["to-nothing"], "absent");

        FolderListing listing = FolderListings.List(here.Folder);

        Assert.Null(listing.Failure);
        Assert.Equal(
            [
                new("Z.txt", IsFolder: false, IsLink: false),
                new("a", IsFolder: true, IsLink: false),
                new("b.nc", IsFolder: false, IsLink: false),
                new("to-file", IsFolder: false, IsLink: true),
                new("to-folder", IsFolder: true, IsLink: true),
                new("to-nothing", IsFolder: false, IsLink: true),
            ],
            listing.Entries
        );
    }

    [Fact]
    public void A_folder_that_cannot_be_listed_says_why()
    {
        FolderListing listing = new FolderListings(default).Take(here["absent"]);
        Assert.Empty(listing.Entries);
        Assert.IsType<DirectoryNotFoundException>(listing.Failure);
    }

    [Fact]
    public void Real_folders_are_listed_ahead_and_each_such_listing_serves_once()
    {
        Make("a/b/old.nc");
        Directory.CreateSymbolicLink(here["a/loop"], "..");
        FolderListings listings = new(default);
        listings.Take(here.Folder);
        Make("a/b/new.nc");

        Assert.Equal(["old.nc"], listings.Take(here["a/b"]).Entries.Select(entry => entry.Name));
        Assert.Equal(["new.nc", "old.nc"], listings.Take(here["a/b"]).Entries.Select(entry => entry.Name));
        Assert.Equal(["a"], listings.Take(here["a/loop"]).Entries.Select(entry => entry.Name));
    }

    [Fact]
    public void Only_checking_takes_up_files_with_an_ending_that_no_standard_allows()
    {
        Make("a.nc", "b.nc4", "c.NC", "d.txt", "deeper/e.nc");

        Assert.Equal(
            ["a.nc", "b.nc4", "c.NC", "deeper/e.nc"],
            FileWalk.Find([here.Folder], new(), default).Select(file => file.Relative)
        );
        Assert.Equal(
            [here["a.nc"], here["deeper/e.nc"]],
            new TreeWalk([here.Folder], NetCdfName.Extension, default).Files.Select(file => file.Path)
        );
        Assert.Equal([here["a.nc"]], InputPaths.Expand([here.Folder], new Report()));
    }

    [Fact]
    public void A_files_length_is_that_of_the_end_of_its_links()
    {
        here.Write("deep/store/real.nc", "12345");
        Directory.CreateDirectory(here["deep/version"]);
        File.CreateSymbolicLink(here["deep/version/link.nc"], "../store/real.nc");
        Directory.CreateSymbolicLink(here["shortcut"], "deep/version");
        File.CreateSymbolicLink(here["dangling.nc"], "absent.nc");

        Assert.Equal(5, RealPath.FileAt(here["shortcut/link.nc"]).Length);
        Assert.False(RealPath.FileAt(here["dangling.nc"]).Exists);
    }

    private void Make(params string[] names) => Array.ForEach(names, name => here.Write(name, ""));
}

using MipKit.NetCdf;
using MipKit.NetCdf.Packing;

namespace MipKit.Checking.Rules;

internal sealed class IndexesComeFirst()
    : PackingRule(
        "FIL010",
        "The chunk indexes come before the data",
        "The file is netCDF-4, and the index of every variable's chunks lies before the first chunk, so that one "
            + "request fetches them all. The indexes are version 1 B-trees, the only kind that ESGF's "
            + "check_cmip7_packing reads."
    )
{
    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Header.Format is not (NcFormat.NetCdf4 or NcFormat.NetCdf4Classic))
        {
            return [Unpacked("The format is netCDF-3, but should be netCDF-4.")];
        }

        if (file.Identity.Dataset is not IOpenFile { Path: var path })
        {
            return [];
        }

        if (ChunkAddresses.Read(path) is not { } found)
        {
            return
            [
                Skip("The file's HDF5 structure is of a kind that MipKit does not read.", "Run check_cmip7_packing."),
            ];
        }

        if (found.HasNewerIndex)
        {
            return [Unpacked("A chunk index is of a kind that came with HDF5 1.10, and not a version 1 B-tree.")];
        }

        string places = $"at byte {found.LastIndex}, after the first chunk at byte {found.FirstChunk}";
        return found.IndexesComeFirst ? [] : [Unpacked($"Part of a chunk index lies {places}.")];
    }
}

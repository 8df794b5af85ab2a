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

        if (ChunkAddresses.Read(path) is { } found)
        {
            string places = $"at byte {found.LastIndex}, after the first chunk at byte {found.FirstChunk}";
            return found.IndexesComeFirst ? [] : [Unpacked($"Part of a chunk index lies {places}.")];
        }

        return file.Header.Variables.Find(variable => HasNewerIndex(path, variable)) is { } newer
            ? [Unpacked($"The chunks of '{newer.Name}' have an index of HDF5 1.10, not a version 1 B-tree.")]
            : [Skip("The file's HDF5 structure is of a kind that MipKit does not read.", "Run check_cmip7_packing.")];
    }

    private static bool HasNewerIndex(string path, NcVariable variable)
    {
        using Hdf5Dataset? stored =
            variable.Storage.Chunks is null ? null : Hdf5Dataset.TryOpen(path, variable, writable: false);
        return stored?.HasNewerIndex == true;
    }
}

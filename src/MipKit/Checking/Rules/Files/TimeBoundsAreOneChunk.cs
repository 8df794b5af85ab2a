using MipKit.NetCdf.Packing;

namespace MipKit.Checking.Rules;

internal sealed class TimeBoundsAreOneChunk()
    : PackingRule(
        "FIL012",
        "The time bounds are stored in one piece",
        "The bounds of time are contiguous or have one chunk. So are climatology bounds, "
            + "though check_cmip7_packing does not look at those."
    )
{
    public override IEnumerable<Finding> Check(CheckedFile file) => InOneChunk(PackedStorage.TimeBounds(file.Header));
}

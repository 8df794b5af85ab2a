using MipKit.NetCdf.Packing;

namespace MipKit.Checking.Rules;

internal sealed class TimeIsOneChunk()
    : PackingRule(
        "FIL011",
        "Time is stored in one piece",
        "The time coordinate is contiguous or has one chunk. Every reader needs all of it."
    )
{
    public override IEnumerable<Finding> Check(CheckedFile file) =>
        InOneChunk(file.Header.Variable(PackedStorage.Time));
}

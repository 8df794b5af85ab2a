using MipKit.NetCdf;

namespace MipKit.Checking.Rules;

internal sealed class ChunksAreLarge()
    : PackingRule(
        "FIL013",
        "The field's chunks hold about 4 MiB or more",
        "The field is contiguous, or has one chunk, or one more step would take an uncompressed chunk to 4 MiB. "
            + "CORDEX also takes a smaller chunk of six monthly or hourly steps, four 6-hourly ones, "
            + "or one daily or 3-hourly one."
    )
{
    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (
            file.Identity.Variable is not { Storage.Chunks: { } chunk } field
            || file.Standard.Encoding.Packing!.Allows(field, file.Identity.Frequency)
        )
        {
            return [];
        }

        long bytes = Boxes.Length([.. chunk]) * field.Type.Size();
        return
        [
            Unpacked($"The chunks of '{field.Name}', of {string.Join(" x ", chunk)} values, hold only {bytes} bytes."),
        ];
    }
}

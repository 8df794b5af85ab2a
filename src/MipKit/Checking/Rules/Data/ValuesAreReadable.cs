using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class ValuesAreReadable()
    : DataRule(
        "DAT001",
        "Every chunk of the field decompresses",
        "A file can have a sound header and damaged data. Each chunk is inflated, and its checksums are verified.",
        "Copy or make the file again."
    )
{
    protected override string CommonClause => "the netCDF format";

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name) =>
        scan.Damage is [var first, ..]
            ? Breach(name, $"Some values cannot be read: {first}{AndMore(scan.Damage.Count, "blocks")}")
            : null;
}

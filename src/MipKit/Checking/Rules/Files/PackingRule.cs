using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

/// <summary>
/// One of the four requirements of CMIP7's layout, which lets a reader take parts of a remote file quickly.
/// </summary>
internal abstract class PackingRule(string code, string title, string explanation)
    : FileRule(code, title, explanation, "Run 'mipkit fix', which repacks the file and changes no value.")
{
    public override RuleScope Scope => RuleScope.Disk;

    public override bool AppliesTo(Standard standard) => standard.Encoding.Packing is not null;

    protected Finding Unpacked(string message) => Breach(null, message, new(MendKind.Repack, ""));

    protected IEnumerable<Finding> InOneChunk(NcVariable? variable) =>
        variable is not null && PackedStorage.ChunkCount(variable) is > 1 and long chunks
            ? [Unpacked($"'{variable.Name}' is stored in {chunks} chunks, but should be in one.")]
            : [];
}

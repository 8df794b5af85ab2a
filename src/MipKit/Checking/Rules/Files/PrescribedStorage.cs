using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class PrescribedStorage()
    : FileRule(
        "FIL004",
        "The file is stored as prescribed",
        "C3S and CORDEX files are netCDF-4 of the classic model and hold one data variable. C3S recommends deflate "
            + "level 6, shuffle, Fletcher-32 and a size of at most 4 GB, and CORDEX deflate level 1 and shuffle, so "
            + "those are warnings.",
        "Write the file again; 'mipkit rewrite' stores it so."
    )
{
    private const long MostBytes = 4L << 30;

    public override RuleScope Scope => RuleScope.Disk;

    public override bool AppliesTo(Standard standard) => standard.Checks.PrescribesStorage;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Header.Format != NcFormat.NetCdf4Classic)
        {
            yield return Breach(
                null,
                "The format is "
                    + $"{(file.Header.Format == NcFormat.NetCdf4 ? "netCDF-4 of the enhanced model" : "netCDF-3")}, "
                    + "but must be netCDF-4 of the classic model."
            );
        }
        else if (
            file.Identity.Variable is { Dimensions.Count: > 0 } field
            && Lacking(field.Storage, file.Standard.Encoding) is [_, ..] lacking
        )
        {
            yield return Doubt(null, $"'{field.Name}' is stored without {lacking.Listed()}.");
        }

        List<NcVariable> fields =
        [
            .. FieldReader
                .DataVariables(file.Header)
                .Where(variable =>
                    variable.Attributes.Has("coordinates")
                    || variable.Dimensions.Count > 2
                    || variable == file.Identity.Variable
                ),
        ];
        if (fields.Count > 1)
        {
            yield return Breach(
                null,
                $"The file holds several data variables: {fields.Select(variable => variable.Name).Listed()}."
            ) with
            {
                Remedy = "Write each to a file of its own.",
            };
        }

        if (file.Bytes > MostBytes && !file.Standard.Checks.AnyFileSize)
        {
            yield return Doubt(null, "The file is larger than 4 GB.");
        }
    }

    private static string[] Lacking(NcStorage storage, EncodingSpec wanted)
    {
        string?[] lacking =
        [
            storage.DeflateLevel == wanted.DeflateLevel ? null : $"deflate level {wanted.DeflateLevel}",
            storage.Shuffle ? null : "shuffle",
            storage.Fletcher32 || !wanted.Fletcher32 ? null : "Fletcher-32",
        ];
        return [.. lacking.OfType<string>()];
    }
}

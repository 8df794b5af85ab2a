using MipKit.NetCdf;

namespace MipKit.Checking.Rules;

internal sealed class FileIsReadable()
    : OpeningRule(
        "FIL001",
        "The file is a whole netCDF file",
        "Finds files that are empty, truncated, damaged, unreadable or of another format. "
            + "netCDF-C reads a truncated netCDF-3 file as zeros, so its size is compared with its header.",
        "Copy or make the file again."
    )
{
    protected override string CommonClause => "the netCDF format";

    public Finding Explain(string path, NetCdfException error) =>
        Directory.Exists(path)
            ? Stop("the folder cannot be listed, so no file in it was checked.") with
            {
                Remedy = "Ask its owner for read access.",
            }
            : Stop(
                error.Fault == FileFault.Unreadable && error.Reason.StartsWith("cannot", StringComparison.Ordinal)
                    ? "the file " + error.Reason
                    : error.Reason.Replace("netCDF cannot", "the netCDF library cannot")
            );
}

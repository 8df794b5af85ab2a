using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Records that a field's values were rounded to fewer bits.</summary>
internal static class Quantization
{
    private const string Container = "quantization_info";
    private const int CfWithQuantization = 12;

    /// <summary>As netCDF-C does, and as CF section 8.4 prescribes if the file claims a CF that has it.</summary>
    public static void Record(MemoryDataset dataset, NcVariable field, int bits, Report report)
    {
        field.Attributes.Add("_QuantizeBitRoundNumberOfSignificantBits", NcType.Int, bits);
        report.Changed($"rounded the values to {bits} significant bits (BitRound)");
        if (CfVersion.Minor(dataset.Header.Attributes.Text("Conventions")) < CfWithQuantization)
        {
            return;
        }

        field.Attributes.Add("quantization", Container);
        field.Attributes.Add("quantization_nsb", NcType.Int, bits);
        NcAttributes method = new()
        {
            { "algorithm", "bitround" },
            { "implementation", $"MipKit version {Product.Version}" },
        };
        dataset.AddText(Container, [], method, [""]);
    }
}

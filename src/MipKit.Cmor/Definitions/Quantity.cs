using MipKit.NetCdf;

namespace MipKit.Cmor.Definitions;

/// <summary>A variable or a formula term. CMOR numbers both together, and writes both by one function.</summary>
internal abstract class Quantity(string? units, Dimensions dimensions)
{
    public string? Units => units;

    public Dimensions Dimensions => dimensions;

    /// <summary>Those that the program adds.</summary>
    public NcAttributes Attributes { get; } = [];
}

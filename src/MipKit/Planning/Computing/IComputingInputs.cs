using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Planning.Computing;

/// <summary>The files on which a computation draws.</summary>
internal interface IComputingInputs
{
    /// <summary>The variable of each input in turn, and the entry as it applies to those inputs.</summary>
    (PlanContext Context, IReadOnlyList<Field> Fields) Read(PlanContext context);

    /// <summary>Why the first input has no such variable, as sentences; null if it has.</summary>
    string? Absence(PlanContext context);

    /// <summary>A file of grids or weights. It stays open until the planning ends.</summary>
    IDataset DatasetAt(string path);
}

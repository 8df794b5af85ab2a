using MipKit.NetCdf;
using MipKit.Inputs;
using MipKit.Planning;

namespace MipKit.Output;

/// <summary>Where a job's files go, and what stamps them.</summary>
/// <param name="Folder">The root of the tree.</param>
/// <param name="Version">The dataset version, as vYYYYMMDD.</param>
/// <param name="Now">The time of the run.</param>
internal sealed record Destination(string Folder, string Version, DateTimeOffset Now);

/// <summary>One output file, decided in full but not yet written.</summary>
/// <param name="Dataset">Its header and coordinates.</param>
/// <param name="Transfers">The variables to stream, with the field first.</param>
/// <param name="Digest">Stands for the plan and its inputs. It is recorded in the file, so that a rerun knows what is up to date.</param>
internal sealed record PlannedFile(MemoryDataset Dataset, IReadOnlyList<Transfer> Transfers, string Digest)
{
    public string Path => Dataset.Path;

    public Transfer Field => Transfers[0];
}

/// <summary>All the files that one variable of a recipe gives.</summary>
internal sealed record VariablePlan(PlanContext Context, IReadOnlyList<IInput> Inputs, IReadOnlyList<PlannedFile> Files)
{
    /// <summary>Some of the input's levels are left out.</summary>
    public bool DropsLevels { get; init; }
}

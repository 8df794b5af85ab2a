using MipKit.NetCdf;

namespace MipKit.Fields;

/// <summary>Where a field is stored. It is opened to plan and again to stream, so few are open at once.</summary>
internal interface IFieldSource
{
    string Path { get; }

    /// <summary>Changes when the content does.</summary>
    string Stamp { get; }

    OpenSource Open();

    /// <summary>
    /// Tells it from another source of the same <see cref="Stamp"/>, though it differs for a copy too. Null where that
    /// cannot be told.
    /// </summary>
    string? Identity => "";

    /// <exception cref="MipKitException">The content is no longer that of the <see cref="Stamp"/>.</exception>
    void VerifyUnchanged() { }
}

/// <summary>A header with its coordinates, and the way to a variable's bulk data.</summary>
internal sealed record OpenSource(IDataset Dataset, Func<NcVariable, ISlabReader> Reader, IDisposable? Owned = null)
    : IDisposable
{
    /// <summary>Only then does the order of the reads matter.</summary>
    public bool IsOnDisk { get; init; } = Dataset is IOpenFile;

    public void Dispose() => Owned?.Dispose();
}

/// <summary>A file that its owner keeps open, or a dataset in memory whose fields are of type double.</summary>
internal sealed class DatasetSource(IDataset dataset, string stamp) : IFieldSource
{
    public string Path => dataset.Path;

    public string Stamp { get; } = stamp;

    public OpenSource Open() =>
        new(dataset, variable =>
            dataset is IOpenFile file
                ? file.OpenSlabs(variable)
                : new ArrayReader(dataset.ReadNumbers(variable), variable.Shape)
        );
}

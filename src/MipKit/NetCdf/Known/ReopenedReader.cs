namespace MipKit.NetCdf.Known;

/// <summary>Opens a file again, to read one variable in the ordinary way.</summary>
internal sealed class ReopenedReader : ISlabReader
{
    private readonly IOpenFile file;
    private readonly ISlabReader reader;

    public ReopenedReader(string path, string variable)
    {
        file = IOpenFile.OpenQuickly(path);
        try
        {
            reader = file.OpenSlabs(VariableOf(file, variable));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static NcVariable VariableOf(IDataset file, string name) =>
        file.Header.Variable(name)
        ?? throw new MipKitException($"{file.Path}: '{name}' is no longer in the file. Run the command again.");

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) =>
        reader.Read(start, count, values);

    public void Dispose()
    {
        reader.Dispose();
        file.Dispose();
    }
}

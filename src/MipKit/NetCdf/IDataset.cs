namespace MipKit.NetCdf;

/// <summary>A header with its small variables' values: a file, or the plan of one.</summary>
internal interface IDataset
{
    string Path { get; }

    NcHeader Header { get; }

    /// <summary>All of a numeric variable as stored, without unpacking. The caller must not change the array.</summary>
    double[] ReadNumbers(NcVariable variable);

    /// <summary>All of a text variable, a string for each row, without trailing blanks and NULs.</summary>
    string[] ReadText(NcVariable variable);
}

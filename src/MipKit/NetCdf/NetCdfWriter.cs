using System.Text;

namespace MipKit.NetCdf;

/// <summary>Creates or edits a netCDF file. Nothing is certain to be stored until <see cref="Complete"/>.</summary>
internal sealed unsafe partial class NetCdfWriter : IDisposable
{
    private readonly NcHandle file;
    private bool defining;

    private NetCdfWriter(NcHandle file, bool defining) => (this.file, this.defining) = (file, defining);

    /// <summary>Writes a dataset's header and its values, but for the variables that the caller will fill.</summary>
    public static void Write(MemoryDataset dataset, string path, IReadOnlyCollection<NcVariable>? deferred = null)
    {
        using NetCdfWriter writer = Create(path, dataset.Header.Format);
        dataset.Header.Dimensions.ForEach(writer.Define);
        dataset.Header.Variables.ForEach(writer.Define);
        foreach (NcAttribute attribute in dataset.Header.Attributes)
        {
            writer.SetAttribute(null, attribute);
        }

        foreach (NcVariable variable in dataset.Header.Variables.Where(dataset.HasValues).Except(deferred ?? []))
        {
            writer.PutFrom(dataset, variable);
        }

        writer.Complete();
    }

    public static NetCdfWriter Create(string path, NcFormat format) =>
        new(NcHandle.Create(path, format), defining: true);

    public static NetCdfWriter Edit(string path) => new(NcHandle.Open(path, writable: true), defining: false);

    public void Define(NcDimension dimension)
    {
        using Lock.Scope gate = Enter(define: true);
        file.Check(
            Nc.nc_def_dim(file.Id, dimension.Name, dimension.IsUnlimited ? 0 : (nuint)dimension.Length, out _),
            $"define the dimension '{dimension.Name}'"
        );
    }

    public void Define(NcVariable variable)
    {
        using Lock.Scope gate = Enter(define: true);
        string action = $"define {variable}";
        int* dimensionIds = stackalloc int[variable.Dimensions.Count + 1];
        for (int axis = 0; axis < variable.Dimensions.Count; axis++)
        {
            file.Check(Nc.nc_inq_dimid(file.Id, variable.Dimensions[axis].Name, out dimensionIds[axis]), action);
        }

        file.Check(
            Nc.nc_def_var(
                file.Id,
                variable.Name,
                (int)variable.Type,
                variable.Dimensions.Count,
                dimensionIds,
                out int id
            ),
            action
        );
        if (variable.Storage is { Chunks: { Count: > 0 } chunks } storage)
        {
            fixed (nuint* sizes = NetCdfFile.Sizes([.. chunks]))
            {
                file.Check(Nc.nc_def_var_chunking(file.Id, id, Nc.Chunked, sizes), action);
            }

            bool deflate = storage.DeflateLevel > 0;
            file.Check(
                deflate || storage.Shuffle
                    ? Nc.nc_def_var_deflate(file.Id, id, storage.Shuffle ? 1 : 0, deflate ? 1 : 0, storage.DeflateLevel)
                    : 0,
                action
            );
            file.Check(storage.Fletcher32 ? Nc.nc_def_var_fletcher32(file.Id, id, 1) : 0, action);
        }

        foreach (NcAttribute attribute in variable.Attributes)
        {
            SetAttribute(variable.Name, attribute);
        }
    }

    /// <summary>Sets an attribute of a variable, or of the file when <paramref name="variable"/> is null.</summary>
    public void SetAttribute(string? variable, NcAttribute attribute)
    {
        using Lock.Scope gate = Enter(define: true);
        byte[] text = Encoding.UTF8.GetBytes(attribute.Text + "\0");
        fixed (byte* letters = text)
        fixed (double* numbers = attribute.Numbers.ToArray())
        {
            int status = attribute.Text is null
                ? Nc.nc_put_att_double(
                    file.Id,
                    Id(variable),
                    attribute.Name,
                    (int)attribute.Type,
                    (nuint)attribute.Numbers.Count,
                    numbers
                )
                : Nc.nc_put_att_text(file.Id, Id(variable), attribute.Name, (nuint)(text.Length - 1), letters);
            file.Check(status, $"write the attribute '{variable}:{attribute.Name}'");
        }
    }

    public void CopyAttribute(NetCdfFile source, string? variable, string name)
    {
        using Lock.Scope gate = Enter(define: true);
        (int group, int id) = source.IdOf(variable);
        file.Check(Nc.nc_copy_att(group, id, name, file.Id, Id(variable)), $"copy the attribute '{variable}:{name}'");
    }

    /// <summary>Copies a small variable's values, of any type, to the variable of its name.</summary>
    public void CopyValues(NetCdfFile source, NcVariable variable)
    {
        bool isStrings = variable.Type == NcType.String;
        byte[] values = new byte[variable.Length * (isStrings ? sizeof(nint) : variable.Type.Size())];
        source.Read(variable, new long[variable.Dimensions.Count], variable.Shape, values);
        using Lock.Scope gate = Enter(define: false);
        fixed (
            nuint* start = new nuint[variable.Dimensions.Count + 1],
                count = NetCdfFile.Sizes(variable.Shape)
        )
        fixed (byte* first = values)
        {
            int status = values.Length == 0 ? 0 : Nc.nc_put_vara(file.Id, Id(variable.Name), start, count, first);
            _ = isStrings ? Nc.nc_free_string((nuint)variable.Length, (byte**)first) : 0;
            file.Check(status, $"write '{variable.Name}'");
        }
    }

    public void RemoveAttribute(string? variable, string name)
    {
        using Lock.Scope gate = Enter(define: true);
        file.Check(Nc.nc_del_att(file.Id, Id(variable), name), $"remove the attribute '{variable}:{name}'");
    }

    public void PutFrom(IDataset dataset, NcVariable variable)
    {
        if (variable.Type == NcType.Char)
        {
            Put(variable, dataset.ReadText(variable));
        }
        else
        {
            Put(variable, dataset.ReadNumbers(variable));
        }
    }

    public void Put(NcVariable variable, ReadOnlySpan<double> numbers) =>
        Put(variable, new long[variable.Dimensions.Count], variable.Shape, numbers);

    public void Put(NcVariable variable, long[] from, long[] lengths, ReadOnlySpan<double> numbers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(numbers.Length, Boxes.Length(lengths), nameof(numbers));
        using Lock.Scope gate = Enter(define: false);
        fixed (
            nuint* start = NetCdfFile.Sizes(from),
                count = NetCdfFile.Sizes(lengths)
        )
        fixed (double* first = numbers)
        {
            file.Check(
                numbers.IsEmpty ? 0 : Nc.nc_put_vara_double(file.Id, Id(variable.Name), start, count, first),
                $"write '{variable.Name}'"
            );
        }
    }

    public void Put(NcVariable variable, IReadOnlyList<string> rows)
    {
        byte[] letters = new byte[variable.Length];
        int width = variable.Dimensions is [.., var last] ? (int)last.Length : 1;
        for (int row = 0; row < rows.Count; row++)
        {
            Encoding.UTF8.GetBytes(rows[row], letters.AsSpan(row * width, width));
        }

        using Lock.Scope gate = Enter(define: false);
        fixed (
            nuint* start = new nuint[variable.Dimensions.Count + 1],
                count = NetCdfFile.Sizes(variable.Shape)
        )
        fixed (byte* first = letters)
        {
            file.Check(
                Nc.nc_put_vara_text(file.Id, Id(variable.Name), start, count, first),
                $"write '{variable.Name}'"
            );
        }
    }

    public void Complete() => file.Complete();

    public void Dispose() => file.Dispose();

    private Lock.Scope Enter(bool define)
    {
        using (NativeGate.Enter())
        {
            file.Check(
                define == defining ? 0
                    : define ? Nc.nc_redef(file.Id)
                    : Nc.nc_enddef(file.Id),
                "write the header"
            );
            defining = define;
        }

        return NativeGate.Enter();
    }

    private int Id(string? variable)
    {
        int id = Nc.Global;
        file.Check(variable is null ? 0 : Nc.nc_inq_varid(file.Id, variable, out id), $"find '{variable}'");
        return id;
    }
}

using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>Reads an open file's header, groups included.</summary>
internal sealed unsafe class HeaderReader(NcHandle file, string path)
{
    private const int MostAttributeValues = 1 << 24,
        MostRank = 1024,
        DeepestGroup = 32;
    private const string Action = "read the header";
    private readonly Dictionary<int, NcDimension> dimensionsById = [];

    public NcHeader Header { get; } = new();

    public Dictionary<NcVariable, (int Group, int Id)> Ids { get; } = [];

    public void Read()
    {
        using Lock.Scope gate = NativeGate.Enter();
        file.Check(Nc.nc_inq_format(file.Id, out int format), Action);
        Header.Format = (NcFormat)format;
        file.Check(Nc.nc_inq_natts(file.Id, out int count), Action);
        ReadAttributes(file.Id, Nc.Global, count, Header.Attributes);
        ReadGroup(file.Id, "", 0);
    }

    public static string Decode(byte* text) =>
        TextFile.DecodeNarrow(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text));

    private void ReadGroup(int group, string prefix, int depth)
    {
        ReadDimensions(group);
        file.Check(Nc.nc_inq_nvars(group, out int variables), Action);
        for (int id = 0; id < variables; id++)
        {
            ReadVariable(group, id, prefix);
        }

        if (Header.Format != NcFormat.NetCdf4)
        {
            return;
        }

        byte* name = stackalloc byte[Nc.MaxName + 1];
        foreach (int child in IdList(ids => (Nc.nc_inq_grps(group, out int count, (int*)ids), count)))
        {
            if (depth == DeepestGroup)
            {
                throw new NetCdfException(
                    path,
                    FileFault.TooLarge,
                    $"its groups are nested deeper than the limit of {DeepestGroup}."
                );
            }

            file.Check(Nc.nc_inq_grpname(child, name), Action);
            ReadGroup(child, $"{prefix}{Decode(name)}/", depth + 1);
        }
    }

    private void ReadDimensions(int group)
    {
        byte* name = stackalloc byte[Nc.MaxName + 1];
        int[] unlimited = IdList(ids => (Nc.nc_inq_unlimdims(group, out int count, (int*)ids), count));
        foreach (int id in IdList(ids => (Nc.nc_inq_dimids(group, out int count, (int*)ids, 0), count)))
        {
            file.Check(Nc.nc_inq_dim(group, id, name, out nuint length), Action);
            Header.Dimensions.Add(
                dimensionsById[id] = new(Decode(name), long.CreateSaturating(length), unlimited.Contains(id))
            );
        }
    }

    // netCDF's list queries are asked twice: for the count, then for the ids.
    private int[] IdList(Func<nint, (int Status, int Count)> query)
    {
        (int status, int count) = query(0);
        file.Check(status, Action);
        int[] ids = new int[count];
        fixed (int* first = ids)
        {
            file.Check(count == 0 ? 0 : query((nint)first).Status, Action);
        }

        return ids;
    }

    private void ReadVariable(int group, int id, string prefix)
    {
        byte* name = stackalloc byte[Nc.MaxName + 1];
        int* dimensionIds = stackalloc int[MostRank];

        // netCDF-C does not hold a netCDF-3 file to NC_MAX_VAR_DIMS, and would write past the list's end.
        file.Check(Nc.nc_inq_varndims(group, id, out int rank), Action);
        if (rank > MostRank)
        {
            throw new NetCdfException(
                path,
                FileFault.TooLarge,
                $"a variable has {rank} dimensions; the limit is {MostRank}."
            );
        }

        file.Check(Nc.nc_inq_var(group, id, name, out int type, out _, dimensionIds, out int attributeCount), Action);
        var dimensions = new NcDimension[rank];
        for (int axis = 0; axis < rank; axis++)
        {
            dimensions[axis] = dimensionsById.GetValueOrDefault(dimensionIds[axis])
                ?? throw new NetCdfException(
                    path,
                    FileFault.Damaged,
                    $"'{Decode(name)}' uses a dimension that its group cannot see. Make the file again."
                );
        }

        NcVariable variable = new(prefix + Decode(name), TypeOf(type), dimensions, []);
        ReadAttributes(group, id, attributeCount, variable.Attributes);
        if (rank > 0 && Header.Format is NcFormat.NetCdf4 or NcFormat.NetCdf4Classic)
        {
            variable.Storage = ReadStorage(group, id, rank);
        }

        Header.Variables.Add(variable);
        Ids[variable] = (group, id);
    }

    private NcStorage ReadStorage(int group, int id, int rank)
    {
        nuint* chunks = stackalloc nuint[rank];
        file.Check(Nc.nc_inq_var_chunking(group, id, out int storage, chunks), Action);
        if (storage != Nc.Chunked)
        {
            return NcStorage.Contiguous;
        }

        file.Check(Nc.nc_inq_var_deflate(group, id, out int shuffle, out int deflate, out int level), Action);
        file.Check(Nc.nc_inq_var_fletcher32(group, id, out int fletcher32), Action);
        return new(
            [.. new Span<nuint>(chunks, rank).ToArray().Select(long.CreateSaturating)],
            deflate != 0 ? level : 0,
            shuffle != 0,
            fletcher32 != 0
        )
        {
            HasOtherFilter =
                Nc.nc_inq_var_filter(group, id, out uint filter, null, null) == 0
                && filter > (uint)ChunkFilter.Fletcher32,
        };
    }

    private void ReadAttributes(int group, int id, int count, NcAttributes attributes)
    {
        byte* name = stackalloc byte[Nc.MaxName + 1];
        for (int index = 0; index < count; index++)
        {
            file.Check(Nc.nc_inq_attname(group, id, index, name), Action);
            file.Check(Nc.nc_inq_att(group, id, name, out int type, out nuint length), Action);
            attributes.Add(
                length <= MostAttributeValues
                    ? ReadAttribute(group, id, name, TypeOf(type), (int)length)
                    : throw new NetCdfException(
                        path,
                        FileFault.TooLarge,
                        $"the attribute '{Decode(name)}' has {length} values; the limit is {MostAttributeValues}."
                    )
            );
        }
    }

    private NcAttribute ReadAttribute(int group, int id, byte* name, NcType type, int length)
    {
        if (type == NcType.Char)
        {
            byte[] text = new byte[length + 1];
            fixed (byte* first = text)
            {
                file.Check(Nc.nc_get_att_text(group, id, name, first), Action);
                return new(Decode(name), type, Decode(first), []);
            }
        }

        if (type == NcType.String)
        {
            string[] strings = ReadStrings(length, pointers =>
                file.Check(Nc.nc_get_att_string(group, id, name, (byte**)pointers), Action)
            );
            return new(Decode(name), type, string.Join(' ', strings), []);
        }

        double[] numbers = new double[type == NcType.Other ? 0 : length];
        fixed (double* first = numbers)
        {
            file.Check(numbers.Length == 0 ? 0 : Nc.nc_get_att_double(group, id, name, first), Action);
        }

        return new(Decode(name), type, null, numbers);
    }

    /// <summary>Has netCDF fill an array of C strings, copies them, and frees them.</summary>
    public static string[] ReadStrings(int count, Action<nint> fill)
    {
        nint[] pointers = new nint[count + 1];
        fixed (nint* first = pointers)
        {
            fill((nint)first);
            string[] strings = [.. pointers.Take(count).Select(pointer => Decode((byte*)pointer))];
            _ = Nc.nc_free_string((nuint)count, (byte**)first);
            return strings;
        }
    }

    private static NcType TypeOf(int type) => type is >= 1 and <= 12 ? (NcType)type : NcType.Other;
}

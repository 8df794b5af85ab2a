using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>Forms of storage that only netCDF-C writes.</summary>
/// <param name="ZstandardLevel">Null for no Zstandard.</param>
/// <param name="QuantizeMode">As numbered in netcdf.h, where 0 is none.</param>
internal sealed record Recoding(NcFormat Format, int? ZstandardLevel, int QuantizeMode, int QuantizeDigits);

internal sealed unsafe partial class NetCdfWriter
{
    /// <summary>Copies a file value by value into another format, or with other filters on one variable.</summary>
    public static void Recode(string source, string target, string field, Recoding recoding)
    {
        using NetCdfFile input = NetCdfFile.Open(source);
        using NetCdfWriter writer = new(NcHandle.Create(target, recoding.Format), defining: true);
        input.Header.Dimensions.ForEach(writer.Define);
        bool hasChunks = recoding.Format is NcFormat.NetCdf4 or NcFormat.NetCdf4Classic;
        foreach (NcVariable variable in input.Header.Variables)
        {
            NcStorage storage = hasChunks ? variable.Storage : NcStorage.Contiguous;
            writer.Define(
                new NcVariable(variable.Name, variable.Type, variable.Dimensions, variable.Attributes)
                {
                    Storage = storage,
                }
            );
        }

        writer.AddFilters(field, recoding);
        foreach (NcAttribute attribute in input.Header.Attributes)
        {
            writer.SetAttribute(null, attribute);
        }

        input.Header.Variables.ForEach(variable => writer.CopyInTiles(input, variable));
        writer.Complete();
    }

    [LibraryImport(NativeLibraries.NetCdf)]
    private static partial int nc_def_var_zstandard(int ncid, int varid, int level);

    [LibraryImport(NativeLibraries.NetCdf)]
    private static partial int nc_def_var_quantize(int ncid, int varid, int mode, int digits);

    private void AddFilters(string field, Recoding recoding)
    {
        using Lock.Scope gate = Enter(define: true);
        try
        {
            if (recoding.ZstandardLevel is { } level)
            {
                file.Check(nc_def_var_zstandard(file.Id, Id(field), level), $"compress '{field}' with Zstandard");
            }

            if (recoding.QuantizeMode != 0)
            {
                int status = nc_def_var_quantize(file.Id, Id(field), recoding.QuantizeMode, recoding.QuantizeDigits);
                file.Check(status, $"quantise '{field}'");
            }
        }
        catch (EntryPointNotFoundException error)
        {
            throw new SetupException($"netCDF-C {Nc.Version} has neither Zstandard nor quantisation. Use 4.9.", error);
        }
    }

    private void CopyInTiles(NetCdfFile input, NcVariable variable)
    {
        int size = variable.Type.Size();
        IReadOnlyList<long> tile = variable.Storage.Chunks ?? ChunkShapes.For(variable.Shape, size);
        byte[] buffer = new byte[Boxes.Length([.. tile]) * size];
        IEnumerable<(long[], long[])> boxes = tile.Count == 0 ? [([], [])] : Boxes.Tiles(variable.Shape, tile);
        foreach ((long[] start, long[] count) in boxes)
        {
            input.Read(variable, start, count, buffer.AsSpan(0, (int)Boxes.Length(count) * size));
            using Lock.Scope gate = Enter(define: false);
            fixed (
                nuint* first = NetCdfFile.Sizes(start),
                    lengths = NetCdfFile.Sizes(count)
            )
            fixed (byte* values = buffer)
            {
                file.Check(
                    Nc.nc_put_vara(file.Id, Id(variable.Name), first, lengths, values),
                    $"write '{variable.Name}'"
                );
            }
        }
    }
}

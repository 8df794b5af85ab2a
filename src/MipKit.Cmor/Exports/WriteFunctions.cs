using System.Runtime.InteropServices;
using MipKit.Cf;
using MipKit.Cmor.Definitions;
using MipKit.Cmor.Files;
using static MipKit.Cmor.Exports.Boundary;
using static MipKit.Cmor.Exports.CValues;

namespace MipKit.Cmor.Exports;

/// <summary>The functions of cmor.h that write and close files.</summary>
internal static unsafe class WriteFunctions
{
    private static readonly LentMemory FileName = new();

    [UnmanagedCallersOnly(EntryPoint = "cmor_write")]
    public static int Write(
        int id,
        nint data,
        byte type,
        byte* suffix,
        int steps,
        nint times,
        nint bounds,
        int* host
    ) =>
        Run(session =>
            Write(
                session,
                id,
                new(data, (char)type),
                suffix,
                steps,
                new(times, 'd'),
                new(bounds, 'd'),
                host is null ? null : *host
            )
        );

    /// <param name="arrays">The data, the times and their bounds.</param>
    /// <param name="host">Negative for none.</param>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_write")]
    public static int ShapedWrite(int id, ShapedArray* arrays, byte* suffix, int steps, int host) =>
        Run(session =>
            Write(
                session,
                id,
                ShapedArray.Read(arrays),
                suffix,
                steps,
                ShapedArray.Read(arrays + 1),
                ShapedArray.Read(arrays + 2),
                host < 0 ? null : host
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "cmor_close_variable")]
    public static int CloseVariable(int id, byte* fileName, int* preserve) =>
        Run(session =>
        {
            Put(session.Close(id, preserves: preserve is not null), fileName);
            if (preserve is not null)
            {
                *preserve = id;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_close")]
    public static int Close() => Run(session => session.CloseAll());

    [UnmanagedCallersOnly(EntryPoint = "cmor_getFinalFilename")]
    public static byte* GetFinalFilename() => FileName.Text(Current?.LastPath ?? "");

    [UnmanagedCallersOnly(EntryPoint = "cmor_create_output_path")]
    public static int CreateOutputPath() =>
        Run(_ =>
            throw new MipKitException("cmor_create_output_path is not supported. Take the path that close returns.")
        );

    [UnmanagedCallersOnly(EntryPoint = "cmor_get_original_shape")]
    public static int GetOriginalShape(int* id, int* shape, int* room, int blanksTime) =>
        Run(session =>
        {
            Dimensions dimensions = session.Quantity(*id).Dimensions;
            long[] lengths = dimensions.Shape(blanksTime == 1 ? 0 : dimensions.Time?.Length ?? 0);
            if (lengths.Length > *room)
            {
                throw new MipKitException($"The variable has {lengths.Length} dimensions. Give room for them all.");
            }

            for (int axis = 0; axis < *room; axis++)
            {
                shape[axis] = axis < lengths.Length ? (int)lengths[axis] : -1;
            }
        });

    private static void Write(
        Session session,
        int id,
        CallerArray data,
        byte* suffix,
        int steps,
        CallerArray times,
        CallerArray bounds,
        int? host
    )
    {
        Delivery Read()
        {
            if (steps < 0 || (data.IsAbsent && data.Length != 0))
            {
                throw new MipKitException("The data is absent, or ntimes_passed is negative. Correct the call.");
            }

            Axis? axis = session.Quantity(id).Dimensions.Time;
            if (times.IsAbsent || axis is null)
            {
                return new(data, steps, null, null, Optional(suffix));
            }

            int count = steps > 0 ? steps : (int)(times.Length ?? axis.Length);
            bool hasPairs =
                bounds.Shape is null || bounds.HoldsPairs(bounds.IsFortran ? count : times.Length!.Value, "time_bnds");
            double[]? edges = bounds.IsAbsent ? null : bounds.First(hasPairs ? 2L * count : count + 1, "time_bnds");
            return new(
                data,
                count,
                times.First(count, "time_vals"),
                edges is null ? null : CellBounds.AsPairs(edges, count),
                Optional(suffix)
            );
        }

        session.Write(id, host, Read);
    }
}

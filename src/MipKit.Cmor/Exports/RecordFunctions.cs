using System.Runtime.InteropServices;
using MipKit.Cmor.Definitions;
using MipKit.Tables;
using static MipKit.Cmor.Exports.Boundary;

namespace MipKit.Cmor.Exports;

/// <summary>
/// C programs read CMOR's arrays cmor_axes, cmor_grids and cmor_vars, mostly to print them. In cmor.h each is a call of
/// one of these functions, which gives a copy.
/// </summary>
internal static unsafe class RecordFunctions
{
    private const int MostDimensions = 7;

    private static readonly LentMemory AxisMemory = new();
    private static readonly LentMemory GridMemory = new();
    private static readonly LentMemory VariableMemory = new();

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_axes")]
    public static AxisRecord* Axes() => Copy<AxisRecord>(AxisMemory, session => AllAxes(session)
                .ConvertAll(axis =>
                {
                    AxisRecord record = new() { Length = axis.Length };
                    CValues.Put(axis.Name, record.Id);
                    return record;
                }));

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_grids")]
    public static ShapeRecord* Grids() =>
        Copy<ShapeRecord>(GridMemory, session => [.. session.Grids.Select(grid => RecordOf(session, grid.Axes, []))]);

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_variables")]
    public static ShapeRecord* Variables() =>
        Copy<ShapeRecord>(VariableMemory, session =>
            [
                .. session.Quantities.Select(each =>
                    RecordOf(session, [.. each.Dimensions.Axes.Where(axis => !axis.Entry.IsScalar)], Scalars(each))
                ),
            ]
        );

    private static T* Copy<T>(LentMemory memory, Func<Session, List<T>> make)
        where T : unmanaged
    {
        List<T> records = [];
        Run(session => records = make(session));
        T* copy = memory.Zeros<T>(records.Count + 1);
        records.CopyTo(new Span<T>(copy, records.Count));
        return copy;
    }

    private static List<AxisEntry> Scalars(Quantity quantity) =>
        quantity is Variable variable
            ?
            [
                .. variable
                    .Entry.Dimensions.Select(variable.Table.Axis)
                    .OfType<AxisEntry>()
                    .Where(axis => axis.IsScalar),
            ]
            : [];

    // The scalar coordinates that tables add to variables are numbered after the program's own axes.
    private static List<Axis> AllAxes(Session session) =>
        [
            .. session.Axes,
            .. session.Quantities.SelectMany(Scalars).Distinct().Select(entry => new Axis(entry, null, 1)),
        ];

    private static ShapeRecord RecordOf(Session session, IReadOnlyList<Axis> axes, List<AxisEntry> scalars)
    {
        List<Axis> all = AllAxes(session);
        ShapeRecord record = new() { Rank = Math.Min(axes.Count, MostDimensions) };
        for (int at = 0; at < MostDimensions; at++)
        {
            record.Axes[at] = at < axes.Count ? all.IndexOf(axes[at]) : -1;
            record.Scalars[at] = at < scalars.Count ? all.FindIndex(axis => axis.Entry == scalars[at]) : -1;
        }

        return record;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct AxisRecord
    {
        public fixed byte Id[CValues.MostBytes];
        public int Length;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct ShapeRecord
    {
        public int Rank;
        public fixed int Axes[MostDimensions];
        public fixed int Scalars[MostDimensions];
    }
}

using System.Runtime.InteropServices;
using MipKit.Cmor.Definitions;
using MipKit.Support;
using MipKit.Tables;
using static MipKit.Cmor.Exports.Boundary;
using static MipKit.Cmor.Exports.CValues;
using Term = MipKit.Cmor.Definitions.Term;

namespace MipKit.Cmor.Exports;

/// <summary>
/// The functions of cmor.h that define axes, grids, formula terms and variables. Each that takes arrays has a twin for
/// Python and Fortran, which takes their shapes too.
/// </summary>
internal static unsafe class DefinitionFunctions
{
    private const double DefaultTolerance = 1e-4;

    /// <param name="boundsRank">1 for edges and 2 for pairs; for labels, the bytes of each.</param>
    [UnmanagedCallersOnly(EntryPoint = "cmor_axis")]
    public static int Axis(
        int* id,
        byte* name,
        byte* units,
        int length,
        nint values,
        byte type,
        nint bounds,
        int boundsRank,
        byte* interval
    ) =>
        Run(session =>
        {
            Axis axis = new(session.AxisEntry(Required(name, "table_entry")), Optional(units), length)
            {
                Interval = Optional(interval),
            };
            *id = Add(
                session,
                type == 'c'
                    ? axis.WithLabels(values, boundsRank)
                    : axis.WithNumbers(
                        new(values, (char)type),
                        new(boundsRank == 0 ? 0 : bounds, (char)type),
                        hasPairs: boundsRank == 2
                    )
            );
        });

    /// <param name="length">Negative for that of the values.</param>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_axis")]
    public static int ShapedAxis(
        int* id,
        byte* name,
        byte* units,
        int length,
        ShapedArray* values,
        ShapedArray* bounds,
        byte* interval
    ) =>
        Run(session =>
        {
            (CallerArray numbers, CallerArray edges) = (ShapedArray.Read(values), ShapedArray.Read(bounds));
            int count = length >= 0 ? length : (int)(numbers.Length ?? 0);
            Axis axis = new(session.AxisEntry(Required(name, "table_entry")), Optional(units), count)
            {
                Interval = Optional(interval),
            };
            *id = Add(session, axis.WithNumbers(numbers, edges, edges.HoldsPairs(numbers.Length ?? 0, "cell_bounds")));
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_grid")]
    public static int Grid(
        int* id,
        int rank,
        int* axes,
        byte type,
        nint latitudes,
        nint longitudes,
        int vertexCount,
        nint latitudeVertices,
        nint longitudeVertices
    ) =>
        Run(session =>
        {
            CallerArray Of(nint data) => new(data, (char)type);
            *id = session.Add(
                new Grid(
                    session.Dimensions(Ids(axes, rank)).Axes,
                    [Of(latitudes), Of(longitudes)],
                    [Of(latitudeVertices), Of(longitudeVertices)],
                    vertexCount
                )
                {
                    PositionEntries = session.Table.PositionEntries(),
                }
            );
        });

    /// <param name="arrays">The latitudes, the longitudes, and the vertices of each.</param>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_grid")]
    public static int ShapedGrid(int* id, int rank, int* axes, ShapedArray* arrays) =>
        Run(session =>
        {
            CallerArray[] all = [.. Enumerable.Range(0, 4).Select(index => ShapedArray.Read(arrays + index))];
            int vertexCount = all[2].Shape is [.., var last] ? (int)last : 0;

            // A Fortran program may list more ids than its latitudes have dimensions. The first ones count.
            int used = all[0] is { IsFortran: true, Shape.Length: var own } ? Math.Min(own, rank) : rank;
            IReadOnlyList<Axis> along = session.Dimensions(Ids(axes, rank)[^used..]).Axes;
            *id = session.Add(
                new Grid(along, all[..2], all[2..], vertexCount) { PositionEntries = session.Table.PositionEntries() }
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_grid_mapping")]
    public static int SetGridMapping(
        int grid,
        byte* name,
        int count,
        byte* parameters,
        int nameWidth,
        double* values,
        byte* units,
        int unitsWidth
    ) =>
        Run(session =>
            session
                .Grid(grid)
                .SetMapping(
                    Required(name, "mapping_name"),
                    Rows(parameters, count, nameWidth),
                    [.. new Span<double>(values, count)],
                    Rows(units, count, unitsWidth)
                )
        );

    /// <param name="texts">The text parameters' values, end to end, each with its final zero.</param>
    [UnmanagedCallersOnly(EntryPoint = "cmor_set_crs")]
    public static int SetCrs(
        int grid,
        byte* name,
        int count,
        byte* parameters,
        int nameWidth,
        double* values,
        byte* units,
        int unitsWidth,
        int textCount,
        byte* textNames,
        int textNameWidth,
        byte* texts,
        int* textLengths
    ) =>
        Run(session =>
        {
            Grid mapped = session.Grid(grid);
            mapped.SetMapping(
                Required(name, "mapping_name"),
                Rows(parameters, count, nameWidth),
                [.. new Span<double>(values, count)],
                Rows(units, count, unitsWidth)
            );
            mapped.MappingVariable = "crs";
            byte* text = texts;
            foreach ((int index, string parameter) in Rows(textNames, textCount, textNameWidth).Index())
            {
                mapped.Mapping.Add(parameter, Marshal.PtrToStringUTF8((nint)text, textLengths[index]).TrimEnd('\0'));
                text += textLengths[index];
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_time_varying_grid_coordinate")]
    public static int TimeVaryingGridCoordinate() =>
        Run(_ => throw new MipKitException("cmor_time_varying_grid_coordinate is not supported. Use a fixed grid."));

    [UnmanagedCallersOnly(EntryPoint = "cmor_zfactor")]
    public static int ZFactor(
        int* id,
        int level,
        byte* name,
        byte* units,
        int rank,
        int* axes,
        byte type,
        nint values,
        nint bounds
    ) =>
        Run(session =>
            *id = AddTerm(
                session,
                level,
                name,
                units,
                Ids(axes, rank),
                new(values, (char)type),
                new(bounds, (char)type)
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_zfactor")]
    public static int ShapedZFactor(
        int* id,
        int level,
        byte* name,
        byte* units,
        int rank,
        int* axes,
        ShapedArray* values,
        ShapedArray* bounds
    ) =>
        Run(session =>
            *id = AddTerm(
                session,
                level,
                name,
                units,
                Ids(axes, rank),
                ShapedArray.Read(values),
                ShapedArray.Read(bounds)
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "cmor_variable")]
    public static int Variable(
        int* id,
        byte* name,
        byte* units,
        int rank,
        int* axes,
        byte type,
        nint missing,
        double* tolerance,
        byte* positive,
        byte* originalName,
        byte* history,
        byte* comment
    ) =>
        Run(session =>
        {
            LoadedTable table = session.Table;
            Variable variable = new(
                table,
                table.Variable(Required(name, "table_entry")),
                Optional(units),
                session.Dimensions(Ids(axes, rank))
            )
            {
                MissingValue = missing == 0 ? null : new CallerArray(missing, (char)type).First(1, "missing_value")[0],
                Tolerance = tolerance is null ? DefaultTolerance : *tolerance,
                Positive = Direction(Optional(positive)),
            };
            variable.Attributes.Add("original_name", Optional(originalName));
            variable.Attributes.Add("history", Optional(history));
            variable.Attributes.Add("comment", Optional(comment));
            *id = session.Add(variable);
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_deflate")]
    public static int SetDeflate(int id, int shuffle, int deflate, int level) =>
        Store(id, variable => variable.Storage.WithDeflate(shuffle != 0, deflate != 0, level));

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_zstandard")]
    public static int SetZstandard(int id, int level) => Store(id, variable => variable.Storage.WithZstandard(level));

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_quantize")]
    public static int SetQuantize(int id, int mode, int kept) =>
        Store(id, variable => variable.Storage.WithQuantization(mode, kept, variable.Entry.Type));

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_chunking")]
    public static int SetChunking(int id, int* lengths) =>
        Store(id, variable =>
            variable.Storage with
            {
                Chunks = lengths is null ? null : [.. Ids(lengths, variable.Dimensions.Axes.Count)],
            }
        );

    /// <param name="lengths">In the order in which the caller listed the variable's axes.</param>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_set_chunking")]
    public static int SetShapedChunking(int id, ShapedArray* lengths) => Store(id, variable =>
        {
            CallerArray given = ShapedArray.Read(lengths);
            double[] chunks = given.Numbers([variable.Dimensions.Axes.Count], "chunking_dimensions");
            IEnumerable<double> slowestFirst = given.IsFortran ? Enumerable.Reverse(chunks) : chunks;
            return variable.Storage with { Chunks = [.. slowestFirst.Select(length => (int)length)] };
        });

    private static int Store(int id, Func<Variable, Storage> change) =>
        Run(session =>
        {
            if (session.Quantity(id) is Term term)
            {
                session.Log.Warn($"The formula term {term} is compressed as its variable is. This call has no effect.");
                return;
            }

            session.Unwritten(id).Storage = change(session.Variable(id));
        });

    // C programs pass one letter, which may have no zero after it.
    private static string? Direction(string? positive) =>
        positive?.ToLowerInvariant() switch
        {
            null => null,
            ['u', ..] => "up",
            ['d', ..] => "down",
            _ => throw new MipKitException($"positive is '{positive}'. Give 'up' or 'down'."),
        };

    private static int Add(Session session, Axis axis)
    {
        axis.Verify(session.Input["calendar"] ?? "standard");
        return session.Add(axis);
    }

    private static string NameInFormula(Session session, Axis level, string key)
    {
        bool IsTerm(string? name) => level.Entry.FormulaTerms.Any(term => term.Variable == name);
        if (IsTerm(key))
        {
            return key;
        }

        // The tables have terms of one name for full and for half levels.
        VariableEntry? entry = session.Table.Term(key);
        string[] kinds = [.. level.Entry.Properties["generic_level_name"].Words()];
        string fault =
            $"The axis '{level.Entry}' has no formula term '{key}'. "
            + $"Its terms are: {level.Entry.Properties["z_factors"] ?? "none"}.";
        if (
            entry is null
            || (kinds.Length > 0 && entry.Dimensions.Except(kinds).Any(each => session.Table.Axis(each) is null))
        )
        {
            throw new MipKitException($"{fault} Correct the name or the axis.");
        }

        if (!IsTerm(entry.OutName))
        {
            session.Log.Object($"{fault} Remove this call, whose term is not written.");
        }

        return entry.OutName;
    }

    private static int AddTerm(
        Session session,
        int levelId,
        byte* key,
        byte* units,
        ReadOnlySpan<int> axes,
        CallerArray values,
        CallerArray bounds
    )
    {
        (Axis level, string name) = (session.Axis(levelId), Required(key, "zfactor_name"));
        string inFormula = NameInFormula(session, level, name);
        bool hasPairs = bounds.Shape is not null && bounds.HoldsPairs(values.Length ?? 0, "zfactor_bounds");
        return session.Add(
            new Term(inFormula, level, Optional(units), session.Dimensions(axes), values, bounds, hasPairs)
        );
    }
}

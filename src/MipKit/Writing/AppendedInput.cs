using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Writing;

/// <summary>
/// Presents a program's description as a CF dataset, so that it is planned like a raw file. Its bulk values are lent a
/// few steps at a time.
/// </summary>
internal sealed class AppendedInput : IFieldSource
{
    public const string FieldName = "values";
    public const string Name = "the appended values";
    private readonly MemoryDataset dataset = new(Name);

    public AppendedInput(VariableDescription variable, NcType type)
    {
        if (variable.Coordinates.Skip(1).Any(coordinate => coordinate.IsTime))
        {
            throw new ArgumentException(
                "Time must be the first coordinate, since values are appended step by step.",
                nameof(variable)
            );
        }

        NcDimension[] Of(IEnumerable<Coordinate> coordinates) =>
            [
                .. coordinates.SelectMany(coordinate =>
                    coordinate.Dimensions.Zip(coordinate.Lengths, (name, length) => dataset.Dimension(name, length))
                ),
            ];
        CoordinateSite site = new(
            dataset,
            type,
            [],
            Of(variable.Coordinates.Where(each => each.IsTime)),
            Of(variable.Coordinates.Where(each => each.IsHorizontal)),
            []
        );
        foreach (Coordinate coordinate in variable.Coordinates)
        {
            coordinate.AddTo(site with { Own = Of([coordinate]) });
        }

        NcAttributes attributes = new()
        {
            { "units", variable.Units },
            { "coordinates", string.Join(' ', site.Auxiliary) },
            { "grid_mapping", dataset.Header.Variable(CoordinateSite.Mapping)?.Name },
        };
        dataset.Add(FieldName, type, Of(variable.Coordinates), attributes);
        Windows = dataset
            .Header.Variables.Where(each => !dataset.HasValues(each))
            .ToDictionary(
                each => each.Name,
                each => new StepWindow(each, hasTime: each.Dimensions.Intersect(site.Time).Any())
            );
    }

    public string Path => dataset.Path;

    public string Stamp { get; } = Guid.NewGuid().ToString();

    /// <summary>By the name of each variable that is appended.</summary>
    public IReadOnlyDictionary<string, StepWindow> Windows { get; }

    public static NcType TypeOf<T>() =>
        Type.GetTypeCode(typeof(T)) switch
        {
            TypeCode.Single => NcType.Float,
            TypeCode.Double => NcType.Double,
            TypeCode.SByte => NcType.Byte,
            TypeCode.Byte => NcType.UByte,
            TypeCode.Int16 => NcType.Short,
            TypeCode.UInt16 => NcType.UShort,
            TypeCode.Int32 => NcType.Int,
            TypeCode.UInt32 => NcType.UInt,
            TypeCode.Int64 => NcType.Int64,
            TypeCode.UInt64 => NcType.UInt64,
            _ => throw new NotSupportedException($"netCDF has no type for {typeof(T).Name}."),
        };

    public OpenSource Open() =>
        new(dataset, variable =>
            Windows.TryGetValue(variable.Name, out StepWindow? window)
                ? window
                : new DatasetSource(dataset, Stamp).Open().Reader(variable)
        );
}

using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Files;

/// <summary>Gives the variables of a planned grid the names and numbers that the program has chosen.</summary>
internal static class GridAmendments
{
    public static void Apply(Grid grid, PlannedFile file)
    {
        (MemoryDataset dataset, NcAttributes field) = (file.Dataset, file.Main.Target.Attributes);
        if (grid.IsRegular)
        {
            AddToRegular(grid, dataset, field);
            return;
        }

        if (grid.MappingVariable is { } name && dataset.Header.Variable(field.Text("grid_mapping")) is { } mapping)
        {
            Replace(dataset, mapping, name, mapping.Type);
            field.Add("grid_mapping", name);
        }

        string[] listed = [.. field.Text("coordinates").Words()];
        foreach (VariableEntry entry in grid.PositionEntries)
        {
            int at = Array.FindIndex(listed, each =>
                dataset.Header.Variable(each)?.Attributes.Text("standard_name") == entry.StandardName
            );
            if (at >= 0 && dataset.Header.Variable(entry.OutName) is null)
            {
                Replace(dataset, dataset.Header.Variable(listed[at])!, entry.OutName, entry.Type);
                listed[at] = entry.OutName;
                field.Add("coordinates", string.Join(' ', listed));
            }
        }

        // The planner numbers unstructured cells from zero.
        if (
            grid is { Axes: [{ Values: { } numbers } cells], LatitudeVertices: not null }
            && dataset.Header.Variable(file.Main.Axes.First(axis => axis.Source == cells.Name).Dimension.Name)
                is { } index
        )
        {
            numbers.CopyTo(dataset.ReadNumbers(index), 0);
        }
    }

    // The planner has ordered the axes, so each cell's position is taken from those.
    private static void AddToRegular(Grid grid, MemoryDataset dataset, NcAttributes field)
    {
        if ((grid.MappingVariable ?? grid.Mapping.Text("grid_mapping_name")) is { } name)
        {
            dataset.Add(name, NcType.Int, [], new(grid.Mapping), [0]);
            field.Add("grid_mapping", name);
        }

        if (grid.Latitudes is null)
        {
            return;
        }

        NcVariable[] axes =
        [
            .. grid
                .Axes.OrderBy(axis => axis.Entry.StandardName, StringComparer.Ordinal)
                .Select(axis => dataset.Header.Variable(axis.Name)!),
        ];
        (double[] north, double[] east) = (dataset.ReadNumbers(axes[0]), dataset.ReadNumbers(axes[1]));
        double[][] positions =
        [
            [.. north.SelectMany(row => east.Select(_ => row))],
            [.. north.SelectMany(_ => east)],
        ];
        foreach ((NcVariable axis, double[] values) in axes.Zip(positions))
        {
            string standardName = axis.Attributes.Text("standard_name")!;
            NcAttributes attributes = new()
            {
                { "standard_name", standardName },
                { "long_name", standardName },
                { "units", axis.Attributes.Text("units") },
            };
            dataset.Add(
                standardName,
                NcType.Double,
                [axes[0].Dimensions[0], axes[1].Dimensions[0]],
                attributes,
                values
            );
            field.Add("coordinates", $"{field.Text("coordinates")} {standardName}".Trim());
        }
    }

    private static void Replace(MemoryDataset dataset, NcVariable old, string name, NcType type)
    {
        dataset.Header.Variables.Remove(old);
        dataset.Add(name, type, old.Dimensions, old.Attributes, dataset.ReadNumbers(old)).Storage = old.Storage;
    }
}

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

    private static void Replace(MemoryDataset dataset, NcVariable old, string name, NcType type)
    {
        dataset.Header.Variables.Remove(old);
        dataset.Add(name, type, old.Dimensions, old.Attributes, dataset.ReadNumbers(old)).Storage = old.Storage;
    }
}

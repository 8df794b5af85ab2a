using MipKit.Cf;
using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Files;

/// <summary>
/// Tells the planner which of a program's axes stands for each of the table's. CMOR writes the axes that it is given,
/// so the planner gets a copy of the table's entry that asks for just those.
/// </summary>
internal sealed class AxisBinding
{
    private static readonly string[] Overridable = ["long_name", "cell_measures"];

    private readonly Variable variable;
    private readonly TableSet tables;
    private readonly Log log;
    private readonly MipTable table;
    private readonly List<string> keys;
    private readonly Dictionary<string, AxisRecipe> recipes = [];

    /// <param name="entry">The variable's, with its frequency settled.</param>
    public AxisBinding(Variable variable, VariableEntry entry, TableSet tables, Log log, bool hasTimeBounds)
    {
        (this.variable, this.tables, this.log, keys) = (variable, tables, log, [.. variable.Entry.Dimensions]);
        MipTable own = variable.Table.Content;
        table = new(variable.Table.Name, own.Origin) { Header = own.Header, Md5 = own.Md5 };
        own.Axes.ToList().ForEach(pair => table.Axes.Add(pair.Key, pair.Value));
        own.FormulaTerms.ToList().ForEach(pair => table.FormulaTerms.Add(pair.Key, pair.Value));

        // A forecast's coordinates follow from the time coordinate, and are added to the planned file.
        keys.RemoveAll(key => EntryOf(key)?.Properties["forecast"] is not null);
        IReadOnlyList<Axis> bound = BindGrid();
        foreach (Axis axis in variable.Dimensions.Axes.Except(bound).Where(axis => !axis.IsForecastStart))
        {
            Bind(axis, hasTimeBounds);
        }

        PropertyList properties = entry.Properties.With([]);
        properties.Set("dimensions", Enumerable.Reverse(keys));
        foreach (string name in Overridable.Where(variable.Attributes.Has))
        {
            properties.Set(name, variable.Attributes[name]!.ToString());
        }

        Entry = table.Variables[variable.Entry.Key] = new(variable.Entry.Key, properties, table);
    }

    public VariableEntry Entry { get; }

    public IReadOnlyDictionary<string, AxisRecipe> Recipes => recipes;

    private static AxisEntry WithBounds(AxisEntry entry) =>
        new(entry.Key, entry.Properties.With([new("must_have_bounds", "yes")]));

    private AxisEntry? EntryOf(string key) => tables.Axis(table, key);

    // A grid's axes take the place of latitude and longitude. The planner knows unstructured cells by their vertices.
    private IReadOnlyList<Axis> BindGrid()
    {
        bool IsPosition(string key) =>
            EntryOf(key) is { Kind: CoordinateKind.Latitude or CoordinateKind.Longitude, IsScalar: false };
        if (variable.Dimensions.Grid is not { IsRegular: false } grid || keys.Count(IsPosition) != 2)
        {
            return [];
        }

        if (grid is not { Axes.Count: 1, LatitudeVertices: not null })
        {
            int first = keys.FindIndex(IsPosition);
            keys.RemoveAll(IsPosition);
            keys.InsertRange(first, grid.StoredAxes.Select(axis => axis.Entry.Key));
            foreach (Axis axis in grid.Axes)
            {
                Ask(axis.Entry, axis, isOfGrid: true);
            }
        }

        return grid.Axes;
    }

    private void Bind(Axis axis, bool hasTimeBounds)
    {
        AxisEntry given = axis.Entry;
        if (keys.Find(key => tables.LevelsFor(table, key).Any(level => level.Key == given.Key)) is { } generic)
        {
            recipes[generic] = new() { From = axis.Name, Level = given.Key };
            if (axis.Bounds is not null && given.FormulaTerms.Count == 0)
            {
                table.Axes[given.Key] = WithBounds(given);
            }

            return;
        }

        List<AxisEntry> free = [.. keys.Where(key => !recipes.ContainsKey(key)).Select(EntryOf).OfType<AxisEntry>()];
        AxisEntry wanted = free.Find(each => each.Key == given.Key)
            ?? free.Find(each => each.OutName == given.OutName)
            ?? free.Find(each => each.StandardName is not null && each.StandardName == given.StandardName)
            ?? InPlaceOfLevels(given)
            ?? throw new MipKitException(
                $"It is given the axis '{given}', but the table gives it {variable.Entry.Dimensions.Listed()}. "
                    + "Define it with those."
            );
        bool isOtherSampling =
            given.Kind is CoordinateKind.Time or CoordinateKind.Latitude or CoordinateKind.Longitude
            && (given.MustHaveBounds, given.IsClimatology) != (wanted.MustHaveBounds, wanted.IsClimatology);
        if (isOtherSampling)
        {
            log.Object($"{variable} is given the axis '{given}', where the table has '{wanted}'. Define it with that.");
            keys[keys.IndexOf(wanted.Key)] = given.Key;
            wanted = given;
        }

        if (axis.IsTime)
        {
            table.Axes[wanted.Key] = hasTimeBounds ? WithBounds(wanted) : wanted;
        }
        else
        {
            Ask(wanted, axis, isOfGrid: false);
        }
    }

    private AxisEntry? InPlaceOfLevels(AxisEntry given)
    {
        int at = keys.FindIndex(key => !recipes.ContainsKey(key) && tables.LevelsFor(table, key).Count > 0);
        if (at < 0 || given.Axis != "Z" || given.FormulaTerms.Count > 0)
        {
            return null;
        }

        log.Object($"{variable} is given the axis '{given}', where the table has model levels. Define it with those.");
        keys[at] = given.Key;
        return given;
    }

    private void Ask(AxisEntry wanted, Axis axis, bool isOfGrid)
    {
        PropertyList properties = wanted.Properties.With([]);
        if (isOfGrid || (axis.Bounds is not null && !wanted.IsScalar))
        {
            properties.Set("must_have_bounds", axis.Bounds is null ? "no" : "yes");
        }

        if (wanted.Type != NcType.Char && wanted.Requested.Count > 0 && axis.Length > wanted.Requested.Count)
        {
            log.Object(
                $"{variable}: the axis '{wanted}' has {axis.Length} values, "
                    + $"of which the table requests {wanted.Requested.Count}. Leave out the others."
            );
            properties.Set("requested");
            properties.Set("requested_bounds");
        }

        table.Axes[wanted.Key] = new(wanted.Key, properties);
        recipes[wanted.Key] = new() { From = axis.Name };
    }
}

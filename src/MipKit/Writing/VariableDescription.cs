using MipKit.Recipes;

namespace MipKit.Writing;

/// <summary>A variable as the program holds it. MipKit converts, reorders and names it as the table asks.</summary>
/// <param name="table">The table, such as <c>Amon</c>; null where only one has the variable.</param>
/// <param name="name">The variable's key in the table.</param>
/// <param name="units">The units of the values that will be appended.</param>
/// <param name="coordinates">
/// In the order of the values' dimensions, slowest first. Time, if there is any, comes first.
/// </param>
public sealed class VariableDescription(
    string? table,
    string name,
    string units,
    params IReadOnlyList<Coordinate> coordinates
)
{
    /// <summary>The direction in which a flux is positive: <c>up</c> or <c>down</c>.</summary>
    public string? Positive { get; init; }

    /// <summary>The number that marks a missing value, besides NaN.</summary>
    public double? MissingValue { get; init; }

    /// <summary>Further keys of a recipe's entry, as a JSON object, such as <c>{"interval": "1 hour"}</c>.</summary>
    public string? Settings { get; init; }

    internal string Name { get; } = name;

    internal string Units { get; } = units;

    internal IReadOnlyList<Coordinate> Coordinates { get; } = [.. coordinates];

    /// <summary>Set where each step's time comes with its values.</summary>
    internal TimeScale? UnlimitedTime => Coordinates is [var first, ..] ? first.UnlimitedScale : null;

    internal int StepCount => Coordinates is [{ IsTime: true } time, ..] ? time.Lengths[0] : 0;

    internal VariableRecipe Over(VariableRecipe settings) =>
        settings with
        {
            Table = table,
            Variable = Name,
            From = AppendedInput.FieldName,
            Positive = Positive is null or "up" or "down"
                ? Positive ?? settings.Positive
                : throw new ArgumentException($"{nameof(Positive)} must be \"up\" or \"down\", not \"{Positive}\"."),
            MissingValues = MissingValue is { } marker ? [.. settings.MissingValues, marker] : settings.MissingValues,
            Axes = AxesOver(settings.Axes),
        };

    private Dictionary<string, AxisRecipe> AxesOver(IReadOnlyDictionary<string, AxisRecipe> stated)
    {
        Dictionary<string, AxisRecipe> axes = [];
        foreach (string axis in Coordinates.Select(coordinate => coordinate.TableAxis).OfType<string>())
        {
            axes[axis] = (stated.GetValueOrDefault(axis) ?? new()) with { From = axis };
        }

        foreach ((string axis, AxisRecipe recipe) in stated)
        {
            axes.TryAdd(axis, recipe);
        }

        return axes;
    }
}

using MipKit.NetCdf;

namespace MipKit.Writing;

/// <summary>A term of the formula of <see cref="Coordinate.ModelLevels"/>, under the name that CF gives it.</summary>
public sealed class FormulaTerm
{
    private FormulaTerm(string name, Action<CoordinateSite> addTo) => (Name, AddTo) = (name, addTo);

    internal string Name { get; }

    internal Action<CoordinateSite> AddTo { get; }

    /// <summary>A single number, such as <c>p0</c>.</summary>
    public static FormulaTerm Constant(string name, string units, double value) =>
        new(name, site => site.Add(name, [], Described(units), [value]));

    /// <summary>
    /// A number for each level, such as <c>a</c> or <c>b</c>, with its bounds or the values at the interfaces.
    /// </summary>
    public static FormulaTerm Profile(string name, string units, double[] values, double[]? bounds = null) =>
        new(name, site => site.AddAxis(name, Described(units), values, bounds));

    /// <summary>A map that does not change with time, such as <c>orog</c>, with NaN where it is missing.</summary>
    public static FormulaTerm Map(string name, string units, double[] values) =>
        new(name, site => site.Add(name, site.Horizontal, Described(units), values));

    /// <summary>
    /// A map for each step, such as <c>ps</c>, which is given to <see cref="VariableWriter{T}.AppendTerm"/>.
    /// </summary>
    public static FormulaTerm Streamed(string name, string units) =>
        new(name, site => site.Dataset.Add(name, site.Type, [.. site.Time, .. site.Horizontal], Described(units)));

    private static NcAttributes Described(string units) => new() { { "units", units } };
}

using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Fields;

/// <summary>Who gave a fact.</summary>
internal enum Basis
{
    Input,
    Recipe,

    /// <summary>Nobody did, and it follows from a convention or a name.</summary>
    Assumed,
}

/// <summary>A fact about a field, with who gave it.</summary>
internal sealed record Known<T>(T Value, Basis Basis);

/// <summary>
/// A CF field: a quantity on its domain, with its time steps and a way to its values. <see cref="FieldReader"/> makes
/// one from a file, and each operation makes one from another.
/// </summary>
/// <param name="Stored">The variable from which it was read; after a join, the first.</param>
internal sealed record Field(Domain Domain, StoredValues Stored)
{
    /// <summary>Nothing is read or computed until a box of them is asked for.</summary>
    public IFieldValues Values { get; init; } = Stored;

    /// <summary>As the input has it.</summary>
    public NcVariable Variable => Domain.Variable;

    public string Name => Variable.Name;

    public string Path => Domain.Path;

    public string? StandardName => Variable.Attributes.Text("standard_name");

    public string? CellMethods { get; init; } = Domain.Variable.Attributes.Text("cell_methods");

    public Known<string>? Units { get; init; }

    /// <summary>The direction in which a flux is positive.</summary>
    public Known<string>? Positive { get; init; }

    /// <summary>Null for a field without time, and where <see cref="TimeFault"/> says why it cannot be read.</summary>
    public Timeline? Time { get; init; }

    public FormatException? TimeFault { get; init; }

    /// <summary>Set for a forecast, whose time is this date and the lead times from it.</summary>
    public Known<CfDate>? ForecastStart { get; init; }

    public IReadOnlyList<IValueReview> Reviews { get; init; } = [];

    /// <summary>
    /// For values that are computed: a hash of all that decides them, apart from the inputs' numbers.
    /// </summary>
    public string? Derivation { get; init; }

    public IReadOnlyList<Step> Steps => Time?.Steps ?? [];

    public Field WithSteps(IReadOnlyList<Step> steps) => this with { Time = Time! with { Steps = steps } };
}

using MipKit.Fields;
using MipKit.Operations;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>A map that goes with a field, such as its surface pressure.</summary>
internal sealed record CompanionMap(ComputedValues Values, string? Units);

/// <summary>A field between two stages of a computation.</summary>
/// <param name="Field">Its domain, steps and units. Its own values are not yet the computed ones.</param>
/// <param name="Values">They have one index along time for each of the field's steps.</param>
internal sealed record ComputedField(Field Field, ComputedValues Values)
{
    public Domain Domain => Field.Domain;

    /// <summary>Set where the steps are finer than the table's.</summary>
    public Sampling? Sampling { get; init; }

    /// <summary>The formula terms that are maps, by the names of their variables.</summary>
    public IReadOnlyDictionary<string, CompanionMap> Terms { get; init; } = new Dictionary<string, CompanionMap>();

    /// <summary>The weights for a spatial mean, if the recipe gives them.</summary>
    public ComputedValues? Area { get; init; }

    /// <summary>The same change to the field's values and to those of its formula terms.</summary>
    public ComputedField Changed(Domain domain, Func<ComputedValues, ComputedValues> change) =>
        WithTerms(change) with
        {
            Field = Field with { Domain = domain },
            Values = change(Values),
        };

    public ComputedField WithTerms(Func<ComputedValues, ComputedValues> change) =>
        this with
        {
            Terms = Terms.ToDictionary(
                term => term.Key,
                term => term.Value with { Values = change(term.Value.Values) }
            ),
        };

    /// <summary>The field with the computed values.</summary>
    public Field AsField()
    {
        using Fingerprint print = new();
        Values.AddTo(print);
        IReadOnlyList<Step> steps = Field.Steps;
        Step At(int index) => steps[index] with { Source = new(0, index), Baseline = null };
        return Field with
        {
            Values = Values,
            Derivation = Convert.ToHexString(print.Finish()),
            Time = Field.Time is { } time
                ? time with
                {
                    Earliest = time.Earliest,
                    Steps = new ComputedList<Step>(steps.Count, At),
                }
                : null,
        };
    }
}

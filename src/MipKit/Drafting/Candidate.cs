using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>What a field's names have in common with an entry's.</summary>
[Flags]
internal enum Likeness
{
    /// <summary>Some words at most, or a name that proves nothing, such as "temp".</summary>
    Faint = 0,

    /// <summary>The field's long name has just the words of the entry's long name or standard name.</summary>
    Words = 1,
    StandardName = 2,
    LongName = 4,

    /// <summary>The field has a name by which raw files often call the entry.</summary>
    UsualName = 8,
    Name = 16,
}

/// <summary>A table entry that may be the field. Each reason completes "but ...".</summary>
internal sealed record Candidate(VariableEntry Entry, Traits Traits, Likeness Likeness)
{
    /// <summary>What the field says of itself that the entry does not.</summary>
    public string? Objection { get; init; }

    /// <summary>
    /// How the entry is narrower than the plain quantity, where the field does not say that it is too.
    /// </summary>
    public string? Narrowing { get; init; }

    /// <summary>It differs from a plainer entry in words alone, as rsutaf does from rsut.</summary>
    public bool IsVariant { get; init; }

    /// <summary>How many of the entry's levels and types the field states too.</summary>
    public int Confirmations { get; init; }

    public bool FitsDimensions { get; init; }

    public bool FitsTime { get; init; }

    public bool Fits => FitsDimensions && FitsTime;

    public string? Misfit =>
        !FitsTime ? $"its frequency is {Entry.Frequency?.Name ?? "none"}"
        : !FitsDimensions ? $"its dimensions are {Entry.Properties["dimensions"]}"
        : null;

    public bool Has(Likeness any) => (Likeness & any) != 0;

    public override string ToString() =>
        $"{Entry} ({Entry.LongName}{((Objection ?? Misfit ?? Narrowing) is { } reason ? $"; but {reason}" : "")})";
}

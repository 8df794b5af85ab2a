namespace MipKit.Archive.Queries;

/// <summary>What a catalogued file may meet. Every way of searching is translated into these.</summary>
internal abstract record Condition
{
    public static Condition Always { get; } = new AllOf([]);

    public static Condition Never { get; } = new AnyOf([]);
}

internal sealed record AllOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record AnyOf(IReadOnlyList<Condition> Parts) : Condition;

/// <summary>The first of the readings that some file meets.</summary>
internal sealed record FirstOf(IReadOnlyList<Condition> Readings) : Condition;

internal sealed record Not(Condition Part) : Condition;

/// <summary>Some file of the same dataset version meets the part.</summary>
internal sealed record InDataset(Condition Part) : Condition;

/// <summary>A facet or an identifier has one of the values.</summary>
internal sealed record HasValue(string Facet, IReadOnlyList<string> Values) : Condition;

/// <summary>A facet or an identifier fits a pattern of <c>*</c> and <c>?</c>, in which a backslash escapes.</summary>
internal sealed record FitsPattern(string Facet, string Pattern) : Condition;

/// <summary>A value passes a test.</summary>
/// <param name="Facet">Null for any facet that describes the file.</param>
internal sealed record PassesTest(string? Facet, Func<string, bool> Test) : Condition;

/// <summary>The file has data at or before an instant.</summary>
internal sealed record StartsBy(long Instant) : Condition;

/// <summary>The file has data at or after an instant.</summary>
internal sealed record LastsUntil(long Instant) : Condition;

/// <summary>The file was last modified between two times, in microseconds since 1970.</summary>
internal sealed record ModifiedWithin(long From, long To) : Condition;

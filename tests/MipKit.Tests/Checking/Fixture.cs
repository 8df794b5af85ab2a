using MipKit.Checking;

namespace MipKit.Tests.Checking;

/// <summary>A file that passes, one fault that is put into it, and the one finding that the fault must give.</summary>
/// <param name="Rule">The finding's rule.</param>
/// <param name="Severity">Its severity.</param>
/// <param name="Says">A part of its message.</param>
/// <param name="Passing">The file without the fault.</param>
/// <param name="Spoil">Puts the fault in.</param>
internal sealed record Fixture(
    string Rule,
    Severity Severity,
    string Says,
    Func<Specimen> Passing,
    Func<Specimen, Specimen> Spoil
)
{
    /// <summary>An earlier file of the same dataset, which is checked with it.</summary>
    public Func<Specimen>? Earlier { get; init; }

    public string Name => $"{Rule} {Says}";

    public static Fixture Error(string rule, string says, Func<Specimen> passing, Func<Specimen, Specimen> spoil) =>
        new(rule, Severity.Error, says, passing, spoil);

    public static Fixture Warning(string rule, string says, Func<Specimen> passing, Func<Specimen, Specimen> spoil) =>
        new(rule, Severity.Warning, says, passing, spoil);
}

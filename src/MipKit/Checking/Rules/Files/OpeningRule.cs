namespace MipKit.Checking.Rules;

/// <summary>A rule whose breach keeps every other from running, so that it is reported whatever is selected.</summary>
internal abstract class OpeningRule(string code, string title, string explanation, string remedy)
    : Rule(code, title, explanation, remedy)
{
    protected Finding Stop(string clause) => Settle(Breach(null, char.ToUpperInvariant(clause[0]) + clause[1..]), null);
}

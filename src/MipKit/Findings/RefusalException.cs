namespace MipKit.Findings;

/// <summary>An error that ends the reading of an input, on its way to the report.</summary>
internal sealed class RefusalException(string code, string place, string problem, Remedy remedy)
    : MipKitException($"{place}: {problem} {remedy}")
{
    public void AddTo(Report report) => report.Error(code, place, problem, remedy);
}

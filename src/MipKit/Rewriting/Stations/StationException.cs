namespace MipKit.Rewriting.Stations;

/// <summary>A reason to refuse a station table.</summary>
internal sealed class StationException(string place, string problem, string remedy) : MipKitException($"{place}: {problem} {remedy}")
{
    public const string Code = "INP010";

    public void AddTo(Report report) => report.Error(Code, place, problem, remedy);
}

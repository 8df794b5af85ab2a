using MipKit.Cf;
using MipKit.Checking;
using MipKit.Inputs;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Finds the fields of netCDF files. The first file that has a field stays open, and speaks for the others.</summary>
internal sealed class NetCdfSurvey(PlanTrial trial, Action<string> reading) : IDisposable
{
    private const int MostStamps = 400;
    private readonly List<NetCdfFile> files = [];

    public IReadOnlyList<RawField> Fields(IEnumerable<string> paths)
    {
        OrderedDictionary<string, (SourceField Source, List<string> Paths, List<InputTimes> Times)> found = [];
        foreach (string path in paths)
        {
            reading(path);
            files.Add(NetCdfFile.Open(path));
            int known = found.Count;
            foreach (NcVariable variable in FileIdentity.DataVariables(files[^1].Header).Where(IsField))
            {
                SourceField source = new(files[^1], variable);
                found.TryAdd(variable.Name, (source, [], []));
                (_, List<string> holders, List<InputTimes> times) = found[variable.Name];
                holders.Add(path);
                times.AddRange(times.Sum(each => each.Stamps.Count) < MostStamps && trial.Times(source) is { } own ? [own] : []);
            }

            if (found.Count == known)
            {
                files[^1].Dispose();
                files.RemoveAt(files.Count - 1);
            }
        }

        return [.. found.Values.Select(field => new RawField(field.Source, field.Paths) { Time = trial.TimeOf(field.Source), Step = StepOf(field.Source, field.Times) })];
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static bool IsField(NcVariable variable) =>
        variable.Dimensions.Count > 0 && !variable.Attributes.Has("grid_mapping_name") && !Patterns.Of("(?i)(bnds|bounds)").IsMatch(variable.BaseName)
        && (CoordinateKinds.ByMetadata(variable) is CoordinateKind.None or CoordinateKind.Vertical)
        && (variable.Dimensions.Count > 2 || CoordinateKinds.ByName(variable.BaseName) == CoordinateKind.None);

    private static Period? StepOf(SourceField source, List<InputTimes> times)
    {
        if (times is not [var first, ..])
        {
            return null;
        }

        IEnumerable<CfDate> stamps = times.SelectMany(each => each.Stamps)
            .Where(stamp => stamp.Calendar == first.Units.Calendar).Select(stamp => stamp.RoundTo(CfDate.Minute));
        string words = $"{source.Variable.Attributes.Text("long_name")} {source.Dataset.Header.Attributes.Text("title")}".ToLowerInvariant();
        return first.NamedPeriod ?? StationSeries.UsualStep(stamps) ?? StationSeries.UsualStep(first.Bounds?.Take(2).Select(edge => edge.RoundTo(CfDate.Minute)) ?? [])
            ?? (words.Contains("daily", StringComparison.Ordinal), words.Contains("monthly", StringComparison.Ordinal)) switch
            {
                (true, false) => Period.Of(CfDate.Day),
                (false, true) => Period.OfMonths(1),
                _ => null,
            };
    }
}

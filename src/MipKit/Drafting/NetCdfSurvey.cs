using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>
/// Finds the fields of netCDF files. The first file with a field stays open, and speaks for the rest.
/// </summary>
internal sealed class NetCdfSurvey(Action<string> reading) : IDisposable
{
    private const int MostStamps = 400;
    private readonly List<NetCdfFile> files = [];

    public IReadOnlyList<RawField> Fields(IEnumerable<string> paths)
    {
        OrderedDictionary<string, Sighting> found = [];
        foreach (string path in paths)
        {
            reading(path);
            files.Add(NetCdfFile.Open(path));
            int known = found.Count;
            foreach (NcVariable variable in FieldReader.DataVariables(files[^1].Header).Where(IsField))
            {
                found.TryGetValue(variable.Name, out Sighting? seen);
                if (seen is null || seen.Times.Sum(each => each.Stamps.Count) < MostStamps)
                {
                    Field field = FieldReader.Read(files[^1], variable, Policy.Lenient);
                    seen ??= found[variable.Name] = new(field, [], []);
                    seen.Times.AddRange(field.Time?.Sources ?? []);
                }

                seen.Paths.Add(path);
            }

            if (found.Count == known)
            {
                files[^1].Dispose();
                files.RemoveAt(files.Count - 1);
            }
        }

        return
        [
            .. found.Values.Select(seen => new RawField(seen.First, seen.Paths)
            {
                Step = StepOf(seen.First.Domain, seen.Times),
            }),
        ];
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static bool IsField(NcVariable variable) =>
        variable.Dimensions.Count > 0
        && !variable.Attributes.Has("grid_mapping_name")
        && !Patterns.Of("(?i)(bnds|bounds)").IsMatch(variable.BaseName)
        && (CoordinateKinds.ByMetadata(variable) is CoordinateKind.None or CoordinateKind.Vertical)
        && (variable.Dimensions.Count > 2 || CoordinateKinds.ByName(variable.BaseName) == CoordinateKind.None);

    private static Period? StepOf(Domain source, List<TimeCoordinate> times)
    {
        if (times is not [var first, ..])
        {
            return null;
        }

        IEnumerable<CfDate> stamps = times
            .SelectMany(each => each.Stamps)
            .Where(stamp => stamp.Calendar == first.Units.Calendar)
            .Select(stamp => stamp.RoundTo(CfDate.Minute));
        return first.NamedPeriod
            ?? StepCount.Usual(stamps)
            ?? StepCount.Usual(first.Bounds?.Take(2).Select(edge => edge.RoundTo(CfDate.Minute)) ?? [])
            ?? StepInTitles(source);
    }

    private static Period? StepInTitles(Domain source)
    {
        string? longName = source.Variable.Attributes.Text("long_name");
        string words = $"{longName} {source.Dataset.Header.Attributes.Text("title")}".ToLowerInvariant();
        bool isDaily = words.Contains("daily");
        if (isDaily == words.Contains("monthly"))
        {
            return null;
        }

        return isDaily ? Period.Of(CfDate.Day) : Period.OfMonths(1);
    }

    private sealed record Sighting(Field First, List<string> Paths, List<TimeCoordinate> Times);
}

using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>
/// Finds the fields of netCDF files. The first file with a field stays open, and speaks for the rest.
/// </summary>
/// <param name="wanted">Names that the user gave, which are fields whatever they look like.</param>
internal sealed class NetCdfSurvey(IReadOnlyList<string> wanted, Action<string> reading) : IDisposable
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
            foreach (NcVariable variable in Variables(files[^1].Header))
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
        && CoordinateKinds.ByName(variable.BaseName) switch
        {
            CoordinateKind.None => true,

            // A map named z or depth, or a station's pressure, is data.
            CoordinateKind.Vertical => variable.Dimensions.Count > 1 || CoordinateKinds.ByName(variable.Dimensions[0].Name) == CoordinateKind.Time,
            _ => variable.Dimensions.Count > 2,
        };

    private IEnumerable<NcVariable> Variables(NcHeader header) =>
        FieldReader
            .DataVariables(header)
            .Where(IsField)
            .Union(header.Variables.Where(each => each.Type.IsNumeric() && (wanted.Contains(each.Name) || wanted.Contains(each.BaseName))));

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
        if (first.IsClimatology)
        {
            // Its bounds span many years, and its stamps may lie in any of them.
            return StepCount.Usual(stamps) is { Months: 0, MeanMilliseconds: < CfDate.Day } ofTheDay ? ofTheDay : Period.OfMonths(1);
        }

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

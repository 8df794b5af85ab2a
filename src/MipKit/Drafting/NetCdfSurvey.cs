using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>
/// Finds the fields of netCDF files. The first file with a field stays open, and speaks for the rest.
/// </summary>
/// <param name="wanted">Names that the user gave, which are fields whatever they look like.</param>
/// <param name="hasSiteAxis">Some entries of the tables hold all of a model's sites, along one axis.</param>
internal sealed class NetCdfSurvey(IReadOnlyList<string> wanted, bool hasSiteAxis, Action<string> reading) : IDisposable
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
            List<NetCdfSite> sites = hasSiteAxis && HasNumberedSites(files[^1].Header) ? [] : Sites(files[^1]);
            bool isParted = sites.Count > 1 || sites is [{ Source.Rows: not null }];
            IDataset dataset = isParted
                ? sites.MaxBy(site => site.Source.Rows?.Indices.Count)!.Source.Open().Dataset
                : files[^1];
            foreach (NcVariable variable in Variables(dataset.Header))
            {
                found.TryGetValue(variable.Name, out Sighting? seen);
                if (seen is null || seen.Times.Sum(each => each.Stamps.Count) < MostStamps)
                {
                    Field field = Read(dataset, variable);
                    seen ??= found[variable.Name] = new(field, DateSearch.In(field));
                    seen.Times.AddRange((seen.Dates?.Read(field.Domain) ?? field).Time?.Sources ?? []);
                }

                seen.Paths.Add(path);
                seen.Sites.UnionWith(sites.Select(site => site.Place));
            }

            if (found.Count == known)
            {
                files[^1].Dispose();
                files.RemoveAt(files.Count - 1);
            }
        }

        return [.. found.Values.Select(Summary)];
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static Field Read(IDataset dataset, NcVariable variable)
    {
        Field field = FieldReader.Read(dataset, variable, Policy.Lenient);
        bool IsMonths(NcVariable each) =>
            each.IsCoordinateVariable
            && each.Type.IsNumeric()
            && Array.Exists([each.BaseName, each.Attributes.Text("units"), each.Attributes.Text("long_name")], text =>
                Patterns.MatchesWhole("(?i)mon(ths?)?( of (the )?year)?", text ?? "")
            )
            && Array.TrueForAll(field.Domain.Values(each), month => month is >= 1 and <= 12 && double.IsInteger(month));
        return
            field.Time is null
            && field.Domain.Coordinates.FirstOrDefault(IsMonths) is { } months
            && (field.Domain.Time ?? months) == months
            && !field.Variable.Dimensions.Any(each => ColumnNames.RoleOf(each.Name) == ColumnRole.Year)
            ? FieldReader.Read(
                dataset,
                variable,
                Policy.Lenient,
                new()
                {
                    TimeVariable = months.Name,
                    TimeUnits = "MM",
                    ClimatologyYear = RawField.BareMonths(months).Climatology?.First,
                }
            )
            : field;
    }

    private static RawField Summary(Sighting seen)
    {
        RawField field = new(seen.First, seen.Paths)
        {
            Step = StepOf(seen.First.Domain, seen.Times),
            HasSeveralSites = SitePlace.AreSeveral(seen.Sites),
        };
        return seen.Dates?.Read(seen.First.Domain) is { } dated
            ? field with
            {
                Step = null,
                Dated = field with
                {
                    Field = dated,
                    Dates = seen.Dates with
                    {
                        VariesByFile = seen.Times.DistinctBy(time => time.Stamps[0]).Count() > 1,
                    },
                },
            }
            : field;
    }

    private static bool HasNumberedSites(NcHeader header) =>
        header.Variable("site") is { IsCoordinateVariable: true } site
        && site.Type.IsNumeric()
        && !site.Attributes.Has("cf_role")
        && !header.Attributes.Has("featureType");

    private static List<NetCdfSite> Sites(NetCdfFile file)
    {
        try
        {
            SiteLayout layout = new(new(new DatasetSource(file, ""), file.Header), new());
            return layout.HasNoSites ? [] : layout.Sites(_ => null);
        }
        catch (RefusalException)
        {
            // It is drafted all the same: rewrite says what is wrong with it.
            return [];
        }
    }

    private static bool IsField(NcVariable variable) =>
        variable.Dimensions.Count > 0
        && !variable.Attributes.Has("grid_mapping_name")
        && !variable.Attributes.Has("instance_dimension")
        && !Patterns.Of("(?i)(bnds|bounds)").IsMatch(variable.BaseName)
        && (CoordinateKinds.ByMetadata(variable) is CoordinateKind.None or CoordinateKind.Vertical)
        && CoordinateKinds.ByName(variable.BaseName) switch
        {
            CoordinateKind.None => true,
            CoordinateKind.Time when CoordinateKinds.IsTemperature(variable) => true,

            // A map named z or depth, or a station's pressure, is data.
            CoordinateKind.Vertical => variable.Dimensions.Count > 1
                || CoordinateKinds.ByName(variable.Dimensions[0].Name) == CoordinateKind.Time,
            _ => variable.Dimensions.Count > 2,
        };

    private IEnumerable<NcVariable> Variables(NcHeader header) =>
        FieldReader
            .DataVariables(header)
            .Where(IsField)
            .Union(
                header.Variables.Where(each =>
                    each.Type.IsNumeric() && (wanted.Contains(each.Name) || wanted.Contains(each.BaseName))
                )
            );

    public static Period? StepOf(Domain source, List<TimeCoordinate> times)
    {
        if (times is not [var first, ..])
        {
            return null;
        }

        IEnumerable<CfDate> stamps = times
            .SelectMany(each => each.Stamps)
            .Where(stamp => stamp.Calendar == first.Units.Calendar);
        if (first.IsClimatology)
        {
            // Its bounds span many years, and its stamps may lie in any of them.
            return StepCount.UsualToTheMinute(stamps) is { Months: 0, MeanMilliseconds: < CfDate.Day } ofTheDay
                ? ofTheDay
                : Period.OfMonths(1);
        }

        return first.NamedPeriod
            ?? StepCount.UsualToTheMinute(stamps)
            ?? StepCount.UsualToTheMinute((first.Bounds ?? first.Coverage)?.Take(2) ?? [])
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

    private sealed record Sighting(Field First, DateSearch? Dates)
    {
        public List<string> Paths { get; } = [];

        public List<TimeCoordinate> Times { get; } = [];

        public HashSet<SitePlace> Sites { get; } = [];
    }
}

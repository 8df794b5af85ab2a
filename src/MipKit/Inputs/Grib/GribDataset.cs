using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Planning;

namespace MipKit.Inputs.Grib;

/// <summary>How a field's messages are to be shown, where that depends on what is made of them.</summary>
/// <param name="Method">The cell method along time; null to state none.</param>
/// <param name="StampsAtEnds">A range is stamped with its validity time, and not with its middle.</param>
/// <param name="NamesSoleMember">Even a single member is labelled by its number.</param>
/// <param name="UndoesLogarithm">
/// The messages hold the logarithm of the surface pressure, which is wanted in Pa.
/// </param>
internal sealed record GribView(
    string? Method,
    bool StampsAtEnds = false,
    bool NamesSoleMember = false,
    bool UndoesLogarithm = false
);

/// <summary>Presents a field's messages as a CF dataset, whose values stay in the files.</summary>
internal sealed class GribDataset
{
    /// <summary>The formula term of hybrid levels. As a "from", it stands for sp, or for lnsp as a pressure.</summary>
    public const string SurfacePressure = "ps";

    private readonly GribCube cube;
    private readonly List<NcDimension> leading = [];

    /// <param name="others">The inputs' messages, among which hybrid levels find their surface pressure.</param>
    /// <exception cref="MipKitException">The grid is damaged, or of a kind that is not read.</exception>
    public GribDataset(GribCube cube, GribView view, IEnumerable<GribMessage> others)
    {
        this.cube = cube;
        GribMessage first = cube.First;
        GribParameter parameter = first.Parameter;
        Dataset = new(first.Place.Path);
        NcAttributes attributes = new()
        {
            { "standard_name", view.UndoesLogarithm ? "surface_air_pressure" : parameter.StandardName },
            { "long_name", parameter.LongName },
            { "units", view.UndoesLogarithm ? "Pa" : parameter.Units },
            { "positive", parameter.Positive },
            { "cell_methods", view.Method is null ? null : $"time: {view.Method}" },
            {
                "GRIB_stepType",
                view.Method == "mean" && first.Time.StepType == "instant" ? "avg" : first.Time.StepType
            },
        };
        AddMembers(view.NamesSoleMember);
        AddTimes(view.StampsAtEnds);
        NcDimension[] levels = GribLevel.AddAxis(Dataset, cube.Levels) is { } vertical ? [vertical] : [];
        NcDimension[] grid = new GridCoordinates(first.Grid, first.Place, Dataset, attributes).Add();
        if (first.Level.Kind == LevelKind.Hybrid)
        {
            AddSurfacePressure(others, grid);
        }

        // A slash would mark a group, and a few short names are those of coordinates.
        string name = parameter.ShortName.Replace('/', '_');
        name +=
            Dataset.Header.Variable(name) is null && Dataset.Header.Dimension(name) is null && name != SurfacePressure
                ? ""
                : "_values";
        Field = AddPacked(
            name,
            [.. leading, .. levels],
            grid,
            attributes,
            map =>
                cube.At(
                    MemberOf(map / cube.Levels.Count),
                    StepOf(map / cube.Levels.Count),
                    (int)(map % cube.Levels.Count)
                ),
            view.UndoesLogarithm
        );
    }

    public MemoryDataset Dataset { get; }

    public NcVariable Field { get; }

    public List<GribVariable> Variables { get; } = [];

    /// <summary>Those of the field, and of its surface pressure.</summary>
    public List<GribMessage> Messages { get; } = [];

    public IEnumerable<string> Paths => Messages.Select(message => message.Place.Path).Distinct();

    /// <summary>A later step covers an earlier one too, from the same start.</summary>
    public bool IsRunning => cube.IsRunning;

    private CfCalendar Calendar => cube.Steps[0].End.Calendar;

    private long MemberOf(long map) => cube.Members[(int)(map / cube.Steps.Count)];

    private int StepOf(long map) => (int)(map % cube.Steps.Count);

    private void AddMembers(bool namesSoleMember)
    {
        if (cube.Members.Count == 1 && !(namesSoleMember && cube.First.Member is not null))
        {
            return;
        }

        leading.Add(Dataset.Dimension("number", cube.Members.Count));
        NcAttributes attributes = new() { { "standard_name", "realization" }, { EnsemblePlanner.NumberedMark, "yes" } };
        Dataset.Add(
            "number",
            NcType.Double,
            [leading[^1]],
            attributes,
            [.. cube.Members.Select(number => (double)number)]
        );
    }

    private void AddTimes(bool stampsAtEnds)
    {
        CfDate epoch = CfDate.Of(Calendar, cube.Steps[0].Start.Date.Year);
        double Hours(CfDate date) => (date - epoch) / (double)CfDate.Hour;
        NcDimension steps = Dataset.Dimension("time", cube.Steps.Count);
        leading.Add(steps);
        NcAttributes attributes = new()
        {
            { "standard_name", "time" },
            { "units", $"hours since {epoch}" },
            { "calendar", Calendar.Name },
        };
        Dataset.Add(
            "time",
            NcType.Double,
            [steps],
            attributes,
            [
                .. cube.Steps.Select(step =>
                    Hours(stampsAtEnds || cube.IsRunning ? step.End : CfDate.Midpoint(step.Start, step.End))
                ),
            ]
        );
        if (cube.HasRanges)
        {
            attributes.Add("bounds", "time_bnds");
            Dataset.Add(
                "time_bnds",
                NcType.Double,
                [steps, Dataset.Dimension("bnds", 2)],
                [],
                [.. cube.Steps.SelectMany(step => (double[])[Hours(step.Start), Hours(step.End)])]
            );
        }
    }

    // It is left out unless there is just one for each member and step, and the planner then asks for it.
    private void AddSurfacePressure(IEnumerable<GribMessage> others, NcDimension[] grid)
    {
        List<GribMessage> alike =
        [
            .. others.Where(each =>
                each.Parameter.IsSurfacePressure
                && each.Time.Method == cube.First.Time.Method
                && each.Grid.IsSameAs(cube.First.Grid)
            ),
        ];
        foreach (
            IGrouping<string, GribMessage> named in alike
                .GroupBy(each => each.Parameter.ShortName)
                .OrderBy(each => each.Key == GribParameter.LogPressure)
        )
        {
            ILookup<(long, GribSpan), GribMessage> found = named.ToLookup(each =>
                (each.Member ?? 0, GribCube.SpanOf(each, Calendar))
            );
            GribMessage? At(long map) =>
                cube.At(MemberOf(map), StepOf(map), 0) is { } level
                && found[(MemberOf(map), GribCube.SpanOf(level, Calendar))].ToList() is [var only]
                    ? only
                    : null;
            GribMessage?[] maps =
            [
                .. Enumerable.Range(0, cube.Members.Count * cube.Steps.Count).Select(map => At(map)),
            ];
            if (!maps.Contains(null))
            {
                NcAttributes attributes = new() { { "standard_name", "surface_air_pressure" }, { "units", "Pa" } };
                AddPacked(
                    SurfacePressure,
                    leading,
                    grid,
                    attributes,
                    map => maps[map],
                    isLogarithm: named.Key == GribParameter.LogPressure
                );
                return;
            }
        }
    }

    private NcVariable AddPacked(
        string name,
        IReadOnlyList<NcDimension> outer,
        NcDimension[] grid,
        NcAttributes attributes,
        Func<long, GribMessage?> messageAt,
        bool isLogarithm
    )
    {
        // A message is unpacked whole, as a chunk is.
        NcVariable variable = Dataset.Add(name, NcType.Double, [.. outer, .. grid], attributes);
        variable.Storage = new([.. outer.Select(_ => 1L), .. grid.Select(dimension => dimension.Length)]);
        Variables.Add(new(variable, grid.Length, messageAt, isLogarithm));
        for (long map = 0; map < variable.Length / cube.First.Grid.PointCount; map++)
        {
            if (messageAt(map) is { } message)
            {
                Messages.Add(message);
            }
        }

        return variable;
    }
}

using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>
/// An entry's "grid_file", whose positions, vertices, areas and coefficients are added to each input's.
/// </summary>
internal sealed partial class GridFile(IDataset dataset, PlanContext context)
{
    private const double SlackDegrees = 1e-2;
    private readonly Dictionary<NcVariable, double[]> numbers = [];
    private readonly Dictionary<NcVariable, (double[] North, double[] East)?> vertices = [];

    /// <summary>It is one of the recipe's defaults, and so serves only the variables that are on its grid.</summary>
    private bool IsDefault => !context.Settings.OwnKeys.Contains("grid_file");

    public string Path => dataset.Path;

    /// <summary>Models name their positions in ways of their own, and often give them no metadata.</summary>
    public static CoordinateKind KindOf(NcVariable variable) =>
        PositionName().Match(variable.BaseName) is { Success: true } match
            ? (match.Groups["north"].Success ? CoordinateKind.Latitude : CoordinateKind.Longitude)
            : CoordinateKinds.Of(variable);

    public static bool IsBounds(NcVariable variable, NcHeader header) =>
        header.Variables.Exists(other => other.Attributes.Text("bounds") == variable.BaseName);

    public bool Holds(string name) => dataset.Header.Variable(name) is not null;

    /// <summary>A field's domain, with all that the file says of its grid and levels.</summary>
    /// <param name="isRequired">The field is the entry's own, and so must be on one of the file's grids.</param>
    public Domain Describe(Domain domain, bool isRequired)
    {
        List<NcDimension> space =
        [
            .. domain.Variable.Dimensions.Where(each => each.Length > 1 && each.Name != domain.TimeDimension),
        ];
        bool isPlaced = domain.Grid.Latitude is not null;
        isRequired &= !(IsDefault && (isPlaced || space.Count == 0));
        (NcVariable North, NcVariable East)? positions = Positions(domain, space, isRequired);
        if (IsDefault && isPlaced && !Serves(domain, space, positions))
        {
            return domain;
        }

        if (positions is null && !isRequired && !SaysMore(domain, space))
        {
            return domain;
        }

        Dictionary<NcDimension, NcDimension> renamed = [];
        if (positions is var (latitude, longitude))
        {
            List<NcDimension> cells = [.. Extent(latitude).Union(Extent(longitude))];
            renamed = cells.Zip(cells.TrueForAll(space.Contains) ? cells : space.TakeLast(cells.Count)).ToDictionary();
            if (Difference(domain, latitude, longitude, renamed) is { } difference)
            {
                throw context.Stop(
                    Codes.Grid,
                    Path,
                    difference,
                    "Give the grid file of the run that wrote the input. "
                        + Remedy.Set(
                            "axes",
                            "{\"latitude\": \"<variable>\", \"longitude\": \"<variable>\"}",
                            "If the variable lies at other points of that grid"
                        )
                );
            }
        }

        DomainDraft draft = new(domain);
        NcDimension[] Renamed(NcVariable variable) =>
            [.. Extent(variable).Select(each => renamed.GetValueOrDefault(each, each))];
        foreach (NcVariable variable in dataset.Header.Variables)
        {
            bool isOwn = domain.Dataset.Header.Variable(variable.Name) is not null;
            bool clashes = Renamed(variable)
                .Any(each => space.Exists(other => other.Name == each.Name && other != each));
            if (
                !isOwn
                && !clashes
                && variable.Type.IsNumeric()
                && KindOf(variable) is CoordinateKind.None or CoordinateKind.Vertical
            )
            {
                draft.Add(new(variable.Name, variable.Type, Renamed(variable), variable.Attributes), () =>
                    Numbers(variable)
                );
            }
        }

        if (positions is var (north, east))
        {
            draft.Remove(each =>
                each != domain.Variable
                && !each.IsCoordinateVariable
                && CoordinateKinds.Of(each) is CoordinateKind.Latitude or CoordinateKind.Longitude
            );
            AddPositions(draft, north, east, Renamed(north), Renamed(east));
        }

        context.Report.Changed(
            $"took {(positions is var (y, x) ? $"the positions '{y.Name}' and '{x.Name}'" : "what the input lacks")} "
                + $"from {System.IO.Path.GetFileName(Path)}"
        );
        return draft.Finish(domain.Variable.Dimensions);
    }

    /// <summary>Refuses a file that says nothing of an operand's grid.</summary>
    public void Require(Domain domain) =>
        _ =
            domain.Dataset is DomainDraft || IsDefault
                ? domain
                : throw context.Stop(
                    Codes.Grid,
                    Path,
                    $"The file has no one pair of positions that fits {domain.Variable}.",
                    "Give the grid file of the run that wrote the input. "
                        + Remedy.Set(
                            "axes",
                            "{\"latitude\": \"<variable>\", \"longitude\": \"<variable>\"}",
                            "If it has several"
                        )
                );

    private static List<NcDimension> Extent(NcVariable variable) =>
        [.. variable.Dimensions.Where(each => each.Length != 1)];

    /// <summary>As a default, it gives a curvilinear grid only the vertices and areas of the same cells.</summary>
    private bool Serves(Domain domain, List<NcDimension> space, (NcVariable North, NcVariable East)? positions)
    {
        if (domain.Grid.Kind == GridKind.Rectilinear)
        {
            return positions is not { North: var own } || Extent(own).TrueForAll(space.Contains);
        }

        bool NamesTheInputs(string key) =>
            context.Settings.Axes.GetValueOrDefault(key) is { } axis
            && (axis.BoundsFrom is not null || (axis.From is { } name && !Holds(name)));
        return domain.Grid is { Kind: GridKind.Curvilinear, Latitude: { } latitude, Longitude: { } longitude }
            && domain.Resolve(latitude.Attributes.Text("bounds") ?? "") is null
            && !CellGrid.AxisNames.Append(latitude.BaseName).Append(longitude.BaseName).Any(NamesTheInputs)
            && positions is var (north, east)
            && domain.Extent(latitude).SequenceEqual(Extent(north))
            && longitude.Length == east.Length
            && Difference(domain, north, east, Extent(north).ToDictionary(each => each)) is null;
    }

    private double[] Numbers(NcVariable variable) =>
        numbers.TryGetValue(variable, out double[]? values)
            ? values
            : numbers[variable] = dataset.ReadNumbers(variable);

    private double[] Values(NcVariable variable) =>
        ValueEncoding.Of(variable).WithoutRange().Unpacked(Numbers(variable));

    // MPAS has its angles in radians, and older meshes do not say so.
    private string? UnitsOf(NcVariable angle) =>
        angle.Attributes.Text("units") ?? (Holds("verticesOnCell") ? "radians" : null);

    private double[] Degrees(NcVariable angle) =>
        Angles.ToDegrees(null, UnitsOf(angle)) is { IsIdentity: false } conversion
            ? [.. Values(angle).Select(conversion.Apply)]
            : Values(angle);

    private (NcVariable, NcVariable)? Positions(Domain domain, List<NcDimension> space, bool isRequired)
    {
        string[] declared = domain.Variable.Attributes.Text("coordinates").Words();
        List<NcVariable> All(CoordinateKind kind) =>
            dataset.Header.Variables.FindAll(each =>
                each.Type.IsNumeric()
                && KindOf(each) == kind
                && !IsBounds(each, dataset.Header)
                && Extent(each).Count is 1 or 2
            );
        bool HasShape(NcVariable each) =>
            Extent(each)
                .Select(dimension => dimension.Length)
                .SequenceEqual(space.TakeLast(Extent(each).Count).Select(dimension => dimension.Length));
        bool HasDimensions(NcVariable each) => Extent(each).TrueForAll(space.Contains);
        NcVariable? Choose(CoordinateKind kind, string name)
        {
            string? from = context.Settings.Axes.GetValueOrDefault(name)?.From
                ?? context.Settings.Axes.GetValueOrDefault(name[..3])?.From;
            if (dataset.Header.Variable(from) is { } named && (HasDimensions(named) || HasShape(named)))
            {
                return named;
            }

            List<NcVariable> best = All(kind)
                .Where(each => HasDimensions(each) || (HasShape(each) && !each.IsCoordinateVariable))
                .GroupBy(each =>
                    (
                        declared.Contains(each.BaseName, StringComparer.OrdinalIgnoreCase),
                        Extent(each).Count,
                        HasDimensions(each)
                    )
                )
                .MaxBy(group => group.Key)
                ?.ToList()
                ?? [];
            return best.Count < 2 ? best.FirstOrDefault()
                : !isRequired ? null
                : throw context.Stop(
                    Codes.Grid,
                    Path,
                    $"Several {name}s fit {domain.Variable}: {best.Select(each => each.Name).Listed()}.",
                    Remedy.Set(
                        "axes",
                        "{\"latitude\": \"<variable>\", \"longitude\": \"<variable>\"}",
                        "For those of its points"
                    )
                );
        }

        if (
            (Choose(CoordinateKind.Latitude, "latitude"), Choose(CoordinateKind.Longitude, "longitude")) is
            ({ } north, { } east)
        )
        {
            return (north, east);
        }

        return !isRequired || SaysMore(domain, space)
            ? null
            : throw context.Stop(
                Codes.Grid,
                Path,
                $"The file has no positions of the shape of {domain.Variable}, "
                    + $"which is [{string.Join(", ", domain.Variable.Shape)}].",
                "Give the grid file of the run that wrote the input."
            );
    }

    /// <summary>It has coefficients for the field's levels, or maps on its grid and no grid of its own.</summary>
    private bool SaysMore(Domain domain, List<NcDimension> space)
    {
        List<NcVariable> further = dataset.Header.Variables.FindAll(each =>
            domain.Dataset.Header.Variable(each.Name) is null && Extent(each).Count > 0
        );
        long? levels = VerticalFormula.Of(domain, context).Dimension?.Length;
        return further.Exists(each => Extent(each).Count == 1 && each.Length == levels)
            || (
                further.Exists(each => Extent(each).TrueForAll(space.Contains))
                && !dataset.Header.Variables.Exists(each => KindOf(each) == CoordinateKind.Latitude)
            );
    }

    /// <summary>What both files say of the cells must agree, or the grid is another run's.</summary>
    private string? Difference(
        Domain domain,
        NcVariable latitude,
        NcVariable longitude,
        Dictionary<NcDimension, NcDimension> renamed
    )
    {
        string? difference = null;
        void Same(
            NcVariable own,
            IEnumerable<double> values,
            NcVariable other,
            double[] expected,
            bool[]? skipped = null
        )
        {
            if (
                values
                    .Zip(expected)
                    .Index()
                    .Any(at =>
                        skipped?[at.Index] != true
                        && Math.Abs(CellBounds.LongitudeNear(at.Item.First - at.Item.Second, 0)) > SlackDegrees
                    )
            )
            {
                difference ??= $"Its '{other.Name}' is not the '{own.Name}' of {domain.Path}.";
            }
        }

        foreach (NcDimension dimension in renamed.Values)
        {
            if (
                (domain.Resolve(dimension.Name), dataset.Header.Variable(dimension.Name))
                    is ({ IsCoordinateVariable: true } own, { IsCoordinateVariable: true } other)
                && own.Type.IsNumeric()
                && other.Type.IsNumeric()
            )
            {
                Same(own, domain.Values(own), other, Values(other));
            }
        }

        if (
            domain.Grid is { Latitude: { } north, Longitude: { } east }
            && domain.Extent(north).SequenceEqual(Extent(latitude).Select(each => renamed[each]))
            && east.Length == longitude.Length
        )
        {
            double[] Own(NcVariable angle) =>
                [.. domain.Values(angle).Select((Angles.ToDegrees(null, UnitsOf(angle)) ?? Linear.Identity).Apply)];
            bool[]? unplaced = domain.Extent(north) is [_, var columns]
                ? CellPositions.Unplaced(Own(north), Own(east), (int)columns.Length)
                : null;
            Same(north, Own(north), latitude, Degrees(latitude), unplaced);
            Same(east, Own(east), longitude, Degrees(longitude), unplaced);
        }

        return difference;
    }

    private void AddPositions(
        DomainDraft draft,
        NcVariable north,
        NcVariable east,
        NcDimension[] northCells,
        NcDimension[] eastCells
    )
    {
        // Units that the recipe states for the centres hold for the corners too, and are applied to the vertices later.
        double? StatedFactor(bool isNorth) =>
            context.AxisSettings((isNorth ? north : east).BaseName, isNorth ? "latitude" : "longitude").Units
                is { } units
                ? Angles.ToDegrees(units, null)?.Apply(1)
                : null;
        double[] AsStated(NcVariable angle) =>
            StatedFactor(angle == north || KindOf(angle) == CoordinateKind.Latitude) is { } factor
                ? [.. Values(angle).Select(value => value * factor)]
                : Degrees(angle);
        if (!vertices.TryGetValue(north, out (double[] North, double[] East)? corners))
        {
            corners = vertices[north] = Holds(north.Attributes.Text("bounds") ?? "")
                ? null
                : GridVertices.Of(dataset.Header, north, east, AsStated, Values);
        }

        foreach (
            (NcVariable angle, NcDimension[] cells, string name, double[]? made) in new[]
            {
                (north, northCells, "latitude", corners?.North),
                (east, eastCells, "longitude", corners?.East),
            }
        )
        {
            NcAttributes attributes = new(angle.Attributes) { { "standard_name", name }, { "units", UnitsOf(angle) } };
            if (made is not null)
            {
                attributes.Add("bounds", angle.Name + "_vertices");
                draft.Add(
                    angle.Name + "_vertices",
                    [.. cells, new("corners", made.Length / angle.Length)],
                    new() { { "units", "degrees" } },
                    StatedFactor(angle == north) is { } factor ? [.. made.Select(value => value / factor)] : made
                );
            }
            else if (
                dataset.Header.Variable(
                    context.Settings.Axes.GetValueOrDefault(name)?.BoundsFrom ?? attributes.Text("bounds")
                ) is
                { } bounds
            )
            {
                IEnumerable<NcDimension> dimensions = Extent(bounds)
                    .Select(each => Extent(angle).IndexOf(each) is >= 0 and int at ? cells[at] : each);
                draft.Add(new(bounds.Name, bounds.Type, [.. dimensions], bounds.Attributes), () => Numbers(bounds));
            }

            draft.Add(new(angle.Name, angle.Type, cells, attributes), () => Numbers(angle));
            draft.Coordinates.Add(angle.Name);
        }
    }

    [GeneratedRegex(
        @"^(?:(?:geo|[cevtun])?(?<north>lat)(?:cell|edge|vertex|_[tuvc])?|(?<north>gphi)[tuvf]"
            + "|(?:geo|[cevtun])?lon(?:cell|edge|vertex|_[tuvc])?|glam[tuvf])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PositionName();
}

using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>One site of a netCDF file. Its position is NaN where the file does not give it.</summary>
internal sealed record NetCdfSite(string Name, int Index, double Latitude, double Longitude, SiteSource Source)
{
    public SitePlace Place => new(Name, Latitude, Longitude);
}

internal readonly record struct SitePlace(string Name, double Latitude, double Longitude)
{
    /// <summary>One site's files may differ in its name or in its position, but not in both.</summary>
    public static bool AreSeveral(IReadOnlyCollection<SitePlace> sites) =>
        sites.DistinctBy(site => site.Name).Count() > 1
        && sites.DistinctBy(site => (site.Latitude, site.Longitude)).Count() > 1;
}

/// <summary>
/// Finds the sites of a netCDF file in any of CF's layouts for time series (appendix H.2): a single series, an
/// orthogonal or incomplete array, or a contiguous or indexed ragged array.
/// </summary>
internal sealed class SiteLayout
{
    private const string SiteWords = "(?i)site|station|stn|stid|^n?loc|gauge|tower|buoy|city";
    private readonly SiteFile file;
    private readonly NcHeader header;
    private readonly IReadOnlyList<NcVariable> coordinates;
    private readonly StationRecipe recipe;
    private readonly NcVariable? ids;
    private readonly NcVariable? indices;
    private readonly NcVariable? counts;

    /// <exception cref="RefusalException">The recipe names a variable that the file lacks.</exception>
    public SiteLayout(SiteFile file, StationRecipe recipe)
    {
        (this.file, header, this.recipe) = (file, file.Header, recipe);
        coordinates = CoordinateKinds.In(header);
        ids = Stated(recipe.Site, "site")
            ?? header.Variables.Find(each =>
                each.Attributes.Text("cf_role")?.ToLowerInvariant() is "timeseries_id" or "station_id"
            );
        string? feature = header.Attributes.Text("featureType")?.ToLowerInvariant();
        bool isDeclared = ids is not null || feature?.StartsWith("timeseries", StringComparison.Ordinal) == true;
        if (isDeclared || feature is null)
        {
            indices = header.Variables.Find(each =>
                each.Attributes.Has("instance_dimension") && each.Dimensions.Count == 1
            );
            counts = header.Variables.Find(each =>
                each.Attributes.Has("sample_dimension") && each.Dimensions.Count == 1
            );
            Instances = (
                ids is null ? null
                : ids.ValueDimensions is [var only] && !IsOfTime(only) ? only
                : null
            )
                ?? header.Dimension(indices?.Attributes.Text("instance_dimension"))
                ?? counts?.Dimensions[0]
                ?? DimensionOfPositions(isDeclared);
        }
    }

    /// <summary>The dimension of the sites; null where there is none, as in a single series or a grid.</summary>
    public NcDimension? Instances { get; }

    /// <summary>The file is a grid, a track or a mesh.</summary>
    public bool HasNoSites =>
        Instances is null
            ? Position(CoordinateKind.Latitude) is null
                && coordinates.Any(each => CoordinateKinds.Of(each) == CoordinateKind.Latitude)
                || Position(CoordinateKind.Longitude) is null
                    && coordinates.Any(each => CoordinateKinds.Of(each) == CoordinateKind.Longitude)
            : Position(CoordinateKind.Latitude) is { } north
                && header.Resolve(north.Attributes.Text("bounds"), north)?.Shape is [_, > 2];

    /// <summary>
    /// The dimension along which each site has elements of its own; null where all share their times.
    /// </summary>
    public NcDimension? Samples =>
        Instances is null ? null
        : indices is not null ? indices.Dimensions[0]
        : counts is not null ? header.Dimension(counts.Attributes.Text("sample_dimension"))
        : OwnTimes?.Dimensions.First(each => each != Instances);

    private NcVariable? OwnTimes =>
        coordinates.FirstOrDefault(each =>
            IsTime(each)
            && each.Dimensions.Count == 2
            && each.Dimensions.Contains(Instances)
            && each.Dimensions[0] != each.Dimensions[1]
            && !each.Dimensions.Any(IsOfTime)
        );

    /// <summary>The recipe takes this position from an axis of a grid, which the file does not mark as one.</summary>
    public bool IsAxisOfGrid(AxisRecipe? axis) =>
        Instances is null
        && axis?.From is { } name
        && (header.Variable(name) is { } variable ? !IsOfSites(variable) : header.Dimension(name)?.Length > 1);

    /// <summary>The sites that have any steps.</summary>
    /// <param name="axes">What the recipe says of the latitude and the longitude.</param>
    public List<NetCdfSite> Sites(Func<CoordinateKind, AxisRecipe?> axes)
    {
        int count = (int)(Instances?.Length ?? 1);
        string[] names = Names(count);
        double[]? north = Degrees(CoordinateKind.Latitude, axes(CoordinateKind.Latitude));
        double[]? east = Degrees(CoordinateKind.Longitude, axes(CoordinateKind.Longitude));
        List<int>[]? rows = Samples is { } samples ? Rows(count, samples) : null;
        SiteSource SourceOf(int site) =>
            new(
                file,
                Instances is null ? [] : new Dictionary<string, long> { [Instances.Name] = site },
                rows is null ? null : (Samples!.Name, rows[site])
            );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Where(site => rows?[site].Count != 0)
                .Select(site => new NetCdfSite(
                    names[site],
                    site,
                    north?[site] ?? double.NaN,
                    east?[site] ?? double.NaN,
                    SourceOf(site)
                )),
        ];
    }

    private static bool IsTime(NcVariable variable) =>
        variable.Type.IsNumeric() && CoordinateKinds.Of(variable) == CoordinateKind.Time;

    private static bool NamesSites(string name) =>
        ColumnNames.RoleOf(name) == ColumnRole.Site
        || ColumnNames.Letters(name)
            is "platformcode"
                or "platformid"
                or "platformname"
                or "sitenames"
                or "stationnames";

    private bool IsOfTime(NcDimension dimension) =>
        coordinates.Any(each =>
            IsTime(each)
            && each.Dimensions is [var only]
            && only == dimension
            && (each.IsCoordinateVariable || !Patterns.Of(SiteWords).IsMatch(dimension.Name))
        );

    private NcVariable? Stated(string? name, string key) =>
        name is null
            ? null
            : header.Variable(name)
                ?? throw StationTable.Refusal(
                    file.Path,
                    "There is no variable "
                        + $"'{name}'.{Spelling.Suggest(name, header.Variables.Select(each => each.Name))}",
                    StationRecipe.Set(key, "\"<variable>\"")
                );

    // The cells of a mesh lie along one dimension too, so something must say that these are sites.
    private NcDimension? DimensionOfPositions(bool isDeclared)
    {
        bool Has(CoordinateKind kind, string? stated, NcDimension dimension) =>
            stated is null
                ? coordinates.Any(each =>
                    CoordinateKinds.Of(each) == kind && each.Dimensions.SequenceEqual([dimension])
                )
                : header.Variable(stated)?.Dimensions.SequenceEqual([dimension]) == true;
        isDeclared |=
            recipe.Sites is not null
            || recipe.Latitude is not null
            || header.Attributes.Any(each => NamesSites(each.Name));
        bool hasPositions = coordinates.Any(each => CoordinateKinds.Of(each) == CoordinateKind.Latitude);
        bool IsNamed(NcDimension dimension) =>
            Patterns.Of(SiteWords).IsMatch(dimension.Name)
            || header.Variables.Exists(each =>
                each.Dimensions.Count == (each.Type == NcType.Char ? 2 : 1)
                && each.Dimensions[0] == dimension
                && NamesSites(each.BaseName)
            );
        return header.Dimensions.Find(each =>
            !IsOfTime(each)
            && (
                Has(CoordinateKind.Latitude, recipe.Latitude, each)
                && Has(CoordinateKind.Longitude, recipe.Longitude, each)
                    ? isDeclared || IsNamed(each)
                    : !hasPositions && NamesSites(each.Name)
            )
        );
    }

    private bool IsOfSites(NcVariable variable) =>
        Instances is null
            ? variable.ValueDimensions.TrueForAll(each => each.Length == 1)
            : variable.ValueDimensions.SequenceEqual([Instances]);

    private NcVariable? Position(CoordinateKind kind, string? from = null)
    {
        string key = kind.ToString().ToLowerInvariant();
        NcVariable? stated = Stated(
            (kind == CoordinateKind.Latitude ? recipe.Latitude : recipe.Longitude) ?? from,
            key
        );
        if (stated is not null && !(IsOfSites(stated) && stated.Type.IsNumeric()))
        {
            throw StationTable.Refusal(
                file.Path,
                $"{stated} does not hold one {key} for each site.",
                StationRecipe.Set(key, "\"<variable>\"")
            );
        }

        return stated
            ?? coordinates
                .Where(each => CoordinateKinds.Of(each) == kind && each.Type.IsNumeric() && IsOfSites(each))
                .MinBy(each => CoordinateKinds.ByName(each.BaseName) != kind);
    }

    private double[]? Degrees(CoordinateKind kind, AxisRecipe? axis)
    {
        if (Position(kind, axis?.From) is not { } variable)
        {
            return null;
        }

        string? units = variable.Attributes.Text("units");
        if (Angles.ToDegrees(axis?.Units, units) is { } conversion)
        {
            return [.. file.Values(variable).Select(conversion.Apply)];
        }

        // The position of a single site is left to planning, which asks the same.
        (string name, string usual) =
            kind == CoordinateKind.Latitude ? ("latitude", "degrees_north") : ("longitude", "degrees_east");
        Remedy Stating(string? own, string condition) =>
            Remedy.Set("axes", $"{{\"{name}\": {{\"units\": \"{own}\"}}}}", condition);
        return variable.Length == 1
            ? null
            : throw StationTable.Refusal(
                file.Path,
                $"The {name} '{variable.Name}' is in '{units}', "
                    + $"which is {(Angles.IsBackward(units) ? "often a slip" : "no angle")}.",
                Stating(usual, $"If it is in {usual}")
                    + (Angles.IsBackward(units) ? ". " + Stating(units, "If it is as it says") : "")
            );
    }

    /// <summary>A site that has no name is known by its index, or if it is alone by none.</summary>
    private string[] Names(int count)
    {
        if (ids is not null && !IsOfSites(ids) && recipe.Site is not null)
        {
            throw StationTable.Refusal(
                file.Path,
                $"{ids} does not hold one name for each site.",
                StationRecipe.Set("site", "\"<variable>\"")
            );
        }

        List<NcVariable> own = header.Variables.FindAll(each =>
            IsOfSites(each) && (each.Type.IsText() || each.Type.IsNumeric())
        );
        NcVariable? named = own.Find(each => each == ids)
            ?? own.Where(each => NamesSites(each.BaseName))
                .MinBy(each => each.Name.EndsWith("name", StringComparison.OrdinalIgnoreCase))
            ?? own.Find(each => each.BaseName == Instances?.Name)
            ?? (Instances is not null && own.FindAll(each => each.Type.IsText()) is [var only] ? only : null);
        string[]? names =
            named is null
                ? header.Attributes.FirstOrDefault(each => NamesSites(each.Name))?.Text?.Split(count > 1 ? ',' : '\0')
            : named.Type.IsText() ? file.ReadText(named)
            : [.. file.ReadNumbers(named).Select(number => number.Exact())];
        string NameOf(int site) =>
            (names?.Length == count ? names[site].Squeezed().NullIfBlank() : null)
            ?? (count > 1 ? site.ToString(CultureInfo.InvariantCulture) : "");
        return [.. Enumerable.Range(0, count).Select(NameOf)];
    }

    private List<int>[] Rows(int count, NcDimension samples)
    {
        if (indices is null && counts is null)
        {
            NcVariable time = OwnTimes!;
            double[] times = file.Values(time);
            (int across, int along) = time.Dimensions[0] == Instances ? ((int)samples.Length, 1) : (1, count);
            return
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(site =>
                        Indices.Where((int)samples.Length, row => !double.IsNaN(times[(site * across) + (row * along)]))
                    ),
            ];
        }

        double[] sites = indices is not null ? file.Values(indices) : SitesOfCounts(samples);
        NcVariable? stamps = header.Variables.Find(each => IsTime(each) && each.Dimensions.SequenceEqual([samples]));
        double[]? dated = stamps is null ? null : file.Values(stamps);
        List<int>[] rows = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        foreach ((int row, double site) in sites.Index())
        {
            // Room that is kept for later elements has neither a site nor a time.
            if (double.IsNaN(site) && (dated is null || double.IsNaN(dated[row])))
            {
                continue;
            }

            if (!(site >= 0 && site < count && double.IsInteger(site)))
            {
                throw Damaged(
                    $"Element {row} along '{samples.Name}' belongs to none of the {count.Counted("site")}, "
                        + "which count from 0."
                );
            }

            rows[(int)site].Add(row);
        }

        return rows;
    }

    private double[] SitesOfCounts(NcDimension samples)
    {
        double[] lengths = [.. file.Values(counts!).Select(length => double.IsNaN(length) ? 0 : length)];
        if (
            lengths.Sum() > samples.Length
            || !Array.TrueForAll(lengths, length => length >= 0 && double.IsInteger(length))
        )
        {
            throw Damaged(
                $"The counts add up to {lengths.Sum().Exact()}, but '{samples.Name}' has {samples.Length} elements."
            );
        }

        IEnumerable<double> sites = lengths.SelectMany((length, site) => Enumerable.Repeat((double)site, (int)length));
        return [.. sites, .. Enumerable.Repeat(double.NaN, (int)(samples.Length - lengths.Sum()))];
    }

    private RefusalException Damaged(string problem) =>
        StationTable.Refusal(
            file.Path,
            problem,
            $"Correct '{(indices ?? counts)!.Name}' in the input, as section 9.3 of CF describes it."
        );
}

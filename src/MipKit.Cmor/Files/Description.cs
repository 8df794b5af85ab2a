using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using MipKit.Writing;

namespace MipKit.Cmor.Files;

/// <summary>Describes a variable, with its axes, its grid and its formula terms, to the library's writer.</summary>
internal sealed class Description
{
    private readonly Variable variable;
    private readonly List<Term> terms = [];

    /// <param name="defined">All the session's terms, of which the variable takes those of its levels.</param>
    public Description(Variable variable, IReadOnlyList<Term> defined)
    {
        this.variable = variable;
        foreach (Axis level in variable.Dimensions.Space)
        {
            List<Term> own = [.. defined.Where(term => ReferenceEquals(term.Level, level))];
            foreach ((_, string name) in level.Entry.FormulaTerms.Where(term => term.Variable != level.Name))
            {
                terms.Add(Choose(name, level, own));
            }
        }
    }

    /// <summary>The terms whose values are written like the field's.</summary>
    public IEnumerable<Term> Streamed => terms.Where(term => term.IsStreamed);

    public VariableDescription For(string calendar)
    {
        List<Coordinate> coordinates = [.. variable.Dimensions.Space.Select(CoordinateOf)];
        if (variable.Dimensions.Time is { } time)
        {
            coordinates.Insert(0, Coordinate.UnlimitedTime(time.Units!, calendar));
        }

        return new(variable.Table.Name, variable.Entry.Key, variable.Units ?? "1", coordinates)
        {
            MissingValue = variable.MissingValue,
        };
    }

    private static NcDimension[] DimensionsOf(CoordinateSite site, IEnumerable<Axis> axes) =>
        [.. axes.Select(axis => site.Dataset.Dimension(axis.Name, axis.Length))];

    // One level may have a term twice, as for means and for instants. The later definition counts.
    private Term Choose(string name, Axis level, List<Term> own)
    {
        int Shared(Term term) => term.Dimensions.Axes.Intersect(variable.Dimensions.Axes).Count();
        return Enumerable.Reverse(own).Where(term => term.Name == name).MaxBy(Shared)
            ?? throw new MipKitException($"The axis '{level.Entry}' lacks its term '{name}'. Define it with zfactor.");
    }

    private Coordinate CoordinateOf(Axis axis)
    {
        if (axis.Labels is { } labels)
        {
            return Coordinate.Labels(axis.Name, labels);
        }

        return new([axis.Name], [axis.Length], site =>
        {
            NcAttributes attributes = new()
            {
                { "standard_name", axis.Entry.StandardName },
                { "units", axis.Entry.Units is null ? null : axis.Units },
                { "positive", axis.Entry.Positive },
                { "formula_terms", axis.Entry.Properties["z_factors"] },
            };
            double[] values = axis.Values ?? [.. Enumerable.Range(1, axis.Length).Select(number => (double)number)];
            site.AddAxis(axis.Name, attributes, values, axis.Bounds);
            foreach (Term term in terms.Where(term => ReferenceEquals(term.Level, axis)))
            {
                AddTerm(site, term);
            }

            if (variable.Dimensions.Grid is { IsRegular: false } grid && ReferenceEquals(grid.Axes[0], axis))
            {
                AddGrid(site with { Own = DimensionsOf(site, grid.Axes) }, grid);
            }
        });
    }

    private void AddTerm(CoordinateSite site, Term term)
    {
        NcAttributes attributes = new() { { "units", term.Units ?? variable.Table.Term(term.Name)?.Units } };
        NcDimension[] space = DimensionsOf(site, term.Dimensions.Space);
        if (term.IsStreamed)
        {
            site.Dataset.Add(
                term.Name,
                site.Type,
                term.Dimensions.Time is null ? space : [.. site.Time, .. space],
                attributes
            );
        }
        else
        {
            (site with { Own = space }).AddAxis(term.Name, attributes, term.Values!, term.Bounds);
        }
    }

    private static void AddGrid(CoordinateSite site, Grid grid)
    {
        if (grid is { Latitudes: { } north, Longitudes: { } east })
        {
            site.AddPositions(north, east, grid.LatitudeVertices, grid.LongitudeVertices);
        }

        if (grid.Mapping.Count > 0)
        {
            site.Add(CoordinateSite.Mapping, [], grid.Mapping, [0]);
        }
    }
}

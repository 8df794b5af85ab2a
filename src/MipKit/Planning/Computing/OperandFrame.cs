using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>The grid and the time steps that the operands of a computation share.</summary>
/// <param name="shape">The operand that has the most dimensions.</param>
/// <param name="clock">The operand whose steps are the result's; null for a fixed field.</param>
internal sealed class OperandFrame(PlanContext context, Operand shape, Operand? clock)
{
    /// <summary>One file may hold in single precision what another holds in double.</summary>
    private const double RelativeSlack = 1e-6;
    private const double SlackDegrees = 1e-3;

    /// <summary>Each dimension that an operand has brought, with that operand's domain.</summary>
    private readonly OrderedDictionary<string, (NcDimension Dimension, Domain Domain)> known = new(
        InputValues
            .SpaceOf(shape.Field.Domain)
            .Select(each => KeyValuePair.Create(each.Name, (each, shape.Field.Domain)))
    );

    public Operand Shape => shape;

    /// <summary>The coordinate along a dimension, with the domain that holds it.</summary>
    public (NcVariable? Coordinate, Domain Domain) Along(string dimension) =>
        known.TryGetValue(dimension, out var own)
            ? (CoordinateOf(own.Domain, own.Dimension), own.Domain)
            : (null, shape.Field.Domain);

    /// <summary>An operand's values, on the frame's dimensions and at its steps.</summary>
    public ComputedValues Fit(string name, Operand operand)
    {
        Domain domain = operand.Field.Domain;
        Dictionary<string, AxisPick> fitted = [];
        List<NcDimension> own = [.. InputValues.SpaceOf(domain)];
        foreach (NcDimension dimension in own.AsEnumerable().Reverse())
        {
            string partner = Partner(domain, dimension, own, fitted) ?? dimension.Name;
            known.TryAdd(partner, (dimension, domain));
            fitted[dimension.Name] = new(partner, Order(name, domain, dimension, partner));
        }

        ComparePositions(name, domain, fitted);
        return new InputValues(InTime(name, operand), fitted);
    }

    private static NcVariable? CoordinateOf(Domain domain, NcDimension dimension) =>
        domain.Variable.IsCoordinateVariable
            ? domain.Variable
            : domain
                .Coordinates.Where(each => domain.Extent(each).SequenceEqual([dimension]))
                .Where(each =>
                    each.IsCoordinateVariable || domain.Grid.Kind == GridKind.Rectilinear || each.Type.IsText()
                )
                .MaxBy(each => each.IsCoordinateVariable);

    private static CoordinateKind KindOf(Domain domain, NcDimension dimension) =>
        CoordinateOf(domain, dimension) is { } coordinate ? CoordinateKinds.Of(coordinate) : CoordinateKind.None;

    private static Linear ToDegrees(NcVariable angle) =>
        Angles.ToDegrees(null, angle.Attributes.Text("units")) ?? Linear.Identity;

    /// <summary>
    /// The frame's dimension that has its name, or its kind; or in another file, its place and length.
    /// </summary>
    private string? Partner(
        Domain domain,
        NcDimension dimension,
        List<NcDimension> own,
        Dictionary<string, AxisPick> fitted
    )
    {
        if (known.ContainsKey(dimension.Name))
        {
            return dimension.Name;
        }

        List<string> free =
        [
            .. known.Keys.Where(key =>
                own.TrueForAll(each => each.Name != key) && fitted.Values.All(pick => pick.Dimension != key)
            ),
        ];
        CoordinateKind kind = KindOf(domain, dimension);
        bool IsAlike(string key) => KindOf(known[key].Domain, known[key].Dimension) == kind;
        if (kind is CoordinateKind.Latitude or CoordinateKind.Longitude)
        {
            return free.Find(IsAlike);
        }

        if (domain.Path == shape.Field.Path)
        {
            return null;
        }

        if (kind != CoordinateKind.None)
        {
            return free.Find(key => IsAlike(key) && known[key].Dimension.Length == dimension.Length);
        }

        string? placed = InputValues.SpaceOf(shape.Field.Domain).Reverse().ElementAtOrDefault(fitted.Count)?.Name;
        if (placed is null || !free.Contains(placed) || known[placed].Dimension.Length != dimension.Length)
        {
            return null;
        }

        context.Report.Assumed($"that '{dimension.Name}' of {Path.GetFileName(domain.Path)} is '{placed}'");
        return placed;
    }

    /// <summary>For each of the frame's indices, the operand's. Its cells may be stored in another order.</summary>
    private int[] Order(string name, Domain domain, NcDimension dimension, string partner)
    {
        (NcDimension expected, Domain other) = known[partner];
        if (expected.Length != dimension.Length)
        {
            throw Differs(
                name,
                domain,
                $"its '{dimension.Name}' has the length {dimension.Length}, and not {expected.Length}"
            );
        }

        int[] plain = [.. Enumerable.Range(0, (int)dimension.Length)];
        if (
            (CoordinateOf(domain, dimension), CoordinateOf(other, expected)) is not ({ } own, { } wanted)
            || (own == wanted && domain.Path == other.Path)
        )
        {
            return plain;
        }

        if (own.Type.IsText() || wanted.Type.IsText())
        {
            bool agree =
                own.Type.IsText() != wanted.Type.IsText()
                || domain.Dataset.ReadText(own).SequenceEqual(other.Dataset.ReadText(wanted));
            return agree ? plain : throw Differs(name, domain, $"its '{own.Name}' has other labels");
        }

        Linear conversion =
            (own.Attributes.Text("units"), wanted.Attributes.Text("units")) is ({ } from, { } to)
            && CoordinateKinds.Of(wanted) == CoordinateKind.Vertical
                ? UnitSpelling.Conversion(from, to) ?? Linear.Identity
                : Linear.Identity;
        bool isLongitude = CoordinateKinds.Of(wanted) == CoordinateKind.Longitude;
        double Tidy(double value) => isLongitude ? CellBounds.WrapLongitude(value + SlackDegrees) : value;
        double[] values = [.. domain.Values(own).Select(conversion.Apply).Select(Tidy)];
        double[] targets = [.. other.Values(wanted).Select(Tidy)];
        double largest = isLongitude ? 360 : targets.Max(Math.Abs);
        int[] order = new int[plain.Length];
        foreach ((int mine, int theirs) in plain.OrderBy(at => values[at]).Zip(plain.OrderBy(at => targets[at])))
        {
            order[theirs] =
                Math.Abs(values[mine] - targets[theirs]) > RelativeSlack * largest
                    ? throw Differs(
                        name,
                        domain,
                        $"its '{own.Name}' has {domain.Values(own)[mine].Show()} in place of "
                            + $"{other.Values(wanted)[theirs].Show()}"
                    )
                    : mine;
        }

        return order;
    }

    // Staggered grids share their dimensions, and differ only in their two-dimensional positions.
    private void ComparePositions(string name, Domain domain, Dictionary<string, AxisPick> fitted)
    {
        Domain other = shape.Field.Domain;
        if (
            domain.Grid.Kind == GridKind.Rectilinear
            || other.Grid.Kind == GridKind.Rectilinear
            || ReferenceEquals(domain, other)
        )
        {
            return;
        }

        foreach (
            (NcVariable? own, NcVariable? wanted) in new[]
            {
                (domain.Grid.Latitude, other.Grid.Latitude),
                (domain.Grid.Longitude, other.Grid.Longitude),
            }
        )
        {
            if (
                own is null
                || wanted is null
                || own.Length != wanted.Length
                || !domain
                    .Extent(own)
                    .Select(each => fitted.GetValueOrDefault(each.Name).Dimension)
                    .SequenceEqual(other.Extent(wanted).Select(each => each.Name))
            )
            {
                continue;
            }

            (Linear mine, Linear theirs) = (ToDegrees(own), ToDegrees(wanted));
            if (
                domain
                    .Values(own)
                    .Zip(other.Values(wanted))
                    .Any(pair =>
                        Math.Abs(CellBounds.LongitudeNear(mine.Apply(pair.First) - theirs.Apply(pair.Second), 0))
                        > SlackDegrees
                    )
            )
            {
                throw Differs(name, domain, $"its '{own.Name}' puts the cells elsewhere than '{wanted.Name}' does");
            }
        }
    }

    private PlanStoppedException Differs(string name, Domain domain, string fault) =>
        context.Stop(
            Codes.Grid,
            domain.Path,
            $"'{name}' is not on the grid and levels of '{shape.Field.Name}' in {shape.Field.Path}: {fault}.",
            "Operands must share their grid and levels. Put them on the same ones first."
        );

    private Field InTime(string name, Operand operand)
    {
        Field field = operand.Field;
        if (
            ReferenceEquals(operand, clock)
            || (field.Time is null && operand.Reads.DistinctBy(read => read.Stored.Source.Path).Count() == 1)
        )
        {
            return field;
        }

        if (clock is null || (field.Time is null && !operand.Inputs.SequenceEqual(clock.Inputs)))
        {
            throw context.Stop(
                Codes.Time,
                field.Path,
                $"'{name}' has several inputs or time steps, which the variable does not share.",
                "Give it one input, without time."
            );
        }

        IReadOnlyList<Step> wanted = clock.Field.Steps;
        if (field.Time is null)
        {
            // It has no time of its own, so each step takes it from the file that the step is in.
            Step InSameFile(Step step) =>
                step with
                {
                    Source = step.Source is { } source ? source with { Index = 0 } : null,
                    Baseline = null,
                };
            return field with { Time = clock.Field.Time! with { Steps = wanted.View(InSameFile) } };
        }

        IReadOnlyList<Step> own = field.Steps;
        (CfCalendar calendar, CfCalendar expected) = (own[0].Stamp.Calendar, wanted[0].Stamp.Calendar);
        if (
            calendar != expected
            && !(calendar.IsGregorian && expected.IsGregorian && own[0].Start.Date.Year > CfCalendar.FirstGregorianYear)
        )
        {
            throw context.Stop(
                Codes.Time,
                field.Path,
                $"'{name}' has the {calendar} calendar, but '{clock.Field.Name}' has the {expected} one.",
                $"If it is mislabelled, give '{name}' its \"calendar\" under \"with\"."
            );
        }

        static (long, long, long) Key(Step step) =>
            (step.Stamp.Milliseconds, step.Start.Milliseconds, step.End.Milliseconds);
        int[] matches = new int[wanted.Count];
        for (int index = 0, next = 0; index < matches.Length; index++)
        {
            Step step = wanted[index];
            while (next < own.Count - 1 && own[next].Stamp.Milliseconds < step.Stamp.Milliseconds)
            {
                next++;
            }

            matches[index] = Key(own[next]) == Key(step) ? next : throw Lacks(name, field, step);
        }

        return field.WithSteps(own.At(matches));
    }

    private PlanStoppedException Lacks(string name, Field field, Step step) =>
        context.Stop(
            Codes.Time,
            field.Path,
            $"'{name}' has no step for {(step.Start == step.End ? step.Stamp : $"{step.Start} to {step.End}")}, "
                + $"which '{clock!.Field.Name}' has, stamped {step.Original}. "
                + $"Its own {field.Steps.Count.Counted("step")} run from {field.Steps[0].Start} to "
                + $"{field.Steps[^1].End}.",
            "Operands must share their time steps. Supply the rest, or choose those that all have with \"period\"."
                + (
                    field.Steps.Count == 1
                        ? $" If it holds at all times, give '{name}' under \"with\" the key \"select\": {{\"time\": "
                            + $"0}}."
                        : ""
                )
        );
}

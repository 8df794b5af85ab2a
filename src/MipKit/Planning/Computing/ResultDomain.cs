using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;

namespace MipKit.Planning.Computing;

/// <summary>Makes the domain of an expression's result from those of its operands.</summary>
internal sealed class ResultDomain(PlanContext context, ExpressionPlanner planner, IReadOnlyList<Operand> operands)
{
    /// <summary>The widest operand's domain, less what was summed over or picked, and with what was stacked.</summary>
    public Domain Of(ComputedValues values, Domain shape, string name)
    {
        List<NcDimension> own = [.. InputValues.SpaceOf(shape)];
        if (
            values.Dimensions.FirstOrDefault(each =>
                each != Slab.Time && !planner.Stacks.Contains(each) && own.TrueForAll(known => known.Name != each)
            ) is
            { } stray
        )
        {
            throw context.Stop(
                Codes.Grid,
                shape.Path,
                $"An operand has the dimension '{stray}', which {shape.Variable} lacks, so they are not on one grid.",
                "Operands must share their grid and levels. Put them on the same ones first, "
                    + "or sum over that dimension."
            );
        }

        // A level that was picked stays as a coordinate, so that it is held against the table's.
        Dictionary<string, long> picked = planner
            .Picks.GroupBy(pick => pick.Dimension)
            .Where(picks => picks.Count() == 1 && !values.Has(picks.Key) && own.Exists(each => each.Name == picks.Key))
            .ToDictionary(picks => picks.Key, picks => picks.Single().Index);
        bool IsShared(KeyValuePair<string, long> choice) =>
            operands.All(other =>
                other.Field.Domain.Selected.GetValueOrDefault(choice.Key, choice.Value) == choice.Value
            );
        string[] gone =
        [
            .. own.Select(each => each.Name).Where(each => !values.Has(each) && !picked.ContainsKey(each)),
            .. shape.Selected.Where(choice => !IsShared(choice)).Select(choice => choice.Key),
        ];
        DomainDraft draft = new(shape);
        draft.RemoveAlong(gone);
        IEnumerable<NcDimension> dimensions = shape
            .Variable.Dimensions.Where(each => !gone.Contains(each.Name))
            .Concat(planner.Stacks.Where(values.Has).Select(each => new NcDimension(each, values.Axis(each).Length)))
            .OrderBy(each =>
                each.Name == shape.TimeDimension ? 0
                : planner.Stacks.Contains(each.Name) ? 1
                : 2
            );
        NcAttributes attributes = new(
            shape.Variable.Attributes.Where(each => each.Name is "grid_mapping" or "cell_measures" or "GRIB_stepType")
        );
        return picked.Aggregate(draft.Finish(dimensions, attributes, shape.Variable.Group + name), (domain, pick) =>
            domain.At(pick.Key, pick.Value)
        );
    }
}

using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;

namespace MipKit.Rewriting;

/// <summary>Leaves the land out of a planned ocean field's nominal resolution, which may take reading a map.</summary>
internal static class SeaResolution
{
    public static void Settle(FieldPlan plan)
    {
        SpacePlan space = plan.Space;
        NcHeader frame = space.Frame.Header;
        NcVariable? BoundsOf(string name) =>
            frame.Variable(
                frame.Variables.Find(each => each.Attributes.Text("standard_name") == name)?.Attributes.Text("bounds")
            );
        if (
            !plan.Context.Standard.Attributes.ContainsKey("nominal_resolution")
            || !SeaGrid.IsMaskedByLand(plan.Context.Entry.Realm)
            || space.NominalResolution is not { } overall
            || NominalResolution.Class(overall) is null
            || (BoundsOf("latitude"), BoundsOf("longitude")) is not ({ } north, { } east)
        )
        {
            return;
        }

        List<string> map =
        [
            .. north.Dimensions.SkipLast(1).Concat(east.Dimensions.SkipLast(1)).Select(each => each.Name).Distinct(),
        ];
        if (!space.Axes.Select(axis => axis.Dimension.Name).Where(map.Contains).SequenceEqual(map))
        {
            return;
        }

        AxisPick[] picks =
        [
            .. space.Axes.Select(axis => new AxisPick(
                axis.Source,
                map.Contains(axis.Dimension.Name) ? axis.Order : axis.Order[..1]
            )),
        ];
        bool hasVertices = north.Dimensions.SequenceEqual(east.Dimensions);
        SeaGrid grid = new(
            space.Frame.ReadNumbers(north),
            space.Frame.ReadNumbers(east),
            hasVertices ? (int)north.Dimensions[^1].Length : null
        );
        space.SeaResolution = grid.Resolution(overall, () => FirstMap.Read(plan.Members[0].Of(plan.Field), picks));
        space.NominalResolution = space.SeaResolution;
    }
}

using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class LayersMeet()
    : FileRule(
        "COO012",
        "Soil layers span their full extent",
        "The first layer starts at the surface, and each further one where the layer above it ends.",
        "Give the bounds of the model's own layers."
    )
{
    private const double SlackMetres = 1e-4;

    public override IReadOnlyList<Type> After => [typeof(BoundsFit), typeof(BoundsPresent)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Checks.LayersAreContiguous;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((FieldAxis axis, NcVariable depth) in file.Layout.Numeric)
        {
            if (
                axis is not { Kind: CoordinateKind.Vertical, Entry.StandardName: "depth" }
                || file.IsFaulty(depth.Name)
                || file.BoundsOf(depth) is not { } bounds
                || file.IsFaulty(bounds.Name)
            )
            {
                continue;
            }

            double reached = 0;
            foreach (double[] layer in file.Values(bounds).Chunk(2))
            {
                if (Math.Abs(layer.Min() - reached) > SlackMetres)
                {
                    yield return Breach(
                        depth.Name + ":bounds",
                        $"A layer of '{bounds.Name}' starts at {layer.Min().Show()}, not at {reached.Show()}, "
                            + "where the soil above it ends."
                    );
                    break;
                }

                reached = layer.Max();
            }
        }
    }
}

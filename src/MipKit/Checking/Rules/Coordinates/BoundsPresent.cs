using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class BoundsPresent()
    : FileRule(
        "COO006",
        "Coordinates have the bounds that the table asks for",
        "Bounds give each cell's weight and each mean's period. They exist, and have the coordinate's shape with one "
            + "more dimension. A climatology names them in a climatology attribute. A single site needs none. "
            + "obs4MIPs only recommends horizontal ones, and the absence of a curvilinear grid's vertices, "
            + "which no table demands, is a warning.",
        "Add the bounds; 'mipkit rewrite' builds them."
    )
{
    public override IReadOnlyList<Type> After => [typeof(NameCharacters), typeof(RequestedLevels)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        FieldLayout layout = file.Layout;
        IEnumerable<(NcVariable? Variable, AxisEntry? Entry)> auxiliary = layout is { IsIrregular: true, IsMap: true }
            ? [(layout.Latitude, null), (layout.Longitude, null)]
            : [];
        foreach (
            (NcVariable? variable, AxisEntry? entry) in layout
                .Axes.Select(axis => (axis.Variable, axis.Entry))
                .Concat(auxiliary)
        )
        {
            if (variable is null || !variable.Type.IsNumeric())
            {
                continue;
            }

            bool isHorizontal = variable == layout.Latitude || variable == layout.Longitude;
            bool isNeeded =
                entry is { MustHaveBounds: true }
                && (!entry.IsScalar || entry.ScalarBounds.Count > 0)
                && !(isHorizontal && layout.IsPoint);
            if (Fault(file, variable, entry, isNeeded) is { } fault)
            {
                string name =
                    variable.Attributes.Text("bounds") is { } own
                    && own.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
                        ? own
                        : variable.Name + file.Standard.Encoding.BoundsSuffix;
                Mend? mend =
                    isNeeded
                    && !entry!.HasClimatologyBounds
                    && file.Header.Variable(name) is null
                    && ImpliedBounds.Of(file, variable) is not null
                        ? new(MendKind.AddBounds, name)
                        : null;
                yield return isHorizontal && file.Standard.Checks.HorizontalBoundsOptional
                    ? Doubt(variable.Name + ":bounds", fault, mend)
                    : Breach(variable.Name + ":bounds", fault, mend);
            }
        }

        if (
            !layout.IsPoint
            && auxiliary.Select(each => each.Variable!).FirstOrDefault(each => !each.Attributes.Has("bounds"))
                is { } bare
        )
        {
            yield return Doubt(
                bare.Name + ":bounds",
                $"'{bare.Name}' has no bounds, so the grid's cells have no vertices."
            ) with
            {
                Remedy = "Add the vertices, from the model's grid.",
            };
        }
    }

    private static string? Fault(CheckedFile file, NcVariable variable, AxisEntry? entry, bool isNeeded)
    {
        bool hasClimatology = variable.Attributes.Has("climatology");
        string? name = CoordinateKinds.BoundsName(variable);
        return entry is not null && entry.HasClimatologyBounds != hasClimatology
                ? $"'{variable.Name}' has {(hasClimatology ? "a" : "no")} climatology attribute, "
                    + $"but the table entry is {(hasClimatology ? "not " : "")}a climatology."
            : name is null ? (isNeeded ? $"'{variable.Name}' has no bounds." : null)
            : file.Header.Resolve(name, variable) is not { } bounds
                ? $"'{variable.Name}' names {Quote(name)} as its bounds, which the file does not hold."
            : file.BoundsOf(variable) is null
                ? $"The bounds {bounds} do not have the shape of {variable} with one more dimension for the edges."
            : null;
    }
}

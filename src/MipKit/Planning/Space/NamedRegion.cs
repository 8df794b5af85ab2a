using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Planning.Space;

/// <summary>The region that a file's attribute names, and the latitudes within which its cells must lie.</summary>
/// <param name="IsIceSheet">It is only a part of those latitudes, which a mask must give.</param>
internal sealed record NamedRegion(string Name, double South, double North, bool IsIceSheet = false)
{
    /// <summary>A curvilinear grid that is cut along one of its rows passes the edge by a few degrees.</summary>
    private const double SlackDegrees = 5;

    /// <summary>Null for the globe, and for a region whose place is not known.</summary>
    public static NamedRegion? Of(PlanContext context) =>
        context.Stated(OpenEntrySpec.Region) is not { } name
            ? null
            : name switch
            {
                "nh" or "northern_hemisphere" => new(name, 0, 90),
                "sh" or "southern_hemisphere" => new(name, -90, 0),
                "30S-90S" => new(name, -90, -30),
                "ata" => new(name, -90, -40, IsIceSheet: true),
                "grl" => new(name, 40, 90, IsIceSheet: true),
                _ => null,
            };

    /// <summary>The same, but null in a standard whose region only describes the source.</summary>
    public static NamedRegion? OfEntry(PlanContext context) =>
        context.Standard.OpenEntries is null ? null : Of(context);

    /// <summary>Refuses a planned grid that reaches far beyond the region, unless a mask leaves the rest out.</summary>
    public void Review(SourceSpace space)
    {
        MemoryDataset frame = space.Plan.Frame;
        if (frame.Header.Variables.Find(each => each.Attributes.Text("standard_name") == "latitude") is not { } planned)
        {
            return;
        }

        (double least, double most) = ValueWatch.Extremes(frame.ReadNumbers(planned));
        string latitude = space.Source.Grid.Latitude?.BaseName ?? "<latitude>";
        IEnumerable<string>? masking = space.Context.Settings.Computation.Mask?.Names;
        bool isMasked =
            masking is not null
            && (
                IsIceSheet
                || masking.Any(name => name == latitude || CoordinateKinds.ByName(name) == CoordinateKind.Latitude)
            );
        if (isMasked || !(least < South - SlackDegrees || most > North + SlackDegrees))
        {
            return;
        }

        string outside = North < 90 ? $"{latitude} > {North.Show()}" : $"{latitude} < {South.Show()}";
        Remedy masked = Remedy.Set(
            "mask",
            IsIceSheet ? "\"<true for the other cells>\"" : $"\"{outside}\"",
            "To write the other cells as missing"
        );
        Remedy cut =
            !IsIceSheet && planned.IsCoordinateVariable
                ? Remedy.Set("spatial_mean", "true", "To keep only the region's rows of the map") + ". "
                : "";
        space.Error(
            Codes.Grid,
            $"The region is '{Name}', but the latitudes run from {least.Show()} to {most.Show()}.",
            cut + masked + ". Or correct \"region\", if the whole grid is meant."
        );
    }
}

using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking;

/// <summary>A file's grid label, as it is compared between a model's datasets.</summary>
/// <param name="Source">The model.</param>
/// <param name="Text">The label.</param>
/// <param name="Grid">For a numbered label on a map, the horizontal grid in words.</param>
internal sealed record LabelledGrid(string? Source, string Text, string? Grid)
{
    private const int Decimals = 3;

    public static LabelledGrid? Of(CheckedFile file)
    {
        if (!file.Standard.Checks.HasPrimaryGrid || file.Header.Attributes.Text("grid_label") is not { } label)
        {
            return null;
        }

        string Span(NcVariable axis)
        {
            double[] values = file.Values(axis);
            return $"{values.Length} from {Math.Round(values[0], Decimals).Show()} to "
                + $"{Math.Round(values[^1], Decimals).Show()}";
        }

        string? grid =
            label is ['g', 'r', >= '1' and <= '9', ..]
            && file.Layout is { IsMap: true, Latitude: { Length: > 1 } latitude, Longitude: { Length: > 1 } longitude }
            && !file.IsFaulty(latitude.Name)
            && !file.IsFaulty(longitude.Name)
                ? $"latitudes ({Span(latitude)}) by longitudes ({Span(longitude)})"
                : null;
        return new(file.Header.Attributes.Text("source_id"), label, grid);
    }
}

using System.Buffers;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;

namespace MipKit.Planning;

/// <summary>
/// A download of ERA5 that reaches the last few months has the dimension "expver". The final data lies at expver 1 and
/// the preliminary at expver 5, each missing where the other is not.
/// </summary>
internal sealed class ExperimentVersions(Field field, int[] indices, bool isSelected) : IFieldValues, IValueReview
{
    private const string Name = "expver";

    private volatile bool selectionLosesData;

    /// <summary>
    /// The field without that dimension; or, if the recipe selects along it, with a review of that choice.
    /// </summary>
    public static Field Join(PlanContext context, Field field)
    {
        if (field.Variable.Dimensions.FirstOrDefault(each => each.Name == Name && each.Length > 1) is not { } dimension)
        {
            return field;
        }

        int[] indices = [.. Enumerable.Range(0, (int)dimension.Length)];
        if (context.Settings.Select.TryGetValue(Name, out long chosen))
        {
            ExperimentVersions review = new(field, [.. indices.OrderBy(index => index != chosen)], isSelected: true);
            return field with { Values = review, Reviews = [.. field.Reviews, review] };
        }

        if (field.Domain.Resolve(Name) is { IsCoordinateVariable: true } coordinate && coordinate.Type.IsNumeric())
        {
            indices = [.. indices.OrderBy(index => field.Domain.Values(coordinate)[index])];
        }

        context.Report.Changed($"joined the parts along '{Name}', taking the lowest that has a value");
        return field with
        {
            Domain = field.Domain.At(Name, indices[0]),
            Values = new ExperimentVersions(field, indices, isSelected: false),
        };
    }

    public void Read(Box box, ValueReader reader, BlockHandler take)
    {
        int length = (box.Steps?.Count ?? 1) * box.StepLength;
        (double[] joined, double[] other) = (
            ArrayPool<double>.Shared.Rent(length),
            ArrayPool<double>.Shared.Rent(length)
        );
        Box At(int index) =>
            box with
            {
                Space = [.. box.Space.Where(pick => pick.Dimension != Name), new(Name, new[] { index })],
            };
        reader.ReadInto(field.Values, At(indices[0]), joined);
        foreach (int index in indices.Skip(1).TakeWhile(_ => joined.AsSpan(0, length).Contains(double.NaN)))
        {
            reader.ReadInto(field.Values, At(index), other);
            for (int at = 0; at < length; at++)
            {
                if (double.IsNaN(joined[at]) && !double.IsNaN(other[at]))
                {
                    (joined[at], selectionLosesData) = (other[at], isSelected);
                }
            }
        }

        ValueReader.Pass(joined.AsSpan(0, length), take);
        ArrayPool<double>.Shared.Return(joined);
        ArrayPool<double>.Shared.Return(other);
    }

    public void Judge(Report report)
    {
        if (selectionLosesData)
        {
            report.Error(
                Codes.Axis,
                field.Path,
                $"At index {indices[0]} along '{Name}', '{field.Name}' is missing where another index has its data.",
                Remedy.Offer("select", "null", $"Remove \"{Name}\" from \"select\", and the parts are joined.")
                    + " To write that part alone, give its \"period\"."
            );
        }
    }
}

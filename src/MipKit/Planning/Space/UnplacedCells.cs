using MipKit.Fields;
using MipKit.Findings;

namespace MipKit.Planning.Space;

/// <summary>The cells of a two-dimensional grid to which the input gives no position.</summary>
/// <param name="Rows">The input's dimension.</param>
/// <param name="Cells">Row by row.</param>
internal sealed record UnplacedCells(string Rows, string Columns, int Width, bool[] Cells);

/// <summary>Sees that no value is written at a position that is only an estimate.</summary>
internal sealed class UnplacedCellsReview(Field field, UnplacedCells unplaced) : IFieldValues, IValueReview
{
    private volatile bool holdData;

    public static Field Apply(Field field, UnplacedCells unplaced)
    {
        UnplacedCellsReview review = new(field, unplaced);
        return field with { Values = review, Reviews = [.. field.Reviews, review] };
    }

    public void Read(Box box, ValueReader reader, BlockHandler take)
    {
        int[] cells = [0];
        foreach (AxisPick pick in box.Space)
        {
            int stride =
                pick.Dimension == unplaced.Rows ? unplaced.Width
                : pick.Dimension == unplaced.Columns ? 1
                : 0;
            cells = [.. cells.SelectMany(cell => pick.Indices.Select(index => cell + (index * stride)))];
        }

        int at = 0;
        field.Values.Read(box, reader, (block, pending) =>
        {
            foreach (double value in block)
            {
                if (unplaced.Cells[cells[at]] && !double.IsNaN(value))
                {
                    holdData = true;
                }

                at = at + 1 == cells.Length ? 0 : at + 1;
            }

            take(block, pending);
        });
    }

    public void Judge(Report report)
    {
        if (holdData)
        {
            report.Error(
                Codes.Grid,
                field.Path,
                $"'{field.Name}' has values in cells to which the input gives no position.",
                Remedy.Set("missing_values", "[<the number in those cells, such as 0>]", "If they are land")
                    + ". "
                    + Remedy.Set("grid_file", "\"<the model's grid file>\"", "If they are data")
            );
        }
    }
}

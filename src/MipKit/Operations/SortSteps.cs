using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>Puts the steps in time order. Those with the same stamp keep theirs.</summary>
internal static class SortSteps
{
    public static Field Apply(Field field, Report report)
    {
        IReadOnlyList<Step> steps = field.Steps;
        bool isSorted = true;
        foreach ((Step earlier, Step later) in steps.Neighbours())
        {
            if (earlier.Stamp > later.Stamp)
            {
                isSorted = false;

                // That the files were named out of order is no change to the data.
                if (earlier.Source?.Input == later.Source?.Input)
                {
                    report.Changed("put the steps in time order");
                    break;
                }
            }
        }

        return isSorted
            ? field
            : field.WithSteps(
                steps.At([.. Enumerable.Range(0, steps.Count).OrderBy(at => steps[at].Stamp.Milliseconds)])
            );
    }
}

namespace MipKit.Checking.Rules;

internal sealed class NoOverlaps()
    : SuccessionRule(
        "SET002",
        "A dataset's files do not overlap in time",
        "A step that is in two files is counted twice by whoever joins them. "
            + "The time axes are compared, not the names. Climatologies may overlap.",
        "Remove the repeated steps from one of the files, or the file that another has replaced."
    )
{
    protected override Finding? Judge(Coverage earlier, Coverage later, double steps, string name)
    {
        long end = Math.Min(earlier.End, later.End);
        if (steps >= 1)
        {
            return null;
        }

        string until = end > later.Start ? $" to {later.Date(end)}" : "";
        return Breach(null, $"The file overlaps {name}: both cover {later.Date(later.Start)}{until}.");
    }
}

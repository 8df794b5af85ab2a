namespace MipKit.Checking.Rules;

internal sealed class ReadingFinishes()
    : OpeningRule(
        "FIL002",
        "The file can be read without a crash or a hang",
        "netCDF-C can crash or loop on a damaged file. "
            + "The command reads in worker processes, so that this costs one file and the run goes on.",
        "Copy or make the file again. On slow storage, raise --timeout."
    )
{
    protected override string CommonClause => "the netCDF format";

    public Finding Explain(string clause) => Stop(clause);

    public Finding Explain(Exception error)
    {
        if (error.GetBaseException() is OutOfMemoryException)
        {
            return Stop("there is not enough memory to check it.") with
            {
                Remedy = "Lower --jobs, or check it on a larger machine.",
            };
        }

        return Stop($"the check broke off ({error.GetType().Name}: {error.Message}).") with
        {
            Remedy = "If other programs read the file, report this as a fault of MipKit.",
        };
    }
}

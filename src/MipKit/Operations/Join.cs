using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>Puts the fields of several inputs end to end in time. They share a grid and units.</summary>
internal static class Join
{
    /// <param name="parts">Each of one input. The first gives the domain.</param>
    public static Field Apply(IReadOnlyList<Field> parts) =>
        parts.Count == 1
            ? parts[0]
            : parts[0] with
            {
                Time = parts[0].Time is null
                    ? null
                    : Timeline.Of([.. parts.Select(part => part.Time!.Sources.Single())]),
                Reviews = [.. parts.SelectMany(part => part.Reviews)],
                Values = new Joined([.. parts.Select(part => part.Values)]),
            };

    private sealed class Joined(IFieldValues[] parts) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take)
        {
            foreach (Box run in box.Runs(step => step.Source?.Input))
            {
                parts[run.Steps?[0].Source?.Input ?? 0].Read(run, reader, take);
            }
        }
    }
}

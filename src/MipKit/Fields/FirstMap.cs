namespace MipKit.Fields;

internal static class FirstMap
{
    /// <summary>The picked values of a field's first step, NaN where they are missing.</summary>
    public static double[] Read(Field field, AxisPick[] picks)
    {
        Box box = new(field.Time is null ? null : [field.Steps[0]], picks);

        // One read has no pattern for which the input would be worth staging.
        ReadPattern pattern = new(null, []);
        double[] values = new double[box.StepLength];
        using SourcePool sources = SourcePool.InMemory();
        new ValueReader(sources, pattern).ReadInto(field.Values, box, values);
        return values;
    }
}

using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>Takes one index along a dimension, which the field then no longer has.</summary>
internal static class SelectIndex
{
    public static Field Apply(Field field, string dimension, long index) =>
        field with
        {
            Domain = field.Domain.At(dimension, index),
            Values = new Selected(field.Values, new(dimension, new[] { (int)index })),
        };

    private sealed class Selected(IFieldValues values, AxisPick pick) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take) =>
            values.Read(box with { Space = [.. box.Space, pick] }, reader, take);
    }
}

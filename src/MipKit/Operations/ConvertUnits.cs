using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>Scales and shifts every value alike, as a change of units or of sign does.</summary>
internal static class ConvertUnits
{
    public static Field Apply(Field field, Linear conversion, string? units) =>
        field with
        {
            Units = units is null ? null : new(units, field.Units?.Basis ?? Basis.Assumed),
            Values = new Converted(field.Values, conversion),
        };

    private sealed class Converted(IFieldValues values, Linear conversion) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take) =>
            values.Read(box, reader, (block, pending) => take(block, pending.Then(conversion)));
    }
}

using System.Buffers;
using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>
/// Gives missing values for levels that the input lacks, which a box asks for as <see cref="Absent"/>.
/// </summary>
internal static class PadLevels
{
    public const int Absent = -1;

    public static Field Apply(Field field) => field with { Values = new Padded(field.Values) };

    private sealed class Padded(IFieldValues values) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take)
        {
            int axis = Array.FindIndex(box.Space, pick => pick.Indices.Contains(Absent));
            if (axis < 0)
            {
                values.Read(box, reader, take);
                return;
            }

            AxisPick levels = box.Space[axis];
            AxisPick[] space = [.. box.Space];
            space[axis] = levels with { Indices = levels.Indices.Where(index => index != Absent).ToArray() };
            Box present = box with { Space = space };
            int inner = new Box(null, box.Space[(axis + 1)..]).StepLength;
            int outer = (box.Steps?.Count ?? 1) * new Box(null, box.Space[..axis]).StepLength;
            double[] read = ArrayPool<double>.Shared.Rent(outer * space[axis].Indices.Count * inner);
            if (space[axis].Indices.Count > 0)
            {
                reader.ReadInto(this, present, read);
            }

            double[] missing = new double[inner];
            int next = 0;
            for (int at = 0; at < outer * levels.Indices.Count; at++)
            {
                bool isAbsent = levels.Indices[at % levels.Indices.Count] == Absent;
                Array.Fill(missing, double.NaN, 0, isAbsent ? inner : 0);
                ValueReader.Pass(isAbsent ? missing : read.AsSpan(inner * next++, inner), take);
            }

            ArrayPool<double>.Shared.Return(read);
        }
    }
}

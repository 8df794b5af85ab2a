using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>Multiplies each step by its own factor, as when amounts become rates over unequal months.</summary>
internal static class ScaleSteps
{
    public static Field Apply(Field field, Func<Step, double> factorOf) =>
        field with
        {
            Values = new Scaled(field.Values, factorOf),
        };

    private sealed class Scaled(IFieldValues values, Func<Step, double> factorOf) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take)
        {
            int nextStep = 0;
            int leftInStep = 0;
            Linear factor = Linear.Identity;
            values.Read(box, reader, (block, pending) =>
            {
                while (!block.IsEmpty)
                {
                    if (leftInStep == 0)
                    {
                        (factor, leftInStep) = (new(factorOf(box.Steps![nextStep++])), box.StepLength);
                    }

                    int length = Math.Min(leftInStep, block.Length);
                    take(block[..length], pending.Then(factor));
                    block = block[length..];
                    leftInStep -= length;
                }
            });
        }
    }
}

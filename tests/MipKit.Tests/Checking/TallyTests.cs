using CsCheck;
using MipKit.Checking.Data;

namespace MipKit.Tests.Checking;

public sealed class TallyTests
{
    [Fact]
    public void The_vector_loop_counts_as_a_plain_one_does() =>
        Gen.OneOf(
                Gen.Int[-50, 50].Select(value => (float)value),
                Gen.Int[0, 4]
                    .Select(index =>
                        new[] { 1e20f, -999f, float.NaN, float.PositiveInfinity, float.NegativeInfinity }[index]
                    )
            )
            .Array[0, 70]
            .Sample(values =>
            {
                double[] valid = [.. values.Where(value => Math.Abs(value) <= 50).Select(value => (double)value)];
                Tally expected = new(
                    valid.Length,
                    valid.Append(double.PositiveInfinity).Min(),
                    valid.Append(double.NegativeInfinity).Max(),
                    valid.Sum(),
                    values.Count(float.IsNaN),
                    values.Count(float.IsInfinity)
                )
                {
                    Zeros = valid.Count(value => value == 0),
                    NearestZero = valid.Where(value => value != 0).Append(double.PositiveInfinity).Min(Math.Abs),
                };
                Assert.Equal(expected, Tally.Of<float>(values, [1e20f, -999f]));
                Assert.Equal(expected, Tally.Of<double>([.. values], [1e20f, -999]));
            });
}

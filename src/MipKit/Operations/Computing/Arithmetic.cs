using System.Numerics;
using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>
/// Functions of values at the same time and place. A missing operand gives a missing result, and so does any result
/// that is not finite. Truth is 1 and falsehood 0.
/// </summary>
internal static class Arithmetic
{
    private delegate void Kernel(Span<double> left, ReadOnlySpan<double> right);

    public static ComputedValues Map(ComputedValues values, Linear map) =>
        map.IsIdentity ? values : OfOne($"{map.Scale:R} x + {map.Offset:R}", values, new Mapped(map));

    public static ComputedValues Square(ComputedValues values) => OfOne("square", values, default(Multiply));

    public static ComputedValues Root(ComputedValues values) => OfOne("sqrt", values, default(SquareRoot));

    /// <summary>Any function of one value. It is slower than those that work in vectors.</summary>
    public static ComputedValues Function(string name, ComputedValues values, Func<double, double> function) =>
        new Combined(name, Each((value, _) => function(value)), values, null);

    public static ComputedValues Function(
        string name,
        ComputedValues left,
        ComputedValues right,
        Func<double, double, double> function
    ) => new Combined(name, Each(function), left, right);

    public static ComputedValues Operator(string sign, ComputedValues left, ComputedValues right) =>
        sign switch
        {
            "+" => OfTwo(sign, left, right, new Lanes.AddScaled(1)),
            "-" => OfTwo(sign, left, right, new Lanes.AddScaled(-1)),
            "*" => OfTwo(sign, left, right, default(Multiply)),
            "/" => OfTwo(sign, left, right, default(Divide)),
            "min" => OfTwo(sign, left, right, default(Lesser)),
            "max" => OfTwo(sign, left, right, default(Greater)),
            "<" => OfTwo(sign, left, right, new Compare(less: 1, equal: 0, greater: 0)),
            "<=" => OfTwo(sign, left, right, new Compare(less: 1, equal: 1, greater: 0)),
            "==" => OfTwo(sign, left, right, new Compare(less: 0, equal: 1, greater: 0)),
            "!=" => OfTwo(sign, left, right, new Compare(less: 1, equal: 0, greater: 1)),
            ">=" => OfTwo(sign, left, right, new Compare(less: 0, equal: 1, greater: 1)),
            ">" => OfTwo(sign, left, right, new Compare(less: 0, equal: 0, greater: 1)),
            "and" => Operator("min", IsTrue(left), IsTrue(right)),
            "or" => Operator("max", IsTrue(left), IsTrue(right)),
            _ => throw new ArgumentOutOfRangeException(nameof(sign), sign, "There is no such operator."),
        };

    /// <summary>The values, but missing wherever the condition is true or missing.</summary>
    public static ComputedValues Masked(ComputedValues values, ComputedValues condition) =>
        OfTwo("masked", values, condition, default(UnlessTrue));

    public static ComputedValues IsMissing(ComputedValues values) => OfOne("missing", values, default(Absence));

    /// <summary>Only the branch that is taken need be present.</summary>
    public static ComputedValues Where(ComputedValues condition, ComputedValues ifTrue, ComputedValues ifFalse) =>
        new Chosen(condition, ifTrue, ifFalse);

    private static ComputedValues IsTrue(ComputedValues values) => Operator("!=", values, ArrayValues.Of(0));

    private static Combined OfOne<T>(string name, ComputedValues values, T function)
        where T : struct, ILaneFunction => new(name, (left, right) => Lanes.Apply(function, left, right), values, null);

    private static Combined OfTwo<T>(string name, ComputedValues first, ComputedValues second, T function)
        where T : struct, ILaneFunction =>
        new(name, (left, right) => Lanes.Apply(function, left, right), first, second);

    private static Kernel Each(Func<double, double, double> function) =>
        (left, right) =>
        {
            for (int at = 0; at < left.Length; at++)
            {
                double result = double.IsNaN(left[at] + right[at]) ? double.NaN : function(left[at], right[at]);
                left[at] = double.IsFinite(result) ? result : double.NaN;
            }
        };

    private sealed class Combined(string name, Kernel kernel, ComputedValues left, ComputedValues? right)
        : ComputedValues(right is null ? left.Axes : Union(left, right), right is null ? [left] : [left, right])
    {
        public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
        {
            left.Fill(slab, reader, target, Dimensions);
            if (right is null)
            {
                kernel(target.Span, target.Span);
                return;
            }

            using Lent others = new(target.Length);
            right.Fill(slab, reader, others.Memory, Dimensions);
            kernel(target.Span, others.Span);
        }

        protected override void Describe(Fingerprint print) => print.Add(name);
    }

    private sealed class Chosen(ComputedValues condition, ComputedValues ifTrue, ComputedValues ifFalse)
        : ComputedValues(Union(condition, ifTrue, ifFalse), condition, ifTrue, ifFalse)
    {
        public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
        {
            using Lent first = new(target.Length);
            using Lent second = new(target.Length);
            condition.Fill(slab, reader, target, Dimensions);
            ifTrue.Fill(slab, reader, first.Memory, Dimensions);
            ifFalse.Fill(slab, reader, second.Memory, Dimensions);
            Span<double> results = target.Span;
            Span<double> yes = first.Span;
            Span<double> no = second.Span;
            for (int at = 0; at < results.Length; at++)
            {
                if (!double.IsNaN(results[at]))
                {
                    results[at] = results[at] == 0 ? no[at] : yes[at];
                }
            }
        }

        protected override void Describe(Fingerprint print) => print.Add("where");
    }

    private readonly struct Mapped(Linear map) : ILaneFunction
    {
        private readonly Vector<double> scale = new(map.Scale);
        private readonly Vector<double> offset = new(map.Offset);

        public Vector<double> Apply(Vector<double> left, Vector<double> right) => (left * scale) + offset;
    }

    private readonly struct Multiply : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => left * right;
    }

    // All bits set is a NaN, so a comparison's mask marks a value missing by itself.
    private readonly struct Divide : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) =>
            (left / right) | Vector.Equals<double>(right, Vector<double>.Zero);
    }

    private readonly struct UnlessTrue : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) =>
            left | ~Vector.Equals<double>(right, Vector<double>.Zero);
    }

    private readonly struct SquareRoot : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => Vector.SquareRoot(left);
    }

    private readonly struct Lesser : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => Vector.Min(left, right);
    }

    private readonly struct Greater : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => Vector.Max(left, right);
    }

    private readonly struct Absence : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) =>
            Vector.AndNot(Vector<double>.One, Lanes.Present(left));
    }

    /// <summary>Gives one of three results, by how the left compares to the right.</summary>
    private readonly struct Compare(double less, double equal, double greater) : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) =>
            (Vector.LessThan<double>(left, right) & new Vector<double>(less))
            | (Vector.Equals<double>(left, right) & new Vector<double>(equal))
            | (Vector.GreaterThan<double>(left, right) & new Vector<double>(greater))
            | ~(Lanes.Present(left) & Lanes.Present(right));
    }
}

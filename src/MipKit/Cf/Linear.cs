namespace MipKit.Cf;

/// <summary>The map from x to x times <paramref name="Scale"/> plus <paramref name="Offset"/>.</summary>
internal readonly record struct Linear(double Scale, double Offset = 0)
{
    public static Linear Identity { get; } = new(1);

    public bool IsIdentity => Math.Abs(Scale - 1) < 1e-14 && Offset == 0;

    public double Apply(double value) => (value * Scale) + Offset;

    /// <summary>This map, followed by another.</summary>
    public Linear Then(Linear next) => new(Scale * next.Scale, (Offset * next.Scale) + next.Offset);
}

namespace Modeling;

/// <summary>Compares the objective at points far from a model's with its value there, allowing for rounding.</summary>
internal readonly struct Level(LocalModel model)
{
    /// <summary>Nearer to underflow than this, a value has lost digits.</summary>
    public const double Underflow = 1e-280;

    /// <summary>Far along a plateau terms grow and cancel, so values differ by this share although nothing has changed.</summary>
    private const double FarRounding = 1e-11;

    /// <summary>Two values may differ by several times the rounding that is expected of one.</summary>
    private const double NoiseMargin = 10;

    /// <summary>A change decides the verdict only if it is this many tolerances.</summary>
    private const double Clear = 100;

    /// <summary>Values that differ by less than this are level.</summary>
    public double Tolerance { get; } = FarRounding * Math.Abs(model.Value) + NoiseMargin * model.Noise + Underflow;

    public bool IsClearlyBelow(double value) => value < model.Value - Clear * Tolerance;

    /// <summary>True for NaN too.</summary>
    public bool IsClearlyAbove(double value) => !(value <= model.Value + Clear * Tolerance);
}

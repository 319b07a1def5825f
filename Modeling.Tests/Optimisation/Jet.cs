namespace Modeling.Tests.Optimisation;

/// <summary>
/// A number with its first and second derivatives, so that the optimiser can be tested apart from the library's differentiation.
/// </summary>
internal sealed record Jet(double Value, double[] Gradient, double[] Hessian)
{
    public static Jet[] Variables(double[] point, bool withDerivatives)
    {
        var size = withDerivatives ? point.Length : 0;
        return [.. point
            .Select((x, i) => new Jet(x, [.. Enumerable.Range(0, size).Select(j => j == i ? 1.0 : 0)], new double[size * size]))];
    }

    public static implicit operator Jet(double value) => new(value, [], []);

    public static Jet operator +(Jet a, Jet b) => Combine(a, b, a.Value + b.Value, 1, 1, 0);

    public static Jet operator -(Jet a, Jet b) => Combine(a, b, a.Value - b.Value, 1, -1, 0);

    public static Jet operator -(Jet a) => a.Chain(-a.Value, -1, 0);

    public static Jet operator *(Jet a, Jet b) => Combine(a, b, a.Value * b.Value, b.Value, a.Value, 1);

    public static Jet operator /(Jet a, Jet b) => a * Pow(b, -1);

    public static Jet Square(Jet a) => a * a;

    public static Jet Exp(Jet a) => a.Chain(Math.Exp(a.Value), Math.Exp(a.Value), Math.Exp(a.Value));

    public static Jet Log(Jet a) => a.Chain(Math.Log(a.Value), 1 / a.Value, -1 / (a.Value * a.Value));

    public static Jet Abs(Jet a) => a.Value < 0 ? -a : a;

    public static Jet Pow(Jet a, double power) =>
        a.Chain(Math.Pow(a.Value, power), power * Math.Pow(a.Value, power - 1), power * (power - 1) * Math.Pow(a.Value, power - 2));

    /// <summary>log(1 + exp(a)), accurate in both tails.</summary>
    public static Jet Softplus(Jet a)
    {
        var tail = Math.Exp(-Math.Abs(a.Value));
        var log = tail < 1e-5 ? tail * (1 - tail * (0.5 - tail / 3)) : Math.Log(1 + tail);
        return a.Chain(Math.Max(a.Value, 0) + log, (a.Value > 0 ? 1 : tail) / (1 + tail), tail / ((1 + tail) * (1 + tail)));
    }

    public static Jet Sum(IEnumerable<Jet> terms) => terms.Aggregate((sum, term) => sum + term);

    /// <summary>f(this), given f and its first two derivatives here.</summary>
    public Jet Chain(double value, double slope, double bend)
    {
        var size = Gradient.Length;
        var hessian = new double[size * size];
        for (var at = 0; at < hessian.Length; at++)
            hessian[at] = slope * Hessian[at] + bend * (Gradient[at / size] * Gradient[at % size]);
        return new Jet(value, Array.ConvertAll(Gradient, entry => slope * entry), hessian);
    }

    private static Jet Combine(Jet a, Jet b, double value, double byA, double byB, double cross)
    {
        if (a.Gradient.Length == 0 || b.Gradient.Length == 0)
            return a.Gradient.Length == 0 ? b.Chain(value, byB, 0) : a.Chain(value, byA, 0);
        var size = a.Gradient.Length;
        var (gradient, hessian) = (new double[size], new double[size * size]);
        for (var i = 0; i < size; i++)
        {
            gradient[i] = byA * a.Gradient[i] + byB * b.Gradient[i];
            for (int j = 0, at = i * size; j < size; j++, at++)
                hessian[at] = byA * a.Hessian[at] + byB * b.Hessian[at]
                    + cross * (a.Gradient[i] * b.Gradient[j] + a.Gradient[j] * b.Gradient[i]);
        }
        return new Jet(value, gradient, hessian);
    }
}

using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>A positive definite guess at the inverse Hessian, learnt from steps s and the changes y they make in the gradient.</summary>
internal abstract class InverseHessian
{
    public abstract bool IsEmpty { get; }

    public abstract double[] Times(double[] vector);

    /// <summary>Makes the guess map y to s. Needs s'y > 0.</summary>
    public abstract void Learn(double[] step, double[] change);

    public abstract void Forget();
}

/// <summary>BFGS: the whole matrix, starting from a multiple of the identity.</summary>
internal sealed class FullInverseHessian : InverseHessian
{
    private Matrix? _matrix;

    public override bool IsEmpty => _matrix is null;

    public override double[] Times(double[] vector) => _matrix is null ? [.. vector] : _matrix * vector;

    // H += (1 + y'Hy / s'y) ss' / s'y - (Hy s' + s y'H) / s'y.
    public override void Learn(double[] step, double[] change)
    {
        var curvature = Inner(step, change);
        _matrix ??= curvature / Inner(change, change) * Matrix.Identity(step.Length);
        var image = _matrix * change;
        var weight = 1 + Inner(change, image) / curvature;
        for (var i = 0; i < step.Length; i++)
        {
            AddScaled(_matrix.Row(i), (weight * step[i] - image[i]) / curvature, step);
            AddScaled(_matrix.Row(i), -step[i] / curvature, image);
        }
    }

    public override void Forget() => _matrix = null;
}

/// <summary>L-BFGS: the latest pairs only, applied by the two-loop recursion.</summary>
internal sealed class LimitedInverseHessian : InverseHessian
{
    /// <summary>The top of the usual range, since a gradient over many rows costs far more than the recursion.</summary>
    private const int Memory = 20;

    private readonly List<(double[] Step, double[] Change, double Curvature)> _pairs = [];

    public override bool IsEmpty => _pairs.Count == 0;

    public override double[] Times(double[] vector)
    {
        double[] result = [.. vector];
        Span<double> weights = stackalloc double[Memory];
        for (var k = _pairs.Count - 1; k >= 0; k--)
        {
            weights[k] = Inner(_pairs[k].Step, result) / _pairs[k].Curvature;
            AddScaled(result, -weights[k], _pairs[k].Change);
        }
        if (_pairs is [.., var latest])
            Rescale(result, latest.Curvature / Inner(latest.Change, latest.Change));
        for (var k = 0; k < _pairs.Count; k++)
            AddScaled(result, weights[k] - Inner(_pairs[k].Change, result) / _pairs[k].Curvature, _pairs[k].Step);
        return result;
    }

    public override void Learn(double[] step, double[] change)
    {
        if (_pairs.Count == Memory)
            _pairs.RemoveAt(0);
        _pairs.Add((step, change, Inner(step, change)));
    }

    public override void Forget() => _pairs.Clear();
}

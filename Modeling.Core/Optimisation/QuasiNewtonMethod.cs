using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// BFGS and L-BFGS within bounds. They work in the units of the curvature at the start, and go as far as values can guide them.
/// A guessed Hessian cannot certify an optimum, so the verdict is left to <see cref="NewtonMethod"/>, with a measured one.
/// </summary>
internal sealed class QuasiNewtonMethod(Search search, LocalModel first)
{
    /// <summary>A fall below this share of the objective is a few roundings, which a line search cannot see.</summary>
    private const double InvisibleFall = 1e-15;

    /// <summary>A step and a change of gradient whose cosine is below this would make the guess singular.</summary>
    private const double LeastCosine = 1e-12;

    /// <summary>At this share of its start, a sum of squares has residuals that are only rounding.</summary>
    private const double Vanished = 1e-30;

    private readonly double[] _units = search.Units(first);

    private readonly InverseHessian _inverse =
        search.Options.Algorithm == Algorithm.Bfgs ? new FullInverseHessian() : new LimitedInverseHessian();

    private double[] _point = first.Point;
    private Expansion _here = first.Expansion;

    private double Tolerance => search.Options.Tolerance;

    public void Run()
    {
        while (search.Interruption is null && Direction() is { } direction)
        {
            if (new WolfeSearch(search, _point, _here, direction).Run() is { Expansion: { } next } found)
            {
                var step = found.Point.Plus(-1, _point).Times(_units);
                Learn(step, next);
                (_point, _here) = (found.Point, next);
                search.MoveTo(_point, next.Value);
                if (StepIsSmall(step) || ObjectiveHasVanished())
                    return;
            }
            else if (_inverse.IsEmpty)
            {
                return;
            }
            else
            {
                _inverse.Forget();
            }
        }
    }

    /// <summary>The step to the guessed minimum; null if it promises too little to be worth a line search.</summary>
    private double[]? Direction()
    {
        var gradient = WithoutHeld(_here.Gradient).Over(_units);
        var uphill = _inverse.Times(gradient);
        var leastFall = Math.Max(InvisibleFall, Tolerance * Tolerance) * Math.Abs(_here.Value);
        return Inner(gradient, uphill) > leastFall ? WithoutHeld(uphill).Over(_units).Scaled(-1) : null;
    }

    private void Learn(double[] step, Expansion next)
    {
        var change = WithoutHeld(next.Gradient.Plus(-1, _here.Gradient)).Over(_units);
        if (Inner(step, change) > LeastCosine * step.Norm() * change.Norm())
            _inverse.Learn(step, change);
    }

    private bool StepIsSmall(double[] step) => step.Norm() <= Tolerance * _point.Times(_units).Norm();

    /// <summary>True once the objective is so far below its start that the units taken there mean nothing.</summary>
    private bool ObjectiveHasVanished() => _here.Value >= 0 && _here.Value < Vanished * first.Value;

    /// <summary>Clears the coordinates that the gradient presses against a bound.</summary>
    private double[] WithoutHeld(double[] vector)
    {
        double[] result = [.. vector];
        for (var i = 0; i < result.Length; i++)
            if (search.Space.IsBlocked(_point, i, -_here.Gradient[i]))
                result[i] = 0;
        return result;
    }
}

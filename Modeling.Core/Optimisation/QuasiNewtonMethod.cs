using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// BFGS and L-BFGS within bounds. They work in the units of the curvature at the start, and go as far as values can guide them.
/// A guessed Hessian cannot certify an optimum, so the verdict is left to <see cref="NewtonMethod"/>.
/// </summary>
internal sealed class QuasiNewtonMethod(Search search, InverseHessian inverse, double[] units)
{
    public void Run(Expansion expansion)
    {
        while (search.Interruption is null)
        {
            var point = search.Latest.Point;
            var gradient = WithoutHeld(expansion.Gradient, point, expansion).Over(units);
            var scaled = inverse.Times(gradient);
            var direction = WithoutHeld(scaled, point, expansion).Over(units).Scaled(-1);
            var promised = Inner(gradient, scaled);
            if (!(promised > Math.Max(1e-15, Math.Pow(search.Options.Tolerance, 2)) * Math.Abs(expansion.Value)))
                return;

            if (new WolfeSearch(search, point, expansion, direction).Run(1) is not { Expansion: { } next } found)
            {
                if (inverse.IsEmpty)
                    return;
                inverse.Forget();
                continue;
            }
            var step = found.Point.Plus(-1, point).Times(units);
            var change = WithoutHeld(next.Gradient.Plus(-1, expansion.Gradient), point, expansion).Over(units);
            if (Inner(step, change) > 1e-12 * step.Norm() * change.Norm())
                inverse.Learn(step, change);
            search.MoveTo(found.Point, next.Value);
            expansion = next;
            if (step.Norm() <= search.Options.Tolerance * found.Point.Times(units).Norm() || HasVanished(next.Value))
                return;
        }
    }

    /// <summary>True once the objective is so far below its start that the units taken there mean nothing.</summary>
    private bool HasVanished(double value) => value >= 0 && value < 1e-30 * search.Path[0].Value;

    /// <summary>Clears the coordinates that the gradient presses against a bound.</summary>
    private double[] WithoutHeld(double[] vector, double[] point, Expansion expansion)
    {
        double[] result = [.. vector];
        for (var i = 0; i < result.Length; i++)
            if (search.Space.IsBlocked(point, i, -expansion.Gradient[i]))
                result[i] = 0;
        return result;
    }
}

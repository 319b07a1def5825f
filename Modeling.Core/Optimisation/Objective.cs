namespace Modeling;

/// <summary>How much of an objective's expansion is wanted.</summary>
internal enum Order
{
    /// <summary>Value and gradient.</summary>
    Gradient,

    /// <summary>Also the curvature that needs first derivatives only. For sums of squares.</summary>
    GaussNewton,

    /// <summary>Also the exact Hessian.</summary>
    Hessian,
}

/// <summary>A function to minimise, in natural units. Where it is undefined it gives NaN or an infinity and does not throw.</summary>
internal abstract class Objective
{
    /// <summary>True when the value is |r|^2 / 2, so that <see cref="Order.GaussNewton"/> is available.</summary>
    public virtual bool IsSumOfSquares => false;

    /// <summary>
    /// For a sum of squares: coordinates in which the residuals are jointly affine once the others are held, as a and b in a + b exp(cx).
    /// The larger the set, the better. Those with bounds are ignored.
    /// </summary>
    public virtual IReadOnlyList<int> LinearCoordinates => [];

    /// <summary>For minus a log-likelihood: the number of its terms, each of which changes by about 1 when its fit changes much.</summary>
    public virtual double? Observations => null;

    /// <summary>The expansion that the caller will want at the optimum, if any. Asking for it there spares a separate value.</summary>
    public Order? OrderAtEnd { get; set; }

    /// <summary>A far cheaper estimate of this objective, for a <see cref="Pilot"/>; null if there is none.</summary>
    public virtual Objective? Thinned() => null;

    /// <summary>Lets the latest expansion, if it is at one point, serve for another that is too near to differ.</summary>
    public virtual void Carry(double[] from, double[] to)
    {
    }

    public abstract double Value(double[] point);

    public abstract Expansion Expand(double[] point, Order order);
}

/// <summary>An objective near one point. All of it can be added up over rows, so no method depends on their number.</summary>
internal sealed record Expansion(double Value, double[] Gradient, Curvature? Curvature = null)
{
    /// <summary>
    /// For a sum of squares: gives J'r(y), with the Jacobian J of this point and the residuals r of another point y.
    /// That is what the gradient at y would be if the Jacobian had not changed.
    /// </summary>
    public Func<double[], double[]>? Pull { get; init; }
}

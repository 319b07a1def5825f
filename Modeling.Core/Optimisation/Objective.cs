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

    public abstract double Value(double[] point);

    public abstract Expansion Expand(double[] point, Order order);
}

/// <summary>
/// An objective near one point. <paramref name="Residuals"/> is r where the curvature has a root J and the gradient is J'r.
/// </summary>
internal sealed record Expansion(double Value, double[] Gradient, Curvature? Curvature = null, double[]? Residuals = null);

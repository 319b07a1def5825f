using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>The quadratic model f + g'p + p'Hp / 2 of the objective at one point, and its Newton step.</summary>
internal sealed class LocalModel
{
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>A change in the objective below this share of it is taken for rounding.</summary>
    private const double Imperceptible = 1e-14;

    private readonly SearchSpace _space;
    private readonly bool[] _inert;

    private LocalModel(SearchSpace space, double[] point, Order order, Expansion expansion, AssembledCurvature curvature)
    {
        _space = space;
        (Point, Order, Curvature) = (point, order, curvature);
        (Value, Gradient, Residuals) = (expansion.Value, expansion.Gradient, expansion.Residuals);
        Scale = Array.ConvertAll(curvature.DiagonalSize, Math.Sqrt);
        (_inert, Held) = (new bool[point.Length], new bool[point.Length]);
        var extent = new double[point.Length];
        for (var i = 0; i < point.Length; i++)
        {
            _inert[i] = HasNoEffect(i);
            Held[i] = _inert[i] || space.IsBlocked(point, i, -Gradient[i]);
            extent[i] = Held[i] ? 0 : Scale[i] * space.Magnitude(point, i);
        }
        Extent = extent.Norm();
        Factor = CurvatureFactor.IfSemidefinite(curvature, null, Held);
        Newton = Factor is null ? null : StepWith(Factor, Gradient);
        Decrement = Newton is null ? double.PositiveInfinity : Math.Abs(Inner(Gradient, Newton));
    }

    public double[] Point { get; }

    public Order Order { get; }

    public double Value { get; }

    public double[] Gradient { get; }

    public double[]? Residuals { get; }

    public AssembledCurvature Curvature { get; }

    /// <summary>The root of the curvature's diagonal. Multiplying by it takes the units out of a step.</summary>
    public double[] Scale { get; }

    /// <summary>The length of the point itself, without its held coordinates, in <see cref="Scale"/>.</summary>
    public double Extent { get; }

    /// <summary>The coordinates that do not move: those pressed against a bound, and those with no effect here.</summary>
    public bool[] Held { get; }

    /// <summary>The factor of the curvature in the other coordinates; null if it is indefinite.</summary>
    public CurvatureFactor? Factor { get; }

    /// <summary>The step to the model's minimum; null if it has none.</summary>
    public double[]? Newton { get; }

    /// <summary>g' inverse(H) g: twice the fall that the Newton step promises.</summary>
    public double Decrement { get; }

    public bool IsSingular => Factor?.FlatDirections.Count > 0 || Array.IndexOf(_inert, true) >= 0;

    /// <summary>True for a sum of squares whose residuals are no more than rounding. Nothing can be lower.</summary>
    public bool FitsExactly => _space.IsSumOfSquares && Math.Sqrt(Value) <= 1e-12 * Extent;

    /// <summary>
    /// True when the last digit of the parameters matters to a negative objective, as once a likelihood's variance has shrunk to rounding.
    /// </summary>
    public bool IsUnresolved => Value < 0 && Epsilon * Extent > 1e-3 * Math.Sqrt(-Value);

    /// <summary>The rounding error to expect in the value. Residuals carry the rounding of the fitted values they are taken from.</summary>
    public double Noise => 8 * Epsilon * (Math.Abs(Value) + Math.Sqrt(Math.Abs(Value)) * Extent);

    /// <summary>
    /// The largest change that the Newton step makes in a parameter, relative to its size. A parameter near zero is compared instead
    /// with the change that would alter the objective by its own size, and changes at the rounding level of the whole point are ignored.
    /// </summary>
    public double RelativeStep
    {
        get
        {
            if (Newton is null)
                return double.PositiveInfinity;
            var (largest, floor) = (0.0, Math.Min(Math.Sqrt(Math.Abs(Value)), Extent));
            for (var i = 0; i < Newton.Length; i++)
                if (Math.Abs(Newton[i]) * Scale[i] is var move && move > 4 * Epsilon * Extent)
                    largest = Math.Max(largest, move / Math.Max(Scale[i] * _space.Magnitude(Point, i), floor));
            return largest;
        }
    }

    /// <summary>The model at a point, or null where the value or a derivative is not finite.</summary>
    public static LocalModel? At(SearchSpace space, double[] point, Order order, LocalModel? previous = null) =>
        From(space, point, order, space.Expand(point, order), previous);

    /// <inheritdoc cref="At"/>
    public static LocalModel? From(SearchSpace space, double[] point, Order order, Expansion? expansion, LocalModel? previous)
    {
        if (expansion?.Curvature is null)
            return null;
        var curvature = new AssembledCurvature(expansion.Curvature, previous?.Curvature);
        return curvature.IsFinite ? new LocalModel(space, point, order, expansion, curvature) : null;
    }

    /// <summary>
    /// True when the coordinate's derivatives are all rounding, which scaling to a unit diagonal would pass off as information.
    /// </summary>
    public bool IsInert(int i) => _inert[i];

    /// <summary>True when a step in this coordinate alone promises a perceptible fall.</summary>
    public bool IsSloped(int i) => Math.Abs(Gradient[i]) > Scale[i] * Math.Sqrt(Imperceptible * Math.Abs(Value));

    /// <summary>The fall that the model promises for a step.</summary>
    public double Fall(double[] step) => -Inner(Gradient, step) - Curvature.Along(step) / 2;

    /// <summary>
    /// -inverse(H) g; null if the gradient slopes along a direction with no curvature, since the model then has no minimum.
    /// </summary>
    public double[]? StepWith(CurvatureFactor factor, double[] gradient)
    {
        var step = factor.Solve(gradient.Scaled(-1));
        if (factor.FlatDirections.Count > 0)
        {
            var rounding = 2e-10 * (Math.Sqrt(Math.Abs(Value)) + Math.Sqrt(Math.Abs(Inner(gradient, step)))) + 8 * Epsilon * Extent;
            foreach (var direction in factor.FlatDirections)
                if (Math.Abs(Inner(direction, gradient)) > rounding)
                    return null;
        }
        return AllFinite(step) ? step : null;
    }

    private bool HasNoEffect(int i)
    {
        double Reach(int j) => Math.Max(Math.Abs(Point[j]), 1);
        var limit = Imperceptible * Math.Abs(Value) / Reach(i);
        var effect = Math.Abs(Gradient[i]) + Curvature.DiagonalSize[i] * Reach(i);
        if (effect > limit || IsSloped(i))
            return false;
        var sparse = Curvature.Sparse;
        for (var at = sparse.RowStarts[i]; at < sparse.RowStarts[i + 1]; at++)
            effect += Math.Abs(sparse.Values[at]) * Reach(sparse.Columns[at]);
        return effect <= limit;
    }
}

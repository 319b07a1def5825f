using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>The quadratic model f + g'p + p'Hp / 2 of the objective at one point, and its Newton step.</summary>
internal sealed class LocalModel
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The relative error that a short formula leaves: a few roundings.</summary>
    private const double Rounding = 8 * Epsilon;

    /// <summary>A change in the objective below this share of it is taken for rounding.</summary>
    private const double Imperceptible = 1e-14;

    /// <summary>Residuals below this share of the fitted values are what data printed to twelve digits would leave.</summary>
    private const double ExactFit = 1e-12;

    /// <summary>Rounding the parameters matters once it changes the objective by the square of this share.</summary>
    private const double CoarseRounding = 1e-3;

    /// <summary>A direction counts as flat up to a curvature of 1e-20, so it may hold twice the root of that of a real slope.</summary>
    private const double SlopeOfFlat = 2e-10;

    private readonly SearchSpace _space;
    private readonly bool[] _inert;
    private readonly Lazy<double[]?> _newton;

    private LocalModel(SearchSpace space, double[] point, Order order, Expansion expansion, AssembledCurvature curvature)
    {
        _space = space;
        (Point, Order, Expansion, Curvature) = (point, order, expansion, curvature);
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
        _newton = new(FindNewtonStep, LazyThreadSafetyMode.None);
    }

    public double[] Point { get; }

    public Order Order { get; }

    public Expansion Expansion { get; }

    public double Value => Expansion.Value;

    public double[] Gradient => Expansion.Gradient;

    public AssembledCurvature Curvature { get; }

    /// <summary>The differences of gradients that stand in for the Hessian, if they do.</summary>
    public MeasuredCurvature? Measured { get; private init; }

    /// <summary>Set when <see cref="Curvature"/> is only a diagonal, so that all else must come from products with the Hessian.</summary>
    public ConjugateGradients? Iterative => field ??= Measured is { IsWhole: false } ? new(this, Measured) : null;

    /// <summary>The root of the curvature's diagonal. Multiplying by it takes the units out of a step.</summary>
    public double[] Scale { get; }

    /// <summary>The length of the point itself, without its held coordinates, in <see cref="Scale"/>.</summary>
    public double Extent { get; }

    /// <summary>The length, in <see cref="Scale"/>, of a move that changes the objective by about its own size.</summary>
    public double Depth => Math.Sqrt(Math.Abs(Value));

    /// <summary>The coordinates that do not move: those pressed against a bound, and those with no effect here.</summary>
    public bool[] Held { get; }

    /// <summary>The factor of the curvature in the other coordinates; null if it is indefinite.</summary>
    public CurvatureFactor? Factor { get; }

    /// <summary>The step to the model's minimum; null if it has none.</summary>
    public double[]? Newton => _newton.Value;

    /// <summary>g' inverse(H) g: twice the fall that the Newton step promises.</summary>
    public double Decrement => Newton is null ? double.PositiveInfinity : Math.Abs(Inner(Gradient, Newton));

    /// <summary>The directions in which the objective does not curve upwards; null if they are not known.</summary>
    public IReadOnlyList<double[]>? FlatDirections => Iterative?.FlatDirections ?? Factor?.FlatDirections;

    public bool HasInertCoordinate => Array.IndexOf(_inert, true) >= 0;

    public bool IsSingular => HasInertCoordinate || FlatDirections?.Count > 0;

    /// <summary>True when the model curves firmly upwards in every direction.</summary>
    public bool IsRegular => Factor is { HasWeakDirection: false } && !IsSingular && !IsUnresolved;

    /// <summary>True for a sum of squares whose residuals are no more than rounding. Nothing can be lower.</summary>
    public bool FitsExactly => _space.IsSumOfSquares && Depth <= ExactFit * Extent;

    /// <summary>
    /// True when the last digit of the parameters matters, as once a likelihood's variance has shrunk to rounding.
    /// An objective that stays above zero may instead have reached zero, which is a true optimum.
    /// </summary>
    public bool IsUnresolved => (Value < 0 || _space.Observations is not null) && LastDigitMatters(Extent);

    /// <summary>The rounding error to expect in the value. Residuals carry the rounding of the fitted values they are taken from.</summary>
    public double Noise => Rounding * (Math.Abs(Value) + Depth * Extent);

    /// <summary>
    /// The largest change that the Newton step makes in a parameter, relative to its size. A parameter near zero is compared instead
    /// with the change that would alter the objective by its own size, and changes at the rounding level of the whole point are ignored.
    /// </summary>
    public double RelativeStep
    {
        get
        {
            if (Newton is not { } step)
                return double.PositiveInfinity;
            var leastSize = Math.Min(Depth, Extent);
            var largest = 0.0;
            for (var i = 0; i < step.Length; i++)
            {
                var move = Scale[i] * Math.Abs(step[i]);
                var size = Scale[i] * _space.Magnitude(Point, i);
                if (move > Rounding / 2 * Extent)
                    largest = Math.Max(largest, move / Math.Max(size, leastSize));
            }
            return largest;
        }
    }

    /// <summary>The model at a point, or null where the value or a derivative is not finite.</summary>
    public static LocalModel? At(SearchSpace space, double[] point, Order order, LocalModel? previous = null)
    {
        if (order != Order.Hessian || !space.AvoidsHessian)
            return From(space, point, order, space.Expand(point, order), previous);
        if (space.Expand(point, Order.Gradient) is not { } slopes)
            return null;
        var measured = MeasuredCurvature.At(space, point, slopes, previous);
        return From(space, point, order, slopes with { Curvature = measured.Curvature }, previous, measured);
    }

    /// <summary>The same kind of model at another point, or null where the value or a derivative is not finite.</summary>
    public LocalModel? MovedTo(double[] point) => At(_space, point, Order, this);

    /// <summary>
    /// True when the coordinate's derivatives are all rounding, which scaling to a unit diagonal would pass off as information.
    /// </summary>
    public bool IsInert(int i) => _inert[i];

    /// <summary>True when a step in this coordinate alone promises a perceptible fall.</summary>
    public bool IsSloped(int i) => Math.Abs(Gradient[i]) > Scale[i] * Math.Sqrt(Imperceptible * Math.Abs(Value));

    /// <summary>True when the last digit of this coordinate matters.</summary>
    public bool IsTooSharp(int i) => LastDigitMatters(Scale[i] * _space.Magnitude(Point, i));

    /// <summary>The fall that the model promises for a step.</summary>
    public double Fall(double[] step) => -Inner(Gradient, step) - Curvature.Along(step) / 2;

    /// <summary>The inert coordinates, and one that moves in each flat direction.</summary>
    public int[] Unidentified()
    {
        int Largest(double[] direction) => _space.Coordinates.MaxBy(i => Math.Abs(direction[i]) * Scale[i]);
        var dependent = Iterative?.FlatDirections.Select(Largest) ?? Factor?.Dependent ?? [];
        return [.. _space.Coordinates.Where(IsInert).Union(dependent).Order()];
    }

    /// <summary>
    /// -inverse(H) g; null if the gradient slopes along a direction with no curvature, since the model then has no minimum.
    /// </summary>
    public double[]? StepWith(CurvatureFactor factor, double[] gradient)
    {
        var step = factor.Solve(gradient.Scaled(-1));
        var steepness = Math.Sqrt(Math.Abs(Inner(gradient, step)));
        var negligibleSlope = SlopeOfFlat * (Depth + steepness) + Rounding * Extent;
        foreach (var direction in factor.FlatDirections)
            if (Math.Abs(Inner(direction, gradient)) > negligibleSlope)
                return null;
        return AllFinite(step) ? step : null;
    }

    private static LocalModel? From(
        SearchSpace space, double[] point, Order order, Expansion? expansion, LocalModel? previous, MeasuredCurvature? measured = null)
    {
        if (expansion?.Curvature is null)
            return null;
        var curvature = new AssembledCurvature(expansion.Curvature, previous?.Curvature);
        if (curvature.IsFinite)
            return new LocalModel(space, point, order, expansion, curvature) { Measured = measured };
        space.NoteFailure(point);
        return null;
    }

    private bool LastDigitMatters(double length) => Epsilon * length > CoarseRounding * Math.Sqrt(_space.Observations ?? Math.Abs(Value));

    private double[]? FindNewtonStep()
    {
        var isStraightSlope = _space.Coordinates.Any(i => !Held[i] && Scale[i] == 0 && Gradient[i] != 0);
        if (Factor is null || isStraightSlope || Measured is { IsBlind: true })
            return null;
        return Iterative is null ? StepWith(Factor, Gradient) : Iterative.NewtonStep();
    }

    private bool HasNoEffect(int i)
    {
        var reach = SearchSpace.Reach(Point, i);
        var imperceptibleSlope = Imperceptible * Math.Abs(Value) / reach;

        // The steepest that the slope in this coordinate can become while every coordinate moves within its reach.
        var slope = Math.Abs(Gradient[i]) + Curvature.DiagonalSize[i] * reach;
        if (slope > imperceptibleSlope || IsSloped(i))
            return false;
        var sparse = Curvature.Sparse;
        for (var at = sparse.RowStarts[i]; at < sparse.RowStarts[i + 1]; at++)
            slope += Math.Abs(sparse.Values[at]) * SearchSpace.Reach(Point, sparse.Columns[at]);
        return slope <= imperceptibleSlope;
    }
}

namespace Modeling;

/// <summary>
/// An objective in the coordinates that the search moves in. A parameter in an open interval is replaced by its logarithm
/// or its logit, so that only closed bounds remain.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>
    /// The most a logarithm or a logit may change in one step. Near an edge the objective is flat, and a leap there is hard to undo.
    /// </summary>
    public const double LongestTransformedStep = 4;

    /// <summary>A move off a bound, as a share of its size: some tens of roundings, so that it is not lost.</summary>
    private const double JustInside = 1e-14;

    /// <summary>The size that a bound at zero is taken to have. Parameters are seldom smaller.</summary>
    private const double SmallestBound = 1e-3;

    private readonly Objective _objective;
    private readonly Interval[] _domain;
    private readonly bool _anyTransformed;

    public SearchSpace(Objective objective, Interval[] domain)
    {
        _objective = objective;
        _domain = domain;
        Lower = Array.ConvertAll(domain, interval => interval.Open ? double.NegativeInfinity : interval.Lower);
        Upper = Array.ConvertAll(domain, interval => interval.Open ? double.PositiveInfinity : interval.Upper);
        for (var i = 0; i < Size; i++)
            _anyTransformed |= IsTransformed(i);
    }

    public int Size => _domain.Length;

    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool IsSumOfSquares => _objective.IsSumOfSquares;

    /// <inheritdoc cref="Objective.Observations"/>
    public double? Observations => _objective.Observations;

    /// <inheritdoc cref="Objective.OrderAtEnd"/>
    public Order? OrderAtEnd => AvoidsHessian ? null : _objective.OrderAtEnd;

    /// <summary>True for a sum over so many rows that each evaluation counts.</summary>
    public bool IsLarge { get; init; }

    /// <summary>True when the objective must not be asked for its Hessian, which is then measured from gradients.</summary>
    public bool AvoidsHessian { get; init; }

    public int Evaluations { get; private set; }

    /// <summary>The latest point at which the value or a derivative was not finite, and the count of evaluations then.</summary>
    public (double[] Point, int Evaluations)? LatestFailure { get; private set; }

    public IEnumerable<int> Coordinates => Enumerable.Range(0, Size);

    public Interval DomainOf(int i) => _domain[i];

    public bool IsTransformed(int i) => _domain[i].Open && (double.IsFinite(_domain[i].Lower) || double.IsFinite(_domain[i].Upper));

    public bool IsUnbounded(int i) => double.IsInfinity(_domain[i].Lower) && double.IsInfinity(_domain[i].Upper);

    /// <summary>False for each coordinate that a linear solve can find once the others are given.</summary>
    public bool[] NonlinearCoordinates()
    {
        var isNonlinear = new bool[Size];
        Array.Fill(isNonlinear, true);
        foreach (var i in _objective.LinearCoordinates)
            isNonlinear[i] = !IsUnbounded(i);
        return isNonlinear;
    }

    /// <summary>The size that a change in a coordinate is relative to. A change in a logarithm is relative already.</summary>
    public double Magnitude(double[] point, int i) => IsTransformed(i) ? 1 : Math.Abs(point[i]);

    /// <inheritdoc cref="Objective.Carry"/>
    public void Carry(double[] from, double[] to) => _objective.Carry(ToNatural(from), ToNatural(to));

    /// <summary>A move in a coordinate that is large but not absurd, for use where nothing is known of its units.</summary>
    public static double Reach(double[] point, int i) => Math.Max(Math.Abs(point[i]), 1);

    public bool IsOnBound(double[] point, int i) => point[i] == Lower[i] || point[i] == Upper[i];

    /// <summary>True when the coordinate is on a bound that stops it from moving with the sign of <paramref name="move"/>.</summary>
    public bool IsBlocked(double[] point, int i, double move) =>
        Lower[i] == Upper[i] || (move < 0 && point[i] <= Lower[i]) || (move > 0 && point[i] >= Upper[i]);

    /// <summary>The point of the box nearest to point + length * direction.</summary>
    public double[] Move(double[] point, double length, double[] direction)
    {
        var moved = new double[Size];
        for (var i = 0; i < Size; i++)
            moved[i] = Math.Clamp(point[i] + length * direction[i], Lower[i], Upper[i]);
        return moved;
    }

    /// <summary>The point with one coordinate moved, as far as the box allows.</summary>
    public double[] MoveOne(double[] point, int i, double change)
    {
        double[] moved = [.. point];
        moved[i] = Math.Clamp(point[i] + change, Lower[i], Upper[i]);
        return moved;
    }

    /// <summary>The bound that a coordinate meets if it keeps moving with the sign of <paramref name="move"/>.</summary>
    public double BoundAhead(int i, double move) => move < 0 ? Lower[i] : Upper[i];

    /// <summary>The largest multiple of a direction that the transformed coordinates allow in one step.</summary>
    public double LongestMultiple(double[] direction)
    {
        var multiple = double.PositiveInfinity;
        for (var i = 0; _anyTransformed && i < Size; i++)
            if (IsTransformed(i))
                multiple = Math.Min(multiple, LongestTransformedStep / Math.Abs(direction[i]));
        return multiple;
    }

    /// <summary>
    /// A start outside closed bounds is moved onto them. One outside an open interval gives a coordinate that is not finite.
    /// </summary>
    public double[] FromNatural(double[] natural)
    {
        var point = new double[Size];
        for (var i = 0; i < Size; i++)
        {
            var (lower, upper, _) = _domain[i];
            var x = natural[i];
            point[i] = IsTransformed(i) ? LogOfGap(x - lower) - LogOfGap(upper - x) : Math.Clamp(x, lower, upper);
        }
        return point;

        static double LogOfGap(double gap) => double.IsPositiveInfinity(gap) ? 0 : Math.Log(gap);
    }

    public double[] ToNatural(double[] point)
    {
        double[] natural = [.. point];
        for (var i = 0; _anyTransformed && i < Size; i++)
            if (IsTransformed(i))
                natural[i] = Math.Clamp(
                    Transform(i, point[i]).Value, Math.BitIncrement(_domain[i].Lower), Math.BitDecrement(_domain[i].Upper));
        return natural;
    }

    /// <summary>The objective, or NaN where it is not finite, so that every comparison with it fails.</summary>
    public double Value(double[] point)
    {
        if (!VectorArithmetic.AllFinite(point))
            return double.NaN;
        Evaluations++;
        var value = _objective.Value(ToNatural(point));
        if (double.IsFinite(value))
            return value;
        NoteFailure(point);
        return double.NaN;
    }

    /// <summary>The expansion, or null where the value or the gradient is not finite.</summary>
    public Expansion? Expand(double[] point, Order order)
    {
        if (!VectorArithmetic.AllFinite(point))
            return null;
        var expansion = Evaluate(point, order);
        if (expansion is not null && IsOnAnyBound(point) && !HasFiniteDerivatives(expansion))
            expansion = FromJustInside(point, order, expansion.Value);
        if (expansion is not null && VectorArithmetic.AllFinite(expansion.Gradient))
            return expansion;
        NoteFailure(point);
        return null;
    }

    public void NoteFailure(double[] point) => LatestFailure = (point, Evaluations);

    private static bool HasFiniteDerivatives(Expansion expansion) =>
        VectorArithmetic.AllFinite(expansion.Gradient)
        && VectorArithmetic.AllFinite(expansion.Curvature?.Root?.Values)
        && VectorArithmetic.AllFinite(expansion.Curvature?.Rest?.Values);

    private bool IsOnAnyBound(double[] point) => Coordinates.Any(i => IsOnBound(point, i));

    private Expansion? Evaluate(double[] point, Order order)
    {
        Evaluations++;
        var expansion = _objective.Expand(ToNatural(point), order);
        if (!double.IsFinite(expansion.Value))
            return null;
        return _anyTransformed ? ChainRule(expansion, point, order) : expansion;
    }

    /// <summary>
    /// On a bound a derivative may be infinite though the value is not, as for the root of a variance at zero.
    /// The derivatives just inside serve instead, provided that they press against the bound.
    /// </summary>
    private Expansion? FromJustInside(double[] point, Order order, double value)
    {
        int[] onBound = [.. Coordinates.Where(i => IsOnBound(point, i))];
        var inwards = new double[Size];
        foreach (var i in onBound)
        {
            var size = Math.Max(Math.Abs(point[i]), SmallestBound);
            inwards[i] = point[i] == Lower[i] ? size : -size;
        }
        if (Evaluate(Move(point, JustInside, inwards), order) is not { } inside || !HasFiniteDerivatives(inside))
            return null;
        var presses = onBound.Any(i => IsBlocked(point, i, -inside.Gradient[i]));
        return presses ? inside with { Value = value } : null;
    }

    /// <summary>With x = t(u): the gradient is t' g, and the Hessian is t' H t' + diag(t'' g).</summary>
    private Expansion ChainRule(Expansion natural, double[] point, Order order)
    {
        var (slopes, bends) = (new double[Size], new double[Size]);
        for (var i = 0; i < Size; i++)
            (_, slopes[i], bends[i]) = IsTransformed(i) ? Transform(i, point[i]) : (0, 1, 0);
        var curvature = natural.Curvature;
        if (curvature is not null)
        {
            var rest = curvature.Rest?.Scaled(slopes, slopes);
            if (order == Order.Hessian)
            {
                var diagonal = SparseMatrix.FromDiagonal(bends.Times(natural.Gradient));
                rest = rest?.Plus(diagonal) ?? diagonal;
            }
            curvature = new Curvature(curvature.Root?.Scaled(null, slopes), rest);
        }
        return new Expansion(natural.Value, natural.Gradient.Times(slopes), curvature)
        {
            Pull = natural.Pull is { } pull ? other => pull(ToNatural(other)).Times(slopes) : null,
        };
    }

    /// <summary>t(u) and its first two derivatives.</summary>
    private (double Value, double Slope, double Bend) Transform(int i, double u)
    {
        var (lower, upper, _) = _domain[i];
        if (!double.IsFinite(upper))
            return (lower + Math.Exp(u), Math.Exp(u), Math.Exp(u));
        if (!double.IsFinite(lower))
            return (upper - Math.Exp(-u), Math.Exp(-u), -Math.Exp(-u));
        var (share, remainder) = (1 / (1 + Math.Exp(-u)), 1 / (1 + Math.Exp(u)));
        var width = upper - lower;
        var slope = width * share * remainder;

        // Measuring from the nearer edge keeps the digits of the distance to it.
        var value = u < 0 ? lower + width * share : upper - width * remainder;
        return (value, slope, slope * (remainder - share));
    }
}

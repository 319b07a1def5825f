using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Curvature from differences of the gradient, for the methods that never ask for a Hessian. It takes a bounded number of gradients:
/// with few parameters they give the whole matrix, and with many only the size of its diagonal.
/// </summary>
internal sealed class MeasuredCurvature
{
    /// <summary>Up to here, two gradients for each coordinate cost less than conjugate gradients would.</summary>
    private const int MostInWhole = 24;

    /// <summary>A difference spans this share of the move that changes the objective by its own size: the cube root of rounding.</summary>
    private const double Span = 1e-5;

    /// <summary>Where the objective is near zero or level, a difference is tied to this share of the point's own size instead.</summary>
    private const double ShareOfPoint = 1e-3;

    /// <summary>Such differences are good to about the square of their span, so a curvature below this cannot be told from none.</summary>
    private const double Resolution = 1e-9;

    /// <summary>The errors of several entries add up in an eigenvalue, so it must be this many times the rounding of one.</summary>
    private const double RoundingMargin = 10;

    /// <summary>A round at least halves the error in the logarithm of a span, so this many mend a factor of 1e16.</summary>
    private const int MostRounds = 6;

    // Spans within these factors of those that the measurement calls for are good enough. A diagonal is more sensitive to them.
    private const double SettledInWhole = 10;
    private const double SettledInDiagonal = 2;

    /// <summary>This share of a span still leaves a difference seven digits.</summary>
    private const double NearEdge = 1e-4;

    /// <summary>The mean of this many squares is seldom a tenth of its expectation.</summary>
    private const int ProbesPerRound = 4;

    private readonly SearchSpace _space;
    private readonly double[] _point;
    private readonly Expansion _slopes;
    private double[] _spans;

    private MeasuredCurvature(SearchSpace space, double[] point, Expansion slopes, double[] spans) =>
        (_space, _point, _slopes, _spans) = (space, point, slopes, spans);

    public Curvature Curvature { get; private set; } = null!;

    public bool IsWhole => _space.Size <= MostInWhole;

    /// <summary>True when some difference could not be taken, since the gradient was not finite on either side.</summary>
    public bool IsBlind { get; private set; }

    /// <summary>The curvature at a point where the value and the gradient are known.</summary>
    public static MeasuredCurvature At(SearchSpace space, double[] point, Expansion slopes, LocalModel? previous)
    {
        var known = previous?.Measured;
        double[] spans = known?._spans ?? [.. space.Coordinates.Select(i => Span * SearchSpace.Reach(point, i))];
        var measured = new MeasuredCurvature(space, point, slopes, spans);

        // A firm curvature still holds within the span of its differences, as it must for the last small steps of a search.
        var isFirm = previous is { Factor: { HasWeakDirection: false, FlatDirections.Count: 0 }, HasInertCoordinate: false };
        if (known is { IsBlind: false } && isFirm && space.Coordinates.All(i => Math.Abs(point[i] - known._point[i]) <= spans[i]))
            measured.Curvature = known.Curvature;
        else
            measured.Measure();
        return measured;
    }

    /// <summary>The Hessian times a direction, from one more gradient; null where that is not finite on either side.</summary>
    public double[]? Times(double[] direction)
    {
        var spansCovered = direction.Over(_spans).Max(Math.Abs);
        if (spansCovered == 0)
            return new double[direction.Length];

        // A one-sided difference is best over the root of rounding, which is a hundredth of a span.
        const double OneSided = 1e-2;
        var length = OneSided / spansCovered;
        return Difference(direction, length) ?? Difference(direction, -length);
    }

    /// <summary>The right spans depend on the curvature, so it is measured until they settle. Only the last round is finished.</summary>
    private void Measure()
    {
        var tolerance = Math.Log(IsWhole ? SettledInWhole : SettledInDiagonal);
        for (var round = 1; ; round++)
        {
            IsBlind = false;
            var (finish, scale) = IsWhole ? Whole() : Diagonal();
            var better = SpansFor(scale);
            if (round == MostRounds || better.Over(_spans).All(ratio => Math.Abs(Math.Log(ratio)) <= tolerance))
            {
                Curvature = new Curvature(null, finish());
                return;
            }
            _spans = better;
        }
    }

    private double ExtentIn(double[] scale) => scale.Times(_point).Norm();

    /// <summary>The length, in units of the scale, of which a difference spans a share.</summary>
    private double LengthIn(double[] scale) => Math.Sqrt(Math.Abs(_slopes.Value)) + ShareOfPoint * ExtentIn(scale);

    /// <summary>Where large coefficients cancel, as those of a year and its square do, each gradient carries their rounding.</summary>
    private double ResolutionIn(double[] scale)
    {
        var rounding = LocalModel.Epsilon * ExtentIn(scale) / (Span * LengthIn(scale));
        return RoundingMargin * rounding > Resolution ? RoundingMargin * rounding : Resolution;
    }

    private double[] SpansFor(double[] scale)
    {
        var length = LengthIn(scale);
        var spans = new double[scale.Length];
        for (var i = 0; i < spans.Length; i++)
        {
            var longest = ShareOfPoint * SearchSpace.Reach(_point, i);
            var wanted = Span * length / scale[i];
            spans[i] = wanted > 0 ? Math.Min(wanted, longest) : longest;
        }
        return spans;
    }

    private (Func<SparseMatrix> Finish, double[] Scale) Whole()
    {
        var (columns, scale) = (new double[_space.Size][], new double[_space.Size]);
        foreach (var i in _space.Coordinates)
        {
            var (forward, backward) = BothSides(i);
            columns[i] = forward.Plus(1, backward).Scaled(0.5);
            scale[i] = Math.Sqrt(Math.Max(Math.Abs(forward[i]), Math.Abs(backward[i])));

            // At a kink or an inflection the two sides differ by more than their mean, which is then no curvature.
            if (Math.Abs(forward[i] - backward[i]) > Math.Abs(columns[i][i]))
                columns[i][i] = 0;
        }

        // Each entry was measured twice. The move that changed the gradient more has the more digits.
        var matrix = new Matrix(_space.Size, _space.Size);
        for (var i = 0; i < _space.Size; i++)
            for (var j = i; j < _space.Size; j++)
                matrix[i, j] = matrix[j, i] = _spans[i] * scale[i] > _spans[j] * scale[j] ? columns[i][j] : columns[j][i];
        return (() => Resolved(matrix, scale), scale);
    }

    /// <summary>The differences ahead and behind in one coordinate. Beside a bound or a wall, one side serves for both.</summary>
    private (double[] Forward, double[] Backward) BothSides(int i)
    {
        var axis = new double[_space.Size];
        axis[i] = 1;
        double[]? Side(double move) => Fits(i, move) ? Difference(axis, move) : null;
        var (forward, backward) = (Side(_spans[i]), Side(-_spans[i]));

        // Near an edge the curvature may change quickly, so the span is shortened.
        if (forward is null || backward is null)
            (forward, backward) = (Side(NearEdge * _spans[i]), Side(-NearEdge * _spans[i]));
        IsBlind |= _space.Lower[i] < _space.Upper[i] && forward is null && backward is null;
        var either = forward ?? backward ?? new double[_space.Size];
        return (forward ?? either, backward ?? either);
    }

    /// <summary>
    /// Directions whose curvature is too small for these differences are made exactly flat, as they are in a model with a ridge.
    /// They then get back whatever curvature longer differences along them can prove.
    /// </summary>
    private SparseMatrix Resolved(Matrix matrix, double[] scale)
    {
        var size = scale.Length;
        var unitless = new Matrix(size, size);
        for (var i = 0; i < size; i++)
            for (var j = 0; j < size; j++)
                unitless[i, j] = scale[i] * scale[j] > 0 ? matrix[i, j] / (scale[i] * scale[j]) : 0;

        var (curvatures, columns) = Spectrum.OfSymmetric(unitless, 0);
        var directions = columns.Transpose();
        void Add(double curvature, double[] direction)
        {
            var image = direction.Times(scale);
            for (var i = 0; i < size; i++)
                AddScaled(matrix.Row(i), curvature * image[i], image);
        }

        var resolution = ResolutionIn(scale);
        List<double[]> unresolved = [];
        foreach (var k in Enumerable.Range(0, size).Where(k => Math.Abs(curvatures[k]) < resolution))
        {
            unresolved.Add(directions.Row(k).ToArray());
            Add(-curvatures[k], unresolved[^1]);
        }
        foreach (var (curvature, direction) in new FaintCurvature(_space, _point, scale, _spans).Among(unresolved))
            Add(curvature, direction);
        matrix.MirrorUpperTriangle();
        return SparseMatrix.From(matrix);
    }

    /// <summary>
    /// Every coordinate moves by its span, with irregular signs. The change in each slope then gives the length of its row of the Hessian,
    /// which has the order of the diagonal entry once the spans suit the curvature.
    /// </summary>
    private (Func<SparseMatrix> Finish, double[] Scale) Diagonal()
    {
        var squares = new double[_space.Size];
        var disagreement = new double[_space.Size];
        foreach (var (probe, signs) in Irregular(ProbesPerRound * _space.Size).Chunk(_space.Size).Index())
        {
            var move = WithinBox(signs, isTwoSided: probe == 0);
            var forward = Difference(move, 1);
            var backward = forward is null || probe == 0 ? Difference(move, -1) : null;
            if ((forward ?? backward) is not { } change)
            {
                IsBlind = true;
                continue;
            }
            AddScaled(squares, 1.0 / ProbesPerRound, change.Times(change));
            if (forward is not null && backward is not null)
                disagreement = forward.Plus(-1, backward);
        }

        var changes = Array.ConvertAll(squares, Math.Sqrt);
        var diagonal = changes.Over(_spans);
        var scale = Array.ConvertAll(diagonal, Math.Sqrt);

        // At a kink the slope jumps on one side only, which is no curvature.
        foreach (var i in _space.Coordinates.Where(i => Math.Abs(disagreement[i]) > changes[i] / 2))
            diagonal[i] = 0;
        return (() => SparseMatrix.FromDiagonal(diagonal), scale);
    }

    /// <summary>
    /// A move by every span, with given signs. A coordinate near a bound moves inwards, or stays if it must go both ways.
    /// </summary>
    private double[] WithinBox(double[] signs, bool isTwoSided)
    {
        double[] move = [.. _spans.Zip(signs, Math.CopySign)];
        foreach (var i in _space.Coordinates)
        {
            if (isTwoSided && !(Fits(i, move[i]) && Fits(i, -move[i])))
                move[i] = 0;
            else if (!Fits(i, move[i]))
                move[i] = -move[i];
        }
        return move;
    }

    private bool Fits(int i, double move) => _point[i] + move >= _space.Lower[i] && _point[i] + move <= _space.Upper[i];

    private double[]? Difference(double[] direction, double length) =>
        _space.Expand(_space.Move(_point, length, direction), Order.Gradient)?.Gradient.Plus(-1, _slopes.Gradient).Scaled(1 / length);
}

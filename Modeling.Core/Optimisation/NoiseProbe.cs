namespace Modeling;

/// <summary>
/// Finds the parameters that a search has driven into the objective's rounding noise. As degrees of freedom grow or a dispersion shrinks,
/// huge terms cancel. Values and derivatives are then so rough that any stopping rule can fire, so the noise is measured.
/// </summary>
internal sealed class NoiseProbe(Search search, LocalModel model)
{
    // A stride is a move that any estimate must resist: a factor of e in a transformed parameter, and otherwise this share of its size.
    // The share is small because the parameter may itself be a logarithm.
    private const double StrideShare = 0.05;

    // A coordinate is tried if its firmness is below this. Where noise first hides a limit, the firmness is about 1e-4.
    private const double Weak = 1e-2;

    // Where rounding is coarse, it can fake a firm curvature. So a coordinate is also tried if it has travelled this far, which
    // is far for a logarithm, or has shrunk to this share of its start.
    private const double FarTravelled = 10;
    private const double FarShrunk = 1e-4;

    // A limit is approached by degrees. A search that goes far in fewer iterations has simply found a parabola's minimum.
    private const int ShortestDrift = 5;

    // Bounds the cost in a model with many weak parameters.
    private const int MostTried = 8;

    // This share of a stride redraws the rounding errors, while a smooth objective hardly moves.
    private const double Nudge = 1e-5;

    // In noise, a difference or two can agree with the gradient by chance.
    private const int Differences = 4;

    // Coarse rounding errors take few values, and one of them may come up nine times in ten. A small sample would miss the others.
    private const int MostNudges = 128;

    // Noise within this multiple of the expected is left to FlatProbe, which can tell a drift from a lack of identification.
    private const double Unexpected = 1e4;

    // A change must be this multiple of the noise to be real. The margin is wide because the noise itself grows over a stride.
    private const double Distinct = 100;

    // Noise below this share of the objective's size leaves it the six digits that a reader compares.
    private const double Clear = 1e-7;

    // A function that has all but reached its limit rounds to it within this further share of the way.
    private const double FurtherShare = 0.25;

    // The last roundings before a limit fake a firmness of some hundredths. A coefficient that matters has about 1 or more.
    private const double Faded = 0.3;

    private SearchSpace Space => search.Space;

    /// <summary>The suspects in which the objective no longer changes but by rounding.</summary>
    public int[] Lost()
    {
        var suspects = Space.Coordinates.Where(IsSuspect).OrderBy(Firmness).Take(MostTried);
        return [.. suspects.Where(i => IsRough(i) && (IsFrozen(i) || NoiseHidesStride(i)))];
    }

    /// <summary>
    /// For an end at which the last digit of some parameter matters: the scales that have shrunk to make it so.
    /// Each is a coordinate that is not itself too sharp, and whose return to the start would mend the others.
    /// </summary>
    public int[] Sharpening()
    {
        bool Mends(int i) => model.MovedTo(Space.MoveOne(model.Point, i, -Travel(i))) is { IsUnresolved: false };
        var suspects = Space.Coordinates.Where(i => HasDrifted(i) && !model.IsTooSharp(i)).OrderBy(Firmness).Take(MostTried);
        return [.. suspects.Where(Mends)];
    }

    /// <summary>The noise at the end of the search if it is far above the objective's last digits; otherwise 0.</summary>
    public double Unexplained()
    {
        var noise = Scatter.At(Space, search.Latest.Point);

        // A curvature that is itself noise would excuse any amount.
        var lastDigit = LocalModel.Epsilon * Math.Max(Math.Abs(model.Value), SizeAt(search.Latest));
        var expected = model.IsUnresolved ? lastDigit : Math.Max(model.Noise, lastDigit);
        return noise > Unexpected * expected ? noise : 0;
    }

    /// <summary>
    /// A search in noise keeps whichever errors are lowest, and they grow as it goes. So its last values mean nothing, and the last
    /// that does is found by bisecting the path. Null if the noise at the end is too slight to matter.
    /// </summary>
    public Visit? LastClearVisit(double noiseAtEnd)
    {
        if (!(noiseAtEnd > Clear * SizeAt(search.Latest)))
            return null;
        var (clear, noisy) = (0, search.Path.Count - 1);
        while (noisy - clear > 1)
        {
            var middle = (clear + noisy) / 2;
            var visit = search.Path[middle];
            (clear, noisy) = Scatter.At(Space, visit.Point) <= Clear * SizeAt(visit) ? (middle, noisy) : (clear, middle);
        }
        return clear > 0 ? search.Path[clear] : null;
    }

    /// <summary>
    /// True when a move that the gradient says is plain to see changes nothing: some function of the parameter, such as a correlation,
    /// is within a few roundings of its limit, although the parameter is not.
    /// </summary>
    public bool IsFrozen(int i)
    {
        var back = -Math.CopySign(Nudge * StrideShare * model.Point[i], Travel(i));
        var isPlainToSee = Math.Abs(model.Gradient[i] * back) > Unexpected * model.Noise;
        return isPlainToSee && Space.Value(Space.MoveOne(model.Point, i, back)) == Space.Value(model.Point);
    }

    /// <summary>
    /// The coordinates that have drifted until they hardly matter, and that fail a little further on, as the argument of a
    /// Tanh does once that rounds to 1.
    /// </summary>
    public int[] AtBrink()
    {
        bool FailsFurtherOn(int i) => Space.Expand(Space.MoveOne(model.Point, i, FurtherShare * Travel(i)), Order.Gradient) is null;
        var faded = Space.Coordinates.Where(i => Math.Abs(Travel(i)) > FarTravelled && Firmness(i) < Faded);
        return [.. faded.Take(MostTried).Where(FailsFurtherOn)];
    }

    private double SizeAt(Visit visit) => Space.Observations ?? Math.Abs(visit.Value);

    private double Travel(int i) => model.Point[i] - search.Start.Point[i];

    private double Stride(int i)
    {
        var usual = Space.IsTransformed(i) ? 1 : StrideShare * Math.Abs(model.Point[i]);
        if (model.IsUnresolved)
            return usual;

        // Beyond the move that changes it by about its own size, an objective may level off, as continuously updated GMM does.
        var size = Math.Max(Math.Abs(model.Value), Math.Abs(search.Start.Value));
        return Math.Min(usual, Math.Sqrt(size) / model.Scale[i]);
    }

    /// <summary>The coordinate's size, over the move that would change the objective by about its own size.</summary>
    private double Firmness(int i) => model.Scale[i] * Space.Magnitude(model.Point, i) / model.Depth;

    private bool HasDrifted(int i)
    {
        var isFar = Math.Abs(Travel(i)) > FarTravelled || Math.Abs(model.Point[i]) < FarShrunk * Math.Abs(search.Start.Point[i]);
        return isFar && search.Latest.Iteration >= ShortestDrift;
    }

    private bool IsSuspect(int i)
    {
        // An unbounded parameter that happens to be small is near no limit, though its stride is too short to matter.
        var isOrdinary = Space.IsUnbounded(i) && Math.Abs(model.Point[i]) < 1;
        var isWeak = !isOrdinary && Firmness(i) < Weak;
        return (isWeak || HasDrifted(i)) && !Space.IsOnBound(model.Point, i);
    }

    /// <summary>True when central differences contradict the gradient. This spares a smooth objective the dearer tests.</summary>
    private bool IsRough(int i)
    {
        bool Contradicts(double strides)
        {
            var measured = (ChangeOver(i, strides) - ChangeOver(i, -strides)) / 2;
            var predicted = model.Gradient[i] * strides * Stride(i);
            return model.IsUnresolved || !(Math.Abs(measured - predicted) <= Unexpected * model.Noise + Level.Underflow);
        }
        return Enumerable.Range(1, Differences).Any(count => Contradicts(count * Nudge));
    }

    private bool NoiseHidesStride(int i)
    {
        // Noise in the objective's last digits hides nothing that could have been seen.
        var lastDigits = Unexpected * LocalModel.Epsilon * Math.Abs(model.Value);
        var signal = Math.Max(Math.Abs(ChangeOver(i, 1)), Math.Abs(ChangeOver(i, -1))) + lastDigits;

        // Nudges are compared with the first, not with the end point, so that a jump at which the search stalled is not taken for noise.
        var first = ChangeOver(i, Nudge);
        return Enumerable.Range(2, MostNudges - 1).Any(count => Distinct * Math.Abs(ChangeOver(i, count * Nudge) - first) > signal);
    }

    private double ChangeOver(int i, double strides) => Space.Value(Space.MoveOne(model.Point, i, strides * Stride(i))) - model.Value;
}

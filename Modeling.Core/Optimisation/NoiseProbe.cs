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

    // Coarse rounding errors take few values, and one of them may come up nine times in ten. A small sample would miss the others.
    private const int MostNudges = 128;

    // Noise within this multiple of the expected is left to FlatProbe, which can tell a drift from a lack of identification.
    private const double Unexpected = 1e4;

    // A change must be this multiple of the noise to be real. The margin is wide because the noise itself grows over a stride.
    private const double Distinct = 100;

    private SearchSpace Space => search.Space;

    /// <summary>Adds to those known to run off the parameters in which a stride either way changes the objective only by noise.</summary>
    public int[] AddLost(int[] runningOff)
    {
        var suspects = Enumerable.Range(0, Space.Size).Except(runningOff).Where(IsSuspect).OrderBy(Firmness).Take(MostTried);
        var lost = suspects.Where(i => IsRough(i) && NoiseHidesStride(i));
        return [.. runningOff.Concat(lost).Order()];
    }

    private double Stride(int i)
    {
        var usual = Space.IsTransformed(i) ? 1 : StrideShare * Math.Abs(model.Point[i]);
        // Beyond the move that changes it by about its own size, an objective may level off, as continuously updated GMM does.
        var size = Math.Max(Math.Abs(model.Value), Math.Abs(search.Path[0].Value));
        return Math.Min(usual, Math.Sqrt(size) / model.Scale[i]);
    }

    /// <summary>The coordinate's size, over the move that would change the objective by about its own size.</summary>
    private double Firmness(int i) => model.Scale[i] * Space.Magnitude(model.Point, i) / Math.Sqrt(Math.Abs(model.Value));

    private bool IsSuspect(int i)
    {
        var (start, end) = (search.Path[0].Point[i], model.Point[i]);
        // An unbounded parameter near zero is near no limit, though its stride is too short to matter.
        var isOrdinary = Space.IsUnbounded(i) && Math.Abs(end) < 1;
        var isFar = Math.Abs(end - start) > FarTravelled || Math.Abs(end) < FarShrunk * Math.Abs(start);
        var hasDrifted = isFar && search.Latest.Iteration >= ShortestDrift;
        return !isOrdinary && !Space.IsOnBound(model.Point, i) && (Firmness(i) < Weak || hasDrifted);
    }

    /// <summary>True when central differences contradict the gradient. This spares a smooth objective the dearer test.</summary>
    private bool IsRough(int i)
    {
        // In noise, a difference or two can agree by chance.
        const int Differences = 4;
        return Enumerable.Range(1, Differences).Any(count => Contradicts(count * Nudge));

        bool Contradicts(double strides)
        {
            var measured = (ChangeOver(i, strides) - ChangeOver(i, -strides)) / 2;
            var predicted = model.Gradient[i] * strides * Stride(i);
            return Math.Abs(measured - predicted) > Unexpected * model.Noise;
        }
    }

    private bool NoiseHidesStride(int i)
    {
        var signal = Math.Max(Math.Abs(ChangeOver(i, 1)), Math.Abs(ChangeOver(i, -1)));
        // Nudges are compared with the first, not with the end point, so that a jump at which the search stalled is not taken for noise.
        var first = ChangeOver(i, Nudge);
        return Enumerable.Range(2, MostNudges - 1).Any(count => Distinct * Math.Abs(ChangeOver(i, count * Nudge) - first) > signal);
    }

    private double ChangeOver(int i, double strides)
    {
        var direction = new double[Space.Size];
        direction[i] = Stride(i);
        return Space.Value(Space.Move(model.Point, strides, direction)) - model.Value;
    }
}

namespace Modeling;

/// <summary>
/// Makes new starts from the end of a search. That end has the scale of the data, which a lazy start lacks, so most of it is kept.
/// The starts depend on nothing but the objective and that search.
/// </summary>
/// <param name="first">The search.</param>
/// <param name="ending">How it ended.</param>
/// <param name="twins">The coordinates that play the same part in different classes of a mixture.</param>
/// <param name="isEndAbsurd">True if the likelihood grew without bound, so that no class at the end need describe the data.</param>
internal sealed class FreshStarts(Search first, Ending ending, Twins twins, bool isEndAbsurd)
{
    /// <summary>A move, in the standard errors that one observation would give. Two equal classes then lie 1.6 deviations apart.</summary>
    private const double Spread = 0.4;

    /// <summary>A logarithm or a logit moves by at most this, which a coordinate with no curvature needs as a limit.</summary>
    private const double LongestTransformedMove = 1;

    /// <summary>So many kinds of split come first. In a regression, the others are splits in one more slope.</summary>
    private const int MostPlainSplits = 3;

    /// <summary>At most this many coordinates borrow, each from at most this many others, which bounds the cost.</summary>
    private const int MostLoans = 6;

    /// <summary>These many halvings find a gap's logarithm to within a few hundredths.</summary>
    private const int Bisections = 13;

    /// <summary>BFGS fits a single class from a lazy start in about a hundred iterations.</summary>
    private const int PoolingIterations = 300;

    /// <summary>How many of the starts are plain splits, which should all be tried.</summary>
    public int PlainCount => HasGaps ? 1 + 2 * PlainSplits().Length : PlainSplits().Length;

    private SearchSpace Space => first.Space;

    private int[][] Sets => twins.Sets;

    private bool HasGaps => twins.Gaps.Length > 0;

    /// <summary>An endless sequence, with the most promising starts first; empty if the model is not finite at their centre.</summary>
    public IEnumerable<double[]> All()
    {
        var point = Centre();
        if (LocalModel.At(Space, point, Order.Hessian) is not { } centre)
            yield break;
        double[] strides = [.. Space.Coordinates.Select(i => Stride(centre, i))];
        point = twins.Gaps.Aggregate(point, Opened);
        if (!twins.AreFound || HasGaps)
            yield return point;

        // A gap puts the classes in order, so the reverse of a split is another start.
        foreach (var set in PlainSplits())
        {
            yield return Space.Move(point, 1, Apart(set).Times(strides));
            if (HasGaps)
                yield return Space.Move(point, -1, Apart(set).Times(strides));
        }
        for (var count = 1; ; count++)
        {
            var shares = VectorArithmetic.Irregular(count * Space.Size)[^Space.Size..];
            yield return Space.Move(point, 1, shares.Times(strides));
            yield return Space.Move(point, -1, shares.Times(strides));
        }
    }

    /// <summary>The sets of twins that are split alone. The first is usually the means, and the last the scales.</summary>
    private int[][] PlainSplits() => Sets.Length <= MostPlainSplits ? Sets : [.. Sets[..(MostPlainSplits - 1)], Sets[^1]];

    private double[] Centre()
    {
        // A class that lies a gap from another has no mean of its own to copy, so the best single class is fitted afresh.
        if (HasGaps || (twins.AreFound && isEndAbsurd))
            return new PooledObjective(Space, twins).Minimiser(first, PoolingIterations);
        return twins.AreFound ? Pooled() : Revived(first.Latest.Point, Space.Coordinates);
    }

    /// <summary>
    /// A mixture fails when one class takes nearly all the data. That class is then the best single one, so every class is made its copy.
    /// </summary>
    private double[] Pooled()
    {
        var copies = Enumerable.Range(0, Sets.Max(set => set.Length)).Select(member =>
        {
            double[] copy = [.. first.Latest.Point];
            foreach (var set in Sets)
                foreach (var i in set)
                    copy[i] = first.Latest.Point[set[Math.Min(member, set.Length - 1)]];
            return (Point: copy, Value: Space.Value(copy));
        });
        int[] singles = [.. Space.Coordinates.Except(Sets.SelectMany(set => set))];
        var point = Revived(copies.MinBy(copy => double.IsNaN(copy.Value) ? double.PositiveInfinity : copy.Value).Point, singles);

        // The shares of the classes now make no difference, so they go back to the start.
        var value = Space.Value(point);
        var level = value + OtherStarts.Alike * Math.Abs(value);
        foreach (var i in singles)
        {
            var restored = Restored(point, [i]);
            if (Space.Value(restored) <= level)
                point = restored;
        }
        return point;
    }

    /// <summary>
    /// Puts back those of some coordinates that ran off or lost their effect. One that still has none is stranded far from the data.
    /// It tries zero and the values of the sound coordinates with the same range, as a class's scale may borrow another's.
    /// </summary>
    private double[] Revived(double[] point, IEnumerable<int> coordinates)
    {
        int[] lost = [.. coordinates.Where(IsLost)];
        point = Restored(point, lost);
        if (lost.Length == 0 || LocalModel.At(Space, point, Order.Hessian) is not { } model)
            return point;

        // One loan may be of use only after another, so each coordinate has two turns.
        int[] stranded = [.. lost.Where(model.IsInert).Take(MostLoans)];
        var lowest = model.Value - new Level(model).Tolerance;
        foreach (var i in stranded.Concat(stranded))
        {
            var lenders = Space.Coordinates.Where(j => !IsLost(j) && Space.DomainOf(j) == Space.DomainOf(i)).Take(MostLoans);
            foreach (var loan in lenders.Select(j => first.Latest.Point[j]).Append(0))
            {
                var trial = Space.MoveOne(point, i, loan - point[i]);
                var value = Space.Value(trial);
                if (value < lowest)
                    (point, lowest) = (trial, value);
            }
        }
        return point;
    }

    /// <summary>A closed gap has no curvature to give its scale. It is opened until it costs what a stride in each class would.</summary>
    private double[] Opened(double[] point, int gap)
    {
        var value = Space.Value(point);
        var level = value + Spread * Spread * (Space.Observations ?? Math.Abs(value));
        var (narrow, wide) = (Twins.Closed, -Twins.Closed);
        for (var count = 0; count < Bisections; count++)
        {
            var middle = (narrow + wide) / 2;
            (narrow, wide) = Space.Value(Twins.WithGap(Space, point, gap, middle)) < level ? (middle, wide) : (narrow, middle);
        }
        return Twins.WithGap(Space, point, gap, narrow);
    }

    private bool IsLost(int i) => ending.RunningOff.Contains(i) || ending.Model.IsInert(i);

    private double[] Restored(double[] point, int[] coordinates) =>
        [.. point.Select((x, i) => coordinates.Contains(i) ? first.Start.Point[i] : x)];

    /// <summary>
    /// Moves from -1 to 1 for a set of twins. They keep the order of their starts, which is how the user labels the classes.
    /// </summary>
    private double[] Apart(int[] set)
    {
        var moves = new double[Space.Size];
        foreach (var (rank, i) in set.OrderBy(i => first.Start.Point[i]).Index())
            moves[i] = 2.0 * rank / (set.Length - 1) - 1;
        return moves;
    }

    private double Stride(LocalModel centre, int i)
    {
        var stride = Spread * Math.Sqrt(Space.Observations ?? Math.Abs(centre.Value)) / centre.Scale[i];
        var isKnown = double.IsFinite(stride) && !centre.IsInert(i);
        if (Space.IsTransformed(i))
            return isKnown ? Math.Min(stride, LongestTransformedMove) : LongestTransformedMove;
        return isKnown ? stride : SearchSpace.Reach(centre.Point, i);
    }
}

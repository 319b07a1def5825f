namespace Modeling;

/// <summary>
/// A regressor far from zero, such as a year, is nearly a multiple of the constant. That inflates variances, but says nothing of how
/// well the data identify the model, since centring it would change no fitted value and no slope's error.
/// </summary>
/// <param name="terms">The model's terms in the core.</param>
/// <param name="models">Their samples.</param>
/// <param name="objective">What was minimised.</param>
/// <param name="minimum">Where.</param>
/// <param name="curvature">Its curvature there.</param>
internal sealed class DistantRegressors(
    Node[] terms, SampledModel[] models, Objective objective, Minimum minimum, CurvatureFactor curvature)
{
    /// <summary>A regressor is distant when its mean is ten times its spread.</summary>
    private const double Distant = 100;

    /// <summary>A larger ratio is that of a constant, whose spread is only rounding.</summary>
    private const double Constant = 1e14;

    /// <summary>The parameters come with the most inflated first, and those share their few directions with the rest.</summary>
    private const int MostTried = 4;

    /// <summary>Over one error, a rise within this factor of the parabola's leaves the error about right.</summary>
    private const double Parabolic = 1.5;

    /// <summary>The most variance inflation that they account for: the product of their mean squares over their variances.</summary>
    public double Inflation()
    {
        var regressors = Graph.Order(terms, node => !node.IsDataOnly).SelectMany(node => node.Operands)
            .Where(node => node.IsDataOnly && node.Shape.Count(axis => axis.Kind == AxisKind.Rows) == 1).Distinct();
        var ratios = regressors.SelectMany(RatiosOf).Where(ratio => ratio is > Distant and < Constant);
        var own = ratios.Aggregate(1.0, (product, ratio) => product * ratio);

        // Each part of a partition looks at its own rows, and all take one answer.
        return models[0].Samples[0].Units.Partition() is { } partition ? partition.Gather<double>([own]).Max(part => part[0]) : own;
    }

    /// <summary>True when the objective is the parabola that the errors assume, as each parameter moves and the others follow it.</summary>
    public bool AreHarmless(int[] inflated, double[] variances) => inflated.Take(MostTried).All(at =>
    {
        var unit = new double[variances.Length];
        unit[at] = 1;
        var direction = curvature.Solve(unit);
        var length = Math.Sqrt(variances[at]) / direction[at];
        var rise = (objective.Value(minimum.Point.Plus(length, direction)) + objective.Value(minimum.Point.Plus(-length, direction))) / 2;
        return (rise - minimum.Value) / (length * length * direction[at] / 2) is > 1 / Parabolic and < Parabolic;
    });

    // Zeros do not count, so that a year times a dummy is as distant as the year.
    private IEnumerable<double> RatiosOf(Node x)
    {
        var rows = Array.Find(x.Shape, axis => axis.Kind == AxisKind.Rows)!;
        Node? kept = models.Select(model => model.RowsOf(rows)).FirstOrDefault(mask => mask?.Shape[0] == rows)?.Kept;
        var value = Algebra.Where(kept ?? 1, Algebra.Where(Algebra.IsNaN(x), 0, Algebra.FiniteOrZero(x)), 0);
        Node[] sums = [.. new[] { value != 0, value, value * value }.Select(each => Reduce.Sum(each, [rows]))];
        var totals = DataValues.OwnValues(sums);
        static double Ratio(double count, double sum, double squares) => squares / (squares - sum * sum / count);
        return Enumerable.Range(0, sums[0].Shape.Size()).Select(i => Ratio(totals[0][i], totals[1][i], totals[2][i]));
    }
}

namespace Modeling;

/// <summary>
/// The covariance V of the estimates as an operator, so that thousands of parameters need no dense matrix.
/// A function that the data do not determine gets NaN.
/// </summary>
internal abstract class Uncertainty
{
    private const int ColumnsAtOnce = 96;

    /// <summary>No covariance at all.</summary>
    public static Uncertainty None { get; } = new Stored(null);

    /// <summary>True when an identified function of unidentified parameters gets a variance.</summary>
    public virtual bool SpansFlatDirections => true;

    /// <summary>A matrix that is at hand. Parameters with no error have NaN on its diagonal.</summary>
    public static Uncertainty Of(Matrix covariance) => new Stored(covariance);

    /// <summary>A matrix that was built from a generalised inverse of a step's curvature, and holds where that step determines.</summary>
    public static Uncertainty Of(Linearisation step, Matrix covariance) => new Formed(step, covariance);

    /// <summary>factor * inverse(information).</summary>
    public static Uncertainty Inverse(Linearisation step, CurvatureFactor information, double factor) =>
        new Inverted(step, information, factor);

    /// <summary>The sandwich of stacked steps around the covariance of all their estimating equations.</summary>
    /// <remarks>With <paramref name="meatRoot"/>, whose square is the meat, variances are sums of squares and lose no digits.</remarks>
    public static Uncertainty Sandwich(Linearisation[] steps, SparseMatrix meat, SparseMatrix? meatRoot) =>
        new Sandwiched(steps, meat, meatRoot);

    /// <summary>The same around a sum of factor * T'T, which is never multiplied out.</summary>
    public static Uncertainty Sandwich(Linearisation[] steps, (SparseMatrix Totals, double Factor)[] meat) => new OfTotals(steps, meat);

    /// <summary>The same covariance among more parameters, of which the others were not estimated.</summary>
    /// <param name="isEstimated">For each of them, whether it is one of these.</param>
    public Uncertainty Among(bool[] isEstimated) => this == None || !isEstimated.Contains(false) ? this : new WithGaps(this, isEstimated);

    /// <summary>D V D', for the Jacobian D of some functions of the parameters.</summary>
    public Matrix Covariance(SparseMatrix jacobian)
    {
        var (product, undetermined) = Unmasked(jacobian);
        for (var i = 0; i < undetermined.Length; i++)
        {
            for (var j = 0; j < undetermined.Length && undetermined[i]; j++)
                product[i, j] = product[j, i] = double.NaN;
        }
        return product;
    }

    /// <summary>As <see cref="Covariance"/>, with a generalised inverse's numbers left in the rows that are undetermined.</summary>
    public (Matrix Product, bool[] Undetermined) Unmasked(SparseMatrix jacobian)
    {
        var (gradients, undetermined) = (jacobian.ToMatrix().Transpose(), new bool[jacobian.RowCount]);
        var (left, right) = Halves(gradients, undetermined);
        var product = left == gradients ? jacobian.Times(right) : left.TransposeTimes(right);
        product.MirrorUpperTriangle();
        return (product, undetermined);
    }

    /// <summary>The diagonal of <see cref="Covariance"/>.</summary>
    public double[] Variances(SparseMatrix jacobian)
    {
        var quick = jacobian.RowCount > 2 * ColumnsAtOnce ? ByGroups(jacobian) : null;
        var variances = quick ?? new double[jacobian.RowCount];
        int[][] blocks =
            [.. Enumerable.Range(0, variances.Length).Where(i => quick is null || double.IsNaN(quick[i])).Chunk(ColumnsAtOnce)];
        if (blocks is [var only])
            Fill(only);
        else
            Parallel.ForEach(blocks, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, Fill);
        return variances;

        void Fill(int[] block)
        {
            var undetermined = new bool[block.Length];
            var (left, right) = Halves(jacobian.SelectRows(block).Transpose().ToMatrix(), undetermined);
            var sums = new double[block.Length];
            for (var row = 0; row < left.RowCount; row++)
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(left.Row(row), right.Row(row), sums, sums);
            for (var i = 0; i < block.Length; i++)
                variances[block[i]] = undetermined[i] ? double.NaN : sums[i];
        }
    }

    /// <summary>
    /// The variances by a quicker way, as through a <see cref="SplitInverse"/>. Those left NaN are found by <see cref="Halves"/>.
    /// </summary>
    protected virtual double[]? ByGroups(SparseMatrix jacobian) => null;

    /// <summary>Two matrices with left'right = gradients' V gradients.</summary>
    protected abstract (Matrix Left, Matrix Right) Halves(Matrix gradients, bool[] undetermined);

    /// <summary>
    /// The gradients' loadings on the steps' equations. From the last step back: y = P inverse(H) d, and the earlier gradients lose C'y.
    /// </summary>
    private static Matrix Loadings(Linearisation[] steps, int equations, Matrix gradients, bool[] undetermined)
    {
        var (width, loadings) = (gradients.ColumnCount, Array.Empty<double>());
        foreach (var step in steps.Reverse())
        {
            var earlier = gradients.RowCount - step.Count;
            var own = new Matrix(step.Count, width, gradients.Values[(earlier * width)..]);
            step.MarkUndetermined(own, undetermined);
            var y = step.Project(step.Curvature.Solve(own));
            loadings = [.. y.Values, .. loadings];
            if (step.Cross is { } cross)
                gradients = new Matrix(earlier, width, gradients.Values[..(earlier * width)]) - cross.TransposeTimes(y);
        }
        return new(equations, width, loadings);
    }

    private sealed class Stored(Matrix? covariance) : Uncertainty
    {
        private readonly Matrix? known = covariance is null
            ? null
            : new(covariance.RowCount, covariance.ColumnCount, Array.ConvertAll(covariance.Values, v => double.IsNaN(v) ? 0 : v));

        public override bool SpansFlatDirections => false;

        protected override (Matrix, Matrix) Halves(Matrix gradients, bool[] undetermined)
        {
            for (var row = 0; row < gradients.RowCount; row++)
            {
                for (var i = 0; i < undetermined.Length && double.IsNaN(covariance?[row, row] ?? double.NaN); i++)
                    undetermined[i] |= gradients[row, i] != 0;
            }
            return (gradients, known is null ? gradients : known * gradients);
        }
    }

    private sealed class Formed(Linearisation step, Matrix covariance) : Uncertainty
    {
        protected override (Matrix, Matrix) Halves(Matrix gradients, bool[] undetermined)
        {
            step.MarkUndetermined(gradients, undetermined);
            return (gradients, covariance * gradients);
        }
    }

    private sealed class WithGaps(Uncertainty known, bool[] isEstimated) : Uncertainty
    {
        private readonly int[] places = [.. Enumerable.Range(0, isEstimated.Length).Where(at => isEstimated[at])];

        public override bool SpansFlatDirections => known.SpansFlatDirections;

        protected override double[]? ByGroups(SparseMatrix jacobian)
        {
            var variances = known.ByGroups(jacobian.SelectColumns(places));
            foreach (var entry in variances is null ? [] : jacobian.Entries().Where(entry => !isEstimated[entry.Column]))
                variances![entry.Row] = double.NaN;
            return variances;
        }

        protected override (Matrix, Matrix) Halves(Matrix gradients, bool[] undetermined)
        {
            foreach (var row in Enumerable.Range(0, isEstimated.Length).Where(at => !isEstimated[at]))
            {
                for (var i = 0; i < undetermined.Length; i++)
                    undetermined[i] |= gradients[row, i] != 0;
            }
            double[] own = [.. places.SelectMany(row => gradients.Row(row).ToArray())];
            return known.Halves(new(places.Length, gradients.ColumnCount, own), undetermined);
        }
    }

    private sealed class Inverted(Linearisation step, CurvatureFactor information, double factor) : Uncertainty
    {
        protected override double[]? ByGroups(SparseMatrix jacobian) => information.Split() is { } inverse
            ? (step with { Curvature = information }).Masked(jacobian, step.Masked(jacobian, inverse.Forms(jacobian).Scaled(factor)))
            : null;

        protected override (Matrix, Matrix) Halves(Matrix gradients, bool[] undetermined)
        {
            step.MarkUndetermined(gradients, undetermined);
            if (information != step.Curvature)
                (step with { Curvature = information }).MarkUndetermined(gradients, undetermined);
            return (gradients, factor * information.Solve(gradients));
        }
    }

    private sealed class Sandwiched(Linearisation[] steps, SparseMatrix meat, SparseMatrix? meatRoot) : Uncertainty
    {
        protected override double[]? ByGroups(SparseMatrix jacobian)
        {
            var isSparse = meatRoot is null && meat.StoredCount <= (long)meat.RowCount * meat.RowCount / 4;
            if (steps is not [var step] || !isSparse || step.Curvature.Split() is not { } inverse)
                return null;
            var (root, whitened) = step.Whiten(meat);
            return step.Masked(jacobian, inverse.SandwichForms(jacobian, root, whitened));
        }

        protected override (Matrix, Matrix) Halves(Matrix gradients, bool[] undetermined)
        {
            var stacked = Loadings(steps, meat.RowCount, gradients, undetermined);
            return meatRoot?.Times(stacked) is { } half ? (half, half) : (stacked, meat.Times(stacked));
        }
    }

    private sealed class OfTotals(Linearisation[] steps, (SparseMatrix Totals, double Factor)[] meat) : Uncertainty
    {
        // With fewer clusters than variances, it is cheaper to solve for each cluster's pull on the estimates.
        protected override double[]? ByGroups(SparseMatrix jacobian)
        {
            if (steps is not [{ IsOfScores: true } step] || meat.Sum(part => part.Totals.RowCount) > jacobian.RowCount)
                return null;
            var variances = new double[jacobian.RowCount];
            foreach (var (totals, factor) in meat)
            {
                foreach (var clusters in Enumerable.Range(0, totals.RowCount).Chunk(ColumnsAtOnce))
                {
                    var pulls = jacobian.Times(step.Curvature.Solve(totals.SelectRows(clusters).Transpose().ToMatrix()));
                    for (var at = 0; at < variances.Length; at++)
                        variances[at] += factor * VectorArithmetic.Inner(pulls.Row(at), pulls.Row(at));
                }
            }
            return step.Masked(jacobian, variances);
        }

        protected override (Matrix, Matrix) Halves(Matrix gradients, bool[] undetermined)
        {
            var stacked = Loadings(steps, meat[0].Totals.ColumnCount, gradients, undetermined);
            var images = meat.Select(part => part.Factor * part.Totals.TransposeTimes(part.Totals.Times(stacked)));
            return (stacked, images.Aggregate((a, b) => a + b));
        }
    }
}

using System.Collections.Concurrent;

namespace Modeling;

/// <summary>The covariance of the estimating equations of one or more steps: the middle of a sandwich.</summary>
internal sealed class Meat
{
    /// <summary>Multiplying out this many pairs of the clusters' totals takes about half a gigabyte.</summary>
    private const double MostProducts = 4e6;

    private static readonly EqualityComparer<Covariance> SameDependence = EqualityComparer<Covariance>.Create(
        (a, b) => a!.Kind == CovarianceKind.Hac || b!.Kind == CovarianceKind.Hac ? a == b : a.Clusters.SequenceEqual(b.Clusters),
        one => one.Clusters.Length);

    /// <summary>
    /// Where each cluster reaches its own choice of more multipliers than this, as with instruments by period, a position for every pair
    /// of them costs more than forming the clusters' totals and multiplying those.
    /// </summary>
    private const int MostPairedInClusters = 12;

    private readonly Covariance covariance;
    private readonly Node[] multipliers;
    private readonly Workspace workspace;
    private readonly ConcurrentDictionary<(double Bandwidth, bool ScaleClusters), LinearMap> maps = [];
    private readonly List<Summand> summands = [];
    private readonly List<MomentSeries> series = [];
    private readonly SharedSums shared;
    private readonly Lazy<(Evaluator[] Parts, bool[] AreTotals, Evaluator? Chain)> compiled;

    public Meat(Workspace workspace, Covariance covariance, params Influence[] steps)
    {
        (this.covariance, this.workspace) = (covariance, workspace);
        multipliers = [.. steps.Select(step => step.Multipliers)];
        Influence[] assumed = [.. steps.Where(step => IsAssumed(step, steps))];
        Product[] products = [.. steps.SelectMany(step => step.Known), .. assumed.SelectMany(step => step.Assumed)];
        Contribution[] observed = [.. steps.Except(assumed).SelectMany(step => step.Contributions.Concat(step.ThroughSums.Value))];
        if (observed.Length == 0 && covariance.Clusters.Length > 0)
            throw new ModelingException("Clustered errors need observations to cluster, but this fit has only given numbers.");
        Totals = new(workspace, multipliers, observed);
        observed = Array.ConvertAll(observed, Totals.Cut);

        // The last step's own clusters come first, since the fit prints those.
        var byDependence = observed.GroupBy(part => CovarianceOf(part, steps), AsSeparateDraws, SameDependence);
        foreach (var alike in byDependence.OrderBy(alike => !SameDependence.Equals(alike.Key, covariance)))
        {
            if (alike.Key.Clusters.Length > 0)
                AddClusters([.. alike], alike.Key.Clusters);
            else if (alike.Key.Kind == CovarianceKind.Hac)
                series.AddRange(MomentSeries.Of([.. alike], alike.Key));
            else
                products = [.. products, .. IndependentUnits.Of([.. alike]).Select(SquareOf)];
        }
        if (products.Length > 0)
            summands.Add(new(products, 1, 0));

        // On a part of the data, the only inner sums are by groups that lie within it, and those are sparse already.
        Contribution[] throughSums = [.. steps.Except(assumed).SelectMany(step => step.ThroughSums.Value)];
        shared = new(Totals.Variables, workspace.IsUnfinished([]) ? [] : throughSums);
        compiled = new(Compile);
    }

    /// <summary>The totals over all the parts of the data that <see cref="QuadraticForm"/> has stand-ins for.</summary>
    public InnerTotals Totals { get; }

    /// <summary>The number of clusters in each direction.</summary>
    public int[] ClusterCounts => [.. summands.Where(part => part is { Sign: > 0, Clusters: > 0 }).Select(part => part.Clusters)];

    /// <summary>The number of periods whose sums a Driscoll-Kraay covariance rests on; 0 for any other.</summary>
    public int SummedPeriods => covariance.SumsUnits ? series.Find(one => one.Covariance == covariance)?.Line.Count ?? 0 : 0;

    /// <summary>
    /// The matrix, and the bandwidth if it is a HAC one. With <paramref name="scaleClusters"/>, each part gains G / (G - 1).
    /// </summary>
    public (SparseMatrix Matrix, double Bandwidth) Evaluate(double[][] inputs, bool scaleClusters = false, double? heldBandwidth = null)
    {
        static IEnumerable<double[]> Zeros(IEnumerable<Node> variables) => variables.Select(variable => new double[variable.Shape.Size()]);
        double[][] atZero = [.. inputs, .. Zeros(multipliers)];
        inputs = [.. Totals.Extended(atZero), .. Zeros(shared.Variables.Skip(Totals.Variables.Length))];
        var chain = compiled.Value.Chain?.Run(inputs).Matrix;
        var matrices = Array.ConvertAll(compiled.Value.Parts, evaluator => evaluator.Run(inputs).Matrix);
        SparseMatrix Chained(SparseMatrix rows) => chain is null ? rows : rows.Times(chain);
        SparseMatrix Sum(SparseMatrix matrix, bool areTotals) =>
            areTotals ? Chained(matrix).Gram() : chain?.Transpose().Times(Chained(matrix)) ?? matrix;
        var sums = summands.Select((part, at) => Sum(matrices[at], compiled.Value.AreTotals[at]).Scaled(part.Factor(scaleClusters)));

        var observed = series.Zip(matrices[summands.Count..], (one, rows) => (Series: one, Moments: Chained(rows))).ToArray();
        double? ByRule(Covariance hac) => observed.Where(one => one.Series.Covariance == hac)
            .Max(one => (double?)AndrewsRule.Bandwidth(one.Moments, one.Series.Line, hac.Kernel));
        double BandwidthOf(Covariance hac) => (hac == covariance ? heldBandwidth : null) ?? hac.Bandwidth ?? ByRule(hac) ?? 0;
        var longRun = observed.Select(one => one.Series.LongRun(BandwidthOf(one.Series.Covariance)).Of(one.Moments));
        return (Totals.Restored(sums.Concat(longRun).Aggregate((a, b) => a.Plus(b)), atZero), BandwidthOf(covariance));
    }

    /// <summary>
    /// The matrix as a sum of factor * T'T, where T has a row of totals for each cluster. It is null unless the matrix itself would be
    /// large, as it is when each cluster bears on thousands of effects.
    /// </summary>
    public (SparseMatrix Totals, double Factor)[]? ByClusters(double[][] inputs, bool scaleClusters)
    {
        var isOfClusters = series.Count == 0 && summands.TrueForAll(part => part.Clusters > 0);
        var count = multipliers.Sum(own => own.Shape.Volume());
        if (!isOfClusters || count * count <= MostProducts || workspace.IsUnfinished([]) || shared.Variables.Length > multipliers.Length)
            return null;
        inputs = [.. inputs, .. multipliers.Select(own => new double[own.Shape.Size()])];
        SparseMatrix TotalsOf(Product square)
        {
            var totals = Coordinates.Of(Elementwise.Broadcast(square.Left, square.Shape));
            return workspace.Compile([], totals.Jacobian(SharedSums.Joined(multipliers)), multipliers).Run(inputs).Matrix;
        }
        (SparseMatrix Totals, double)[] parts = [.. summands.Select(part => (TotalsOf(part.Products[0]), part.Factor(scaleClusters)))];
        double Products(SparseMatrix totals) => Enumerable.Range(0, totals.RowCount).Sum(row => Math.Pow(totals.ColumnsOf(row).Length, 2));
        return parts.Sum(part => Products(part.Totals)) > MostProducts ? parts : null;
    }

    /// <summary>l'Ml as an expression, so that it can be differentiated in the parameters.</summary>
    public Node QuadraticForm(double bandwidth, bool scaleClusters = false) => summands
        .SelectMany(part => part.Products, (part, product) => part.Factor(scaleClusters) * product.Total)
        .Concat(series.Select(one => one.LongRun(bandwidth).Of(one.Value, one.Cells)))
        .Aggregate((a, b) => a + b);

    /// <summary>A more accurate factor of the matrix that <see cref="Evaluate"/> gave, if it needs one.</summary>
    public RefinedCholesky? Refined(SparseMatrix sum, double[][] inputs, double bandwidth = 0, bool scaleClusters = false)
    {
        if (summands.Exists(IsUnfinished) || series.Exists(one => one.Covariance != covariance || !one.LongRun(bandwidth).FitsInExpression))
            return null;
        LinearMap Map() =>
            maps.GetOrAdd((bandwidth, scaleClusters), _ => new(workspace, QuadraticForm(bandwidth, scaleClusters), multipliers, Totals));
        return RefinedCholesky.IfBlurred(sum, vector => Map().Times(inputs, vector));
    }

    // A unit that a bootstrap drew c times adds c m m', not (c m)(c m)'.
    private static Contribution AsSeparateDraws(Contribution part) =>
        part.Draws is { } draws ? part with { Value = Algebra.Where(draws, part.Value / Algebra.Sqrt(draws), 0) } : part;

    // A unit that stands for c observations has c times the value of one, and adds c m m'.
    private static Product SquareOf((Node Value, Axis[] Shape, Node Copies) units) =>
        new(units.Value, units.Value, 1 / units.Copies, units.Shape);

    // An assumed covariance says nothing of how the observations covary with those of another step.
    private bool IsAssumed(Influence step, Influence[] steps)
    {
        if (step.Assumed.Length == 0 || covariance.Clusters.Length > 0 && steps.Length == 1)
            return false;
        var others = steps.Where(other => !ReferenceEquals(other, step));
        return !others.Any(other => !step.KeepsAssumedApart || other.Datasets.Intersect(step.Datasets).Any());
    }

    // The steps on one dataset depend on each other as the last of them says. Another dataset keeps its own clusters or HAC.
    private Covariance CovarianceOf(Contribution part, Influence[] steps)
    {
        steps = Array.FindAll(steps, step => !step.IsDerived);
        var last = Array.FindLast(steps, step => step.Datasets.Contains(part.Dataset));
        var isLinked = part.Shape is [var units] && Array.Exists(covariance.Clusters, factor => factor.Axis == units);
        if (part.Dataset is null || isLinked || ReferenceEquals(last, steps.LastOrDefault()))
            return covariance;
        return last?.Covariance ?? Covariance.Robust;
    }

    // Such clusters' totals are added up over the parts of the data before they are multiplied.
    private bool IsUnfinished(Summand part) => workspace.IsUnfinished(part.Products[0].Shape);

    private (Evaluator[] Parts, bool[] AreTotals, Evaluator? Chain) Compile()
    {
        var variables = SharedSums.Joined(shared.Variables);
        Evaluator Compiled(SparseAssembly matrix) => workspace.Compile([], matrix, shared.Variables);
        SparseAssembly RowForEach(Node value, Axis[] shape) =>
            Coordinates.Of(Elementwise.Broadcast(shared.Cut(value), shape)).Jacobian(variables);
        (SparseAssembly Matrix, bool AreTotals) Squares(Summand part)
        {
            var (totals, shape) = (part.Products[0].Left, part.Products[0].Shape);
            if (IsUnfinished(part))
                return (RowForEach(totals, shape), true);

            // All the parts of the data must add up matrices of one kind.
            if (part.Clusters == 0 || shape.Partition() is not null)
                return (Product.Matrix(part.Products.Select(shared.Cut), variables), false);
            var terms = Forward.In(variables.Parts).Of(shared.Cut(totals)).Terms;
            return terms.Where(term => term.Position.Shape.Overlaps(shape)).Sum(term => term.Slots.Volume()) > MostPairedInClusters
                ? (new(shape.Size(), variables.Count, Entries.Of(terms, shape, Index.Flat(shape))), true)
                : (new(variables.Count, variables.Count, Entries.Products(terms, terms, shape, 1), symmetric: true), false);
        }

        var squares = summands.ConvertAll(Squares);
        var matrices = squares.Select(one => one.Matrix).Concat(series.Select(one => RowForEach(one.Value, [one.Cells])));
        var chain = shared.Chain();
        return ([.. matrices.Select(Compiled)], [.. squares.Select(one => one.AreTotals)], chain is null ? null : Compiled(chain));
    }

    // Two ways: M(first) + M(second) - M(pairs), as in Cameron, Gelbach and Miller (2011).
    private void AddClusters(Contribution[] contributions, Factor[] clusters)
    {
        (Factor, double)[] ways = clusters is [var a, var b] ? [(a, 1), (b, 1), (Factor.Cross(a, b), -1)] : [(clusters[0], 1)];
        foreach (var (factor, sign) in ways)
        {
            var levels = Array.ConvertAll(contributions, part => part.Samples[0].Links.LevelsOf(factor));
            Node ByCluster(Func<Contribution, Node> value) =>
                contributions.Zip(levels, (part, by) => Reduce.Sum(value(part), part.Shape, by)).Aggregate((x, y) => x + y);
            var count = (int)(ByCluster(part => part.Present) > 0).Total([factor.Axis]);
            if (count < 2)
                throw new ModelingException($"Clustered errors need at least 2 clusters, but '{factor.Name}' has {count} in the sample.");
            var totals = ByCluster(part => part.Value);
            summands.Add(new([new(totals, totals, 1, [factor.Axis])], sign, count));
        }
    }

    /// <param name="Products">A sum of outer products.</param>
    /// <param name="Sign">-1 for the pairs of two-way clusters.</param>
    /// <param name="Clusters">How many clusters it runs over; 0 for observations.</param>
    private sealed record Summand(Product[] Products, double Sign, int Clusters)
    {
        public double Factor(bool scaleClusters) => Sign * (scaleClusters && Clusters > 0 ? Clusters / (Clusters - 1.0) : 1);
    }
}

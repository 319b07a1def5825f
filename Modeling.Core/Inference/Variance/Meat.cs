using System.Collections.Concurrent;

namespace Modeling;

/// <summary>The covariance of the estimating equations of one or more steps: the middle of a sandwich.</summary>
internal sealed class Meat
{
    private static readonly IEqualityComparer<Factor[]> ClusterComparer =
        EqualityComparer<Factor[]>.Create((a, b) => a!.SequenceEqual(b!), factors => factors.Length);

    private readonly Covariance covariance;
    private readonly Tensor[] multipliers;
    private readonly Workspace workspace;
    private readonly ConcurrentDictionary<(double Bandwidth, bool ScaleClusters), LinearMap> maps = [];
    private readonly List<(Product[] Products, double Sign, int Clusters)> parts = [];
    private readonly (Tensor Value, Axis Time)[] series = [];
    private readonly Lazy<Evaluator[]> compiled;

    public Meat(Workspace workspace, Covariance covariance, params Influence[] steps)
    {
        (this.covariance, this.workspace) = (covariance, workspace);
        multipliers = [.. steps.Select(step => step.Multipliers)];
        Product[] products = [.. steps.SelectMany(step => step.Known)];
        foreach (var alike in steps.Reverse().GroupBy(step => ClustersOf(step, steps), ClusterComparer))
        {
            Contribution[] contributions = [.. alike.Reverse().SelectMany(step => step.Contributions).Select(AsSeparateDraws)];
            if (alike.Key.Length > 0)
                AddClusters(contributions, alike.Key);
            else if (covariance.Kind == CovarianceKind.Hac)
                series = [.. IndependentUnits.Of(contributions).Select(SeriesOf)];
            else
                products =
                    [.. products, .. IndependentUnits.Of(contributions).Select(u => new Product(u.Value, u.Value, 1 / u.Copies, u.Shape))];
        }
        if (products.Length > 0)
            parts.Add((products, 1, 0));

        compiled = new(() =>
        {
            var variables = Influence.Join([.. multipliers.Select(Coordinates.Of)]);
            var matrices = parts.Select(part => SpansRanks(part.Products)
                    ? Coordinates.Of(Elementwise.Broadcast(part.Products[0].Left, part.Products[0].Shape)).Jacobian(variables)
                    : Product.Matrix(part.Products, variables))
                .Concat(series.Select(one => Coordinates.Of(Elementwise.Broadcast(one.Value, [one.Time])).Jacobian(variables)));
            return [.. matrices.Select(matrix => workspace.Compile([], matrix, multipliers))];
        });
    }

    /// <summary>The number of clusters in each direction.</summary>
    public int[] ClusterCounts => [.. parts.Where(part => part is { Sign: > 0, Clusters: > 0 }).Select(part => part.Clusters)];

    /// <summary>The matrix, and the bandwidth if it is a HAC one. With <paramref name="scaleClusters"/>, each part gains G / (G - 1).</summary>
    public (SparseMatrix Matrix, double Bandwidth) Evaluate(double[][] inputs, bool scaleClusters = false, double? heldBandwidth = null)
    {
        inputs = [.. inputs, .. multipliers.Select(variable => new double[variable.Shape.Size()])];
        var matrices = Array.ConvertAll(compiled.Value, evaluator => evaluator.Run(inputs).Matrix);
        Matrix[] observed = [.. matrices.Skip(parts.Count).Select(matrix => matrix.ToMatrix())];
        var bandwidth = heldBandwidth ?? covariance.Bandwidth
            ?? observed.Select(one => LongRunCovariance.Bandwidth(one, covariance.Kernel)).Append(0).Max();
        var sum = parts.Zip(matrices, (part, matrix) =>
                (SpansRanks(part.Products) ? matrix.Gram() : matrix).Scaled(FactorOf(part, scaleClusters)))
            .Concat(observed.Select(one => SparseMatrix.From(LongRunCovariance.Of(one, covariance.Kernel, bandwidth))))
            .Aggregate((a, b) => a.Plus(b));
        return (sum, bandwidth);
    }

    /// <summary>l'Ml as an expression, so that it can be differentiated in the parameters.</summary>
    public Tensor QuadraticForm(double bandwidth, bool scaleClusters = false) => parts
        .SelectMany(part => part.Products, (part, product) => FactorOf(part, scaleClusters) * product.Total)
        .Concat(series.Select(one => LongRunCovariance.Of(one.Value, one.Time, covariance.Kernel, bandwidth)))
        .Aggregate((a, b) => a + b);

    /// <summary>A more accurate factor of the matrix that <see cref="Evaluate"/> gave, if it needs one.</summary>
    public RefinedCholesky? Refined(SparseMatrix sum, double[][] inputs, double bandwidth = 0, bool scaleClusters = false) =>
        parts.Exists(part => SpansRanks(part.Products)) ? null : RefinedCholesky.IfBlurred(sum, vector => maps
            .GetOrAdd((bandwidth, scaleClusters), key => new(workspace, QuadraticForm(key.Bandwidth, key.ScaleClusters), multipliers))
            .Times(inputs, vector));

    private static double FactorOf((Product[] Products, double Sign, int Clusters) part, bool scaleClusters) =>
        part.Sign * (scaleClusters && part.Clusters > 0 ? part.Clusters / (part.Clusters - 1.0) : 1);

    // A unit that a bootstrap drew c times adds c m m', not (c m)(c m)'.
    private static Contribution AsSeparateDraws(Contribution part) =>
        part.Samples[0].Draws is { } draws ? part with { Value = Functions.Where(draws, part.Value / Functions.Sqrt(draws), 0) } : part;

    private static (Tensor, Axis) SeriesOf((Tensor Value, Axis[] Shape, Tensor Copies) units) => units is (var value, [var time], Constant)
        ? (value, time)
        : throw new ModelingException("A HAC covariance needs one observation for each period, in order, with no frequency weights.");

    // Such clusters' totals are added up over the ranks before they are multiplied.
    private bool SpansRanks(Product[] products) => workspace.Split is not null && RowSplit.Of(products[0].Shape) is null;

    // Steps on one dataset are clustered as the last of them asked. The last step's clusters say nothing of other datasets.
    private Factor[] ClustersOf(Influence step, Influence[] steps)
    {
        static Axis?[] Datasets(Influence one) => Array.ConvertAll(one.Contributions, IndependentUnits.DatasetOf);
        if (covariance.Kind == CovarianceKind.Hac || Array.Exists(steps, other => Datasets(other) is not [not null]))
            return covariance.Clusters;
        var last = Array.FindLast(steps, other => Datasets(other)[0] == Datasets(step)[0])!;
        var isLinked = step.Contributions[0].Shape is [var units] && Array.Exists(covariance.Clusters, factor => factor.Axis == units);
        return isLinked || ReferenceEquals(last, steps[^1]) ? covariance.Clusters : last.Covariance.Clusters;
    }

    // Two ways: M(first) + M(second) - M(pairs), as in Cameron, Gelbach and Miller (2011).
    private void AddClusters(Contribution[] contributions, Factor[] clusters)
    {
        if (contributions.Length == 0)
            throw new ModelingException("Clustered errors need observations to cluster, but this fit has only given numbers.");
        (Factor, double)[] ways = clusters is [var a, var b] ? [(a, 1), (b, 1), (Factor.Cross(a, b), -1)] : [(clusters[0], 1)];
        foreach (var (factor, sign) in ways)
        {
            var levels = Array.ConvertAll(contributions, part => part.Samples[0].Links.LevelsOf(factor));
            Tensor ByCluster(Func<Contribution, Tensor> value) =>
                contributions.Zip(levels, (part, by) => Reduce.Sum(value(part), part.Shape, by)).Aggregate((x, y) => x + y);

            var count = (int)Reduce.Sum(ByCluster(part => part.Present) > 0, [factor.Axis]).ToArray()[0];
            if (count < 2)
                throw new ModelingException($"Clustered errors need at least 2 clusters, but '{factor.Name}' has {count} in the sample.");
            var totals = ByCluster(part => part.Value);
            parts.Add(([new(totals, totals, 1, [factor.Axis])], sign, count));
        }
    }
}

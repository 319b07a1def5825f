namespace Modeling;

/// <summary>
/// The noise in a vector of estimating equations m, written as the scalar l'm in multipliers l. An observation's influence is the
/// derivative of l'm in its weight: its own term, and what it adds through the sums inside other terms. Any covariance of m is then a
/// sum of products that are linear in l, and differentiation in l turns it into a sparse matrix.
/// </summary>
/// <param name="Multipliers">l, along one axis.</param>
/// <param name="Contributions">The observations' own terms of l'm.</param>
/// <param name="Known">A covariance that is given rather than estimated.</param>
internal sealed record Influence(Variable Multipliers, Contribution[] Contributions, params Product[] Known)
{
    /// <summary>The covariance that its own step asked for.</summary>
    public Covariance Covariance { get; init; } = Covariance.Robust;

    /// <summary>What the observations add through inner sums. Only a sandwich needs it.</summary>
    public Lazy<Contribution[]> ThroughSums { get; init; } = new([]);

    /// <summary>Writes l'm, summed over the observations, under any reading of the samples.</summary>
    public Func<Reading, Node>? Equations { get; init; }

    /// <summary>
    /// A covariance that the model assumes for the observations. It stands in for theirs while no other step is involved.
    /// </summary>
    public Product[] Assumed { get; init; } = [];

    /// <summary>
    /// True to keep <see cref="Assumed"/> beside steps on other datasets, because the observations may be too few for theirs.
    /// </summary>
    public bool KeepsAssumedApart { get; init; }

    /// <summary>
    /// True for a quantity that is derived from the steps before it, and has no say in how their observations depend on each other.
    /// </summary>
    public bool IsDerived { get; init; }

    /// <summary>The simulated units whose noise is among <see cref="Known"/>.</summary>
    public Axis[] Simulated { get; init; } = [];

    public int Count => Multipliers.Shape[0].Length;

    /// <summary>The datasets that this step's own observations come from.</summary>
    public IEnumerable<Axis?> Datasets => (Contributions.Length > 0 ? Contributions : ThroughSums.Value).Select(part => part.Dataset);

    public static Variable NewMultipliers(int count) => new("multipliers", [Axis.Hidden("multiplier", Math.Max(count, 1))]);

    /// <summary>Vectors one after another.</summary>
    public static Coordinates Join(params Coordinates[] vectors)
    {
        var (axis, offset) = (Axis.Hidden("coordinate", vectors.Sum(vector => vector.Count)), 0);
        var parts = new List<(Node, Index)>();
        foreach (var vector in vectors)
        {
            foreach (var (tensor, index) in vector.Parts)
                parts.Add((tensor, new(index.Shape, Array.ConvertAll(index.Values, at => at < 0 ? -1 : at + offset), axis)));
            offset += vector.Count;
        }
        return new([.. parts], axis.Length);
    }
}

/// <summary>One value for each observation, weighted, and zero outside the sample.</summary>
/// <param name="Value">The observation's share.</param>
/// <param name="Shape">The sample's units; for stacked equations, also the residual's other axes.</param>
/// <param name="Samples">The samples whose observations these are. They have the same units.</param>
/// <param name="IsStacked">True when these observations are not those of any other contribution.</param>
internal sealed record Contribution(Node Value, Axis[] Shape, Sample[] Samples, bool IsStacked = false)
{
    /// <summary>How often a bootstrap's replication drew each unit; null outside a bootstrap.</summary>
    public Node? Draws { get; init; } = Samples[0].Draws;

    /// <summary>The rows that the observations were selected or grouped from.</summary>
    public Axis? Dataset => Samples[0].Links.Origin;

    /// <summary>How many observations each unit stands for. The samples that have a unit agree on that.</summary>
    public Node Copies => Array.Exists(Samples, sample => sample.AreFrequencies)
        ? Samples.Aggregate((Node)1, (most, sample) => Algebra.Max(most, sample.Mask(sample.Copies)))
        : 1;

    /// <summary>The weight of each observation, in the equations of one step.</summary>
    public Node Weight => Samples.Skip(1).Aggregate(
        Samples[0].Weight, (rest, sample) => sample.Weights is null ? rest : Algebra.Where(sample.Mask(1), sample.Weight, rest));

    /// <summary>1 where any of the samples has the observation.</summary>
    public Node Present => Array.Exists(Samples, sample => sample.Kept is null)
        ? 1
        : Samples.Select(Node (sample) => sample.Kept!).Aggregate((a, b) => a | b);

    /// <summary>Adds up the contributions that belong to the same observations.</summary>
    public static Contribution[] Aligned(IEnumerable<Contribution> parts)
    {
        var merged = new List<Contribution>();
        foreach (var part in parts)
        {
            var at = merged.FindIndex(part.HasSameObservationsAs);
            if (at < 0)
                merged.Add(part);
            else
                merged[at] = part with { Value = merged[at].Value + part.Value, Samples = [.. merged[at].Samples, .. part.Samples] };
        }
        return [.. merged];
    }

    private bool HasSameObservationsAs(Contribution other) =>
        IsStacked == other.IsStacked && Shape.SameAs(other.Shape) && (!IsStacked || Samples[0] == other.Samples[0]);
}

/// <summary>
/// The sum over <paramref name="Shape"/> of weight * left * right, where left and right are linear in the variables of interest.
/// </summary>
internal sealed record Product(Node Left, Node Right, Node Weight, Axis[] Shape)
{
    public Node Total => Reduce.Sum(Weight * Left * Right, Shape);

    /// <summary>The sum of weight * dleft * dright', which must be symmetric over all the products.</summary>
    public static SparseAssembly Matrix(IEnumerable<Product> products, Coordinates variables)
    {
        var forward = Forward.In(variables.Parts);
        var entries = products.SelectMany(p => Entries.Products(forward.Of(p.Left).Terms, forward.Of(p.Right).Terms, p.Shape, p.Weight));
        return new(variables.Count, variables.Count, entries, symmetric: true);
    }
}

namespace Modeling;

/// <summary>
/// The noise in a vector of estimating equations m, written as the scalar l'm in multipliers l. Any covariance of m is then a sum of
/// products that are linear in l, and differentiation in l turns it into a sparse matrix.
/// </summary>
/// <param name="Multipliers">l, along one axis.</param>
/// <param name="Contributions">The observations' shares of l'm.</param>
/// <param name="Known">A covariance that is given rather than estimated.</param>
internal sealed record Influence(Variable Multipliers, Contribution[] Contributions, params Product[] Known)
{
    /// <summary>The covariance that its own step asked for.</summary>
    public Covariance Covariance { get; init; } = Covariance.Robust;

    public int Count => Multipliers.Shape[0].Length;

    public static Variable NewMultipliers(int count) => new([Axis.Hidden("multiplier", Math.Max(count, 1))]);

    /// <summary>Vectors one after another.</summary>
    public static Coordinates Join(params Coordinates[] vectors)
    {
        var (axis, offset) = (Axis.Hidden("coordinate", vectors.Sum(vector => vector.Count)), 0);
        var parts = new List<(Tensor, Index)>();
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
internal sealed record Contribution(Tensor Value, Axis[] Shape, Sample[] Samples, bool IsStacked = false)
{
    /// <summary>1 where any of the samples has the observation.</summary>
    public Tensor Present => Array.Exists(Samples, sample => sample.Kept is null)
        ? 1
        : Samples.Select(sample => sample.Kept!).Aggregate((a, b) => a | b);

    /// <summary>Adds up the contributions that belong to the same observations.</summary>
    public static Contribution[] Aligned(IEnumerable<Contribution> parts)
    {
        var merged = new List<Contribution>();
        foreach (var part in parts)
        {
            var at = part.IsStacked ? -1 : merged.FindIndex(known => !known.IsStacked && known.Shape.SameAs(part.Shape));
            if (at < 0)
                merged.Add(part);
            else
                merged[at] = part with { Value = merged[at].Value + part.Value, Samples = [.. merged[at].Samples, .. part.Samples] };
        }
        return [.. merged];
    }
}

/// <summary>
/// The sum over <paramref name="Shape"/> of weight * left * right, where left and right are linear in the variables of interest.
/// </summary>
internal sealed record Product(Tensor Left, Tensor Right, Tensor Weight, Axis[] Shape)
{
    public Tensor Total => Reduce.Sum(Weight * Left * Right, Shape);

    /// <summary>The sum of weight * dleft * dright', which must be symmetric over all the products.</summary>
    public static SparseAssembly Matrix(IEnumerable<Product> products, Coordinates variables)
    {
        var forward = Forward.In(variables.Parts);
        var entries = products.SelectMany(p => Entries.Products(forward.Of(p.Left).Terms, forward.Of(p.Right).Terms, p.Shape, p.Weight));
        return new(variables.Count, variables.Count, entries, symmetric: true);
    }
}

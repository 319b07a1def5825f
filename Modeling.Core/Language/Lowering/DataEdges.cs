namespace Modeling;

/// <summary>Tells, without computing it, whether a node in data alone can be zero or infinite.</summary>
internal static class DataEdges
{
    /// <param name="node">The node.</param>
    /// <param name="x">What is known of its operands.</param>
    public static Still Of(Node node, Still[] x)
    {
        var anyZero = Array.Exists(x, own => own.Zero is not null);
        var anyInfinite = Array.Exists(x, own => own.Infinite is not null);
        var (mayBeZero, mayBeInfinite) = node switch
        {
            Constant { Value: var value } => (value == 0, double.IsInfinity(value)),

            // Another part of the axis may have them.
            Data data => data.Shape.Partition() is null ? (data.HasZero, data.HasInfinity) : (true, true),
            Gather or Stack or Elementwise { Operation: Repetition or Negation or Multiplication or WholePower or SquareRoot } =>
                (anyZero, anyInfinite),
            Elementwise { Operation: NaturalExponential } => (anyInfinite, anyInfinite),
            Elementwise { Operation: NaturalLogarithm } => (true, anyZero || anyInfinite),
            Elementwise { Operation: Division } => (x[0].Zero is not null || anyInfinite, x[1].Zero is not null || anyInfinite),
            Elementwise { Operation: RealPower } => (anyZero || anyInfinite, anyZero || anyInfinite),
            Elementwise { Operation: Predicate } => (true, false),
            Elementwise { Operation: FormulaOperation } => (true, true),
            _ => (true, anyInfinite),
        };
        var infinite = mayBeInfinite ? Edges.IsInfinite(node) : null;
        var mayBePole = node is Elementwise { Operation: Division or RealPower } || Array.Exists(x, own => own.Pole is not null);
        return new(mayBeZero ? !node : null, infinite, mayBePole ? infinite : null);
    }
}

/// <summary>How a function of one argument behaves at zero.</summary>
internal enum AtZero
{
    /// <summary>It may be singular there.</summary>
    Unknown,

    /// <summary>It is smooth, and zero.</summary>
    Zero,

    /// <summary>It is smooth, and not zero.</summary>
    NotZero,
}

/// <summary>The everyday functions that are smooth at zero. Leaving one out costs only a look at the data.</summary>
internal static class FunctionsAtZero
{
    private static readonly HashSet<Operation> Vanishing =
    [
        Sine.Instance, Arctangent.Instance, Exponentials.Expm1, Exponentials.Log1p, Exponentials.Tanh, NormalTails.Erf,
    ];

    private static readonly HashSet<Operation> Others =
    [
        NaturalExponential.Instance, Cosine.Instance, Exponentials.Shifted, Exponentials.Logistic, Exponentials.Softplus,
        NormalTails.Pdf, NormalTails.Cdf, NormalTails.Erfc, NormalTails.LogCdf(0), NormalTails.LogCdf(1),
    ];

    public static AtZero Of(Operation f)
    {
        if (Vanishing.Contains(f))
            return AtZero.Zero;
        return Others.Contains(f) ? AtZero.NotZero : AtZero.Unknown;
    }
}

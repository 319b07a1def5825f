namespace Modeling;

/// <summary>A value as a product of three parts, of which the first two may come out of a sum.</summary>
/// <param name="Coefficient">A power of two with a sign, by which multiplying is exact.</param>
/// <param name="Scales">Factors that are the same for all the rows, or for all those of a group.</param>
/// <param name="Core">The rest.</param>
internal sealed record Scaled(double Coefficient, Node[] Scales, Node Core)
{
    /// <summary>True when the value is 0 wherever a test has made the core 0, whatever the scales are there.</summary>
    public bool IsMasked { get; init; }

    public Scaled Negated => this with { Coefficient = -Coefficient };

    public static Scaled Plain(Node x) => new(1, [], x);
}

/// <summary>Arithmetic on <see cref="Scaled"/> values. It makes each core once, and takes products in any order for the same.</summary>
internal sealed class ScaledAlgebra
{
    /// <summary>A longer product counts as one factor, so that a product of thousands costs no more than its length.</summary>
    private const int MostFactors = 12;

    /// <summary>A larger power of two is an ordinary scale, so that a product of coefficients cannot overflow.</summary>
    private const int LargestExponent = 8;

    private readonly Node one = new Constant(1);
    private readonly Dictionary<double, Node> constants = [];
    private readonly Dictionary<(Operation, Node, Node?, Node?), Node> made = [];

    // The factors of each core, by their numbers in ascending order, and the core that each such list makes.
    private readonly Dictionary<Node, int[]> factors = [];
    private readonly Dictionary<int[], Node> products = new(EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), list => list.Aggregate(0, HashCode.Combine)));

    public Scaled Number(double value) => IsCoefficient(value) ? new(value, [], one) : Scale(ConstantOf(value));

    public Scaled Scale(Node x) => new(1, [x], one);

    public Scaled Product(Scaled a, Scaled b)
    {
        var (coefficient, core) = (a.Coefficient * b.Coefficient, Times(a.Core, b.Core));
        Node[] scales = [.. a.Scales, .. b.Scales];
        return IsCoefficient(coefficient) && scales.Length <= MostFactors
            ? new(coefficient, scales, core)
            : Scaled.Plain(Times(Whole(a), Whole(b)));
    }

    public Scaled Sum(Scaled a, Scaled b)
    {
        var common = TakeCommonScales(ref a, ref b);

        // The second term is the one whose last multiplication joins the addition.
        if (Multiplications(a) > Multiplications(b))
            (a, b) = (b, a);
        var ratio = b.Coefficient / a.Coefficient;
        var (first, second) = (Whole(a with { Coefficient = 1 }), Whole(b with { Coefficient = Math.Abs(ratio) }));
        return new(a.Coefficient, common, Added(first, second, isNegated: ratio < 0));
    }

    /// <param name="test">The condition.</param>
    /// <param name="a">The value where it holds.</param>
    /// <param name="b">The value elsewhere.</param>
    /// <param name="isOnlySummed">True if nothing but sums reads the result. Only those heed <see cref="Scaled.IsMasked"/>.</param>
    public Scaled Choice(Node test, Scaled a, Scaled b, bool isOnlySummed)
    {
        if (IsZero(a) || IsZero(b))
        {
            var live = IsZero(a) ? b : a;
            var kept = isOnlySummed ? Array.FindAll(live.Scales, scale => scale.Shape.Length == 0) : [];
            var value = Whole(new(1, [.. live.Scales.Where(scale => !kept.Contains(scale))], live.Core));
            var masked = IsZero(a) ? Make(Branch.Instance, test, ConstantOf(0), value) : Make(Branch.Instance, test, value, ConstantOf(0));
            return new(live.Coefficient, kept, masked) { IsMasked = true };
        }
        var common = TakeCommonScales(ref a, ref b);
        var (then, otherwise) = (Whole(a with { Coefficient = 1 }), Whole(b with { Coefficient = b.Coefficient / a.Coefficient }));
        return new(a.Coefficient, common, Make(Branch.Instance, test, then, otherwise));
    }

    /// <summary>The value as one node. The smallest factors meet first.</summary>
    public Node Whole(Scaled x)
    {
        if (x.Scales.Length == 0 && x.Coefficient == -1 && !ReferenceEquals(x.Core, one))
            return Make(Negation.Instance, x.Core);
        var scale = ConstantOf(x.Coefficient);
        foreach (var factor in x.Scales.OrderBy(factor => factor.Shape.Volume()))
            scale = Times(scale, factor);
        return Times(scale, x.Core);
    }

    private static bool IsCoefficient(double value) =>
        double.IsPow2(Math.Abs(value)) && Math.Abs(Math.ILogB(value)) <= LargestExponent;

    private static Node[] TakeCommonScales(ref Scaled a, ref Scaled b)
    {
        if (a.Scales.Length == 0 || b.Scales.Length == 0)
            return [];
        List<Node> common = [], onlyA = [], onlyB = [.. b.Scales];
        foreach (var scale in a.Scales)
            (onlyB.Remove(scale) ? common : onlyA).Add(scale);
        (a, b) = (a with { Scales = [.. onlyA] }, b with { Scales = [.. onlyB] });
        return [.. common];
    }

    private bool IsZero(Scaled x) => x is { Scales: [Constant { Value: 0 }] } && ReferenceEquals(x.Core, one);

    private int Multiplications(Scaled x) => ReferenceEquals(x.Core, one) ? 0 : x.Scales.Length > 0 ? 2 : IsOwnProduct(x.Core) ? 1 : 0;

    private bool IsOwnProduct(Node x) => factors.TryGetValue(x, out var own) && own.Length > 1;

    private Node Added(Node first, Node second, bool isNegated)
    {
        // With one rounding, a b - a b would not be 0.
        if (!IsOwnProduct(second) || ReferenceEquals(first, second) || !second.Shape.HasAll(first.Shape))
            return Make(isNegated ? Subtraction.Instance : Addition.Instance, first, second);
        var (a, b) = (second.Operands[0], second.Operands[1]);
        return Make(MultiplyAdd.Instance, isNegated ? Make(Negation.Instance, a) : a, b, first);
    }

    private Node Times(Node a, Node b)
    {
        if (ReferenceEquals(a, one) || ReferenceEquals(b, one))
            return ReferenceEquals(a, one) ? b : a;
        if (a is Constant x && b is Constant y)
            return ConstantOf(x.Value * y.Value);
        int[] all = [.. FactorsOf(a), .. FactorsOf(b)];
        if (all.Length > MostFactors)
            return Make(Multiplication.Instance, a, b);
        Array.Sort(all);
        if (!products.TryGetValue(all, out var product))
            factors[product = products[all] = Multiplication.Instance.Of(a, b)] = all;
        return product;
    }

    private int[] FactorsOf(Node x) => factors.TryGetValue(x, out var known) ? known : factors[x] = [factors.Count];

    private Node ConstantOf(double value) =>
        value == 1 ? one : constants.TryGetValue(value, out var known) ? known : constants[value] = value;

    private Node Make(Operation operation, Node a, Node? b = null, Node? c = null)
    {
        if (!made.TryGetValue((operation, a, b, c), out var node))
            made[(operation, a, b, c)] = node = operation.Of(c is not null ? [a, b!, c] : b is not null ? [a, b] : [a]);
        return node;
    }
}

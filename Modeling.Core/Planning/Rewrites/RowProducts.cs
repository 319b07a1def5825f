using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// Finds the sums over rows that are matrix products, such as X' diag(h) X and its blocks for several alternatives. Written out, such a
/// sum moves each of its rows x k x k terms through memory. As a <see cref="Contraction"/> it moves only the two sides.
/// </summary>
internal static class RowProducts
{
    /// <summary>With a narrower side, the fused loop keeps all the sums in registers, and is faster.</summary>
    private const int NarrowestSide = 7;

    /// <summary>Over fewer rows, planning the product costs more than it saves.</summary>
    private const int FewestRows = 256;

    /// <summary>The most numbers that both sides may have in one row, so that a block of them stays near the cache.</summary>
    private const int WidestSides = 1 << 14;

    /// <summary>Each axis may go to either side or to both, so this many have 729 arrangements.</summary>
    private const int MostAxes = 6;

    /// <summary>Deeper than the products that two derivatives make. Whatever lies deeper is one factor.</summary>
    private const int Deepest = 12;

    public static Node[] In(Node[] outputs) => Graph.Rewrite(outputs, node => node.Operands.Length > 0, node => node switch
    {
        Reduce { IsMax: false, By: [], Shape.Length: >= 2 } sum => Of(sum.Operands[0], sum.Over, Deepest) ?? node,
        Elementwise { Operation: Branch, Operands: [Data read, var value, Constant { Value: 0 }] } when read.Shape.SameAs(value.Shape) =>
            node.With([read, OnlyAt(read, value), node.Operands[2]]),
        _ => Relabelling.Of(node) ?? node,
    });

    private static Node OnlyAt(Data read, Node x) => x switch
    {
        Contraction product when x.Shape.SameAs(read.Shape) => product.OnlyAt(read),
        Elementwise { Operation: Addition or Subtraction or Negation } when x.Operands.Any(HoldsProduct) =>
            x.With(Array.ConvertAll(x.Operands, term => OnlyAt(read, term))),
        _ => x,
    };

    private static bool HoldsProduct(Node x) => x is Contraction || Array.Exists(x.Operands, operand => operand is Contraction);

    /// <summary>The sum of x as products; null if that would not pay.</summary>
    private static Node? Of(Node x, Axis[] over, int depth)
    {
        if (Layouts.VectorAxis(x.Shape) is not { Length: >= FewestRows } rows || !over.Has(rows) || !x.Shape.HasAll(over) || depth == 0)
            return null;
        if (x is Elementwise { Operation: Addition or Subtraction } pair)
        {
            var terms = Array.ConvertAll(x.Operands, term => Of(term, over, depth - 1));
            return terms is [{ } first, { } second] ? pair.Operation.Of(first, second) : null;
        }
        var free = x.Shape.Without(over);
        if (free.Length > MostAxes || free.Volume() < NarrowestSide * NarrowestSide)
            return null;

        // A pass takes draws one at a time, so that it never holds rows x draws.
        if (Array.Exists(over, axis => axis.Kind == AxisKind.Nodes && axis != rows))
            return null;

        var factors = new Factors(free);
        factors.Add(x, Deepest);
        return Arrangements(free).Where(factors.Fit).MinBy(sides => sides.Width) is { } best ? factors.Product(best, over, rows) : null;
    }

    private static IEnumerable<Sides> Arrangements(Axis[] free)
    {
        IEnumerable<Sides> all = [new([], [])];
        foreach (var axis in free)
            all = [.. all.SelectMany(own => new Sides[] { own.With([axis], []), own.With([], [axis]), own.With([axis], [axis]) })];
        return all.Where(sides => sides.Narrowest >= NarrowestSide);
    }

    /// <summary>The axes of the result that each operand has.</summary>
    private sealed record Sides(Axis[] Left, Axis[] Right)
    {
        public double Width => Left.Volume() + Right.Volume();

        public double Narrowest => Math.Min(Left.Without(Right).Volume(), Right.Without(Left).Volume());

        public Sides With(Axis[] left, Axis[] right) => new(Left.Union(left), Right.Union(right));
    }

    /// <summary>A product, taken apart into the factors that vary along few of the result's axes.</summary>
    private sealed class Factors(Axis[] free)
    {
        private readonly List<Node> values = [];

        /// <summary>The product is 0 wherever one of these is, even if a factor is NaN there.</summary>
        private readonly List<Node> conditions = [];

        private bool isNegated;

        public void Add(Node x, int depth)
        {
            switch (depth == 0 || x.Shape.Within(free).Length < 2 ? null : x)
            {
                case Elementwise { Operation: Multiplication }:
                    Add(x.Operands[0], depth - 1);
                    Add(x.Operands[1], depth - 1);
                    break;
                case Elementwise { Operation: Negation }:
                    isNegated = !isNegated;
                    Add(x.Operands[0], depth - 1);
                    break;
                case Elementwise { Operation: Branch, Operands: [var test, var then, Constant { Value: 0 }] }:
                    conditions.Add(test);
                    Add(then, depth - 1);
                    break;
                case Elementwise { Operation: Branch, Operands: [var test, Constant { Value: 0 }, var otherwise] }:
                    conditions.Add(!test);
                    Add(otherwise, depth - 1);
                    break;
                default:
                    values.Add(x);
                    break;
            }
        }

        public bool Fit(Sides sides) => values.Concat(conditions).All(x => IsOn(sides.Left, x) || IsOn(sides.Right, x));

        public Node? Product(Sides sides, Axis[] over, Axis rows)
        {
            // What could stand on either side joins the one that must be computed anyway, so that the other may be data as they lie.
            var (left, right) = (values.FindAll(x => !IsOn(sides.Right, x)), values.FindAll(x => !IsOn(sides.Left, x)));
            var isLeftComputed = left is not [{ IsDataOnly: true }] || right is [{ IsDataOnly: true }];
            (isLeftComputed ? left : right).AddRange(values.Where(x => IsOn(sides.Left, x) && IsOn(sides.Right, x)));

            var (a, b) = (Side(left, sides.Left, rows), Side(right, sides.Right, rows));
            (a, b) = (Reduce.Sum(a, over.Without(b.Shape)), Reduce.Sum(b, over.Without(a.Shape)));
            if ((a.Shape.Volume() + b.Shape.Volume()) / rows.Length > WidestSides)
                return null;
            Node product = new Contraction(a, b, over.Within(a.Shape));
            return isNegated ? -product : product;
        }

        private bool IsOn(Axis[] side, Node x) => side.HasAll(x.Shape.Within(free));

        private Node Side(List<Node> factors, Axis[] axes, Axis rows)
        {
            var side = factors.OrderBy(x => x.Shape.Volume()).Aggregate((Node)1, (product, x) => product * x);
            foreach (var test in conditions)
                side = Where(IsOn(axes, test) ? test : Any(test != 0, free.Without(axes))!, side, 0);
            return Elementwise.Broadcast(side, axes.Union([rows]));
        }
    }
}

namespace Modeling.Torch;

/// <summary>
/// Turns linear solves and sums of products into matrix products. libtorch fuses nothing, so X' diag(h) X would else fill rows x k x k.
/// </summary>
internal static class Contractions
{
    // A sum moves into a product by recursion, which a product of thousands of factors would overflow.
    private const int DeepestProduct = 8;

    public static Node? Rewrite(Node node) => node switch
    {
        LinearSolve solve => Solved(solve.Operands[0], solve.Operands[1], solve.Rows, solve.Columns),
        Reduce { IsMax: false, By: [] } sum => IsShallow(sum.Operands[0], DeepestProduct) ? Summed(sum.Operands[0], sum.Over) : null,
        Reduce { IsMax: false } sum when sum.Over.Without(Index.ShapeOf(sum.By)) is [_, ..] plain =>
            Reduce.Sum(Reduce.Sum(Elementwise.Broadcast(sum.Operands[0], plain), plain), sum.Over.Without(plain), sum.By),
        _ => null,
    };

    // All right sides share one inverse. A step of refinement, x + A^-1 (b - A x), makes that as accurate as elimination.
    private static Node Solved(Node matrix, Node right, Axis[] rows, Axis[] columns)
    {
        var inverse = new Inverse(matrix, rows, columns);
        var x = new Contraction(inverse, right, rows);
        return x + new Contraction(inverse, right - new Contraction(matrix, x, columns), rows);
    }

    private static bool IsShallow(Node x, int depth) => x is not Elementwise { Operation: Multiplication or Negation }
        || (depth > 0 && Array.TrueForAll(x.Operands, factor => factor.Shape.Length < x.Shape.Length || IsShallow(factor, depth - 1)));

    private static Node? Summed(Node x, Axis[] over) => x switch
    {
        Elementwise { Operation: Negation } => -Reduce.Sum(x.Operands[0], over),
        Elementwise { Operation: Multiplication, Operands: [var a, var b] } => Product(a, b, over),
        Elementwise { Operation: Branch, Operands: [var test, var product, Constant { Value: 0 }] } => Masked(test, product, over),
        _ => null,
    };

    // Where(test, a b, 0) = Where(test, a, 0) Where(test, b, 0), even if a or b is NaN where the test fails.
    private static Node? Masked(Node test, Node product, Axis[] over) => product switch
    {
        Elementwise { Operation: Negation } when Masked(test, product.Operands[0], over) is { } sum => -sum,
        Elementwise { Operation: Multiplication, Operands: [var a, var b] } when !a.Shape.HasAll(b.Shape) && !b.Shape.HasAll(a.Shape)
            && a.Shape.Within(b.Shape).HasAll(test.Shape) => Reduce.Sum(Algebra.Where(test, a, 0) * Algebra.Where(test, b, 0), over),
        _ => null,
    };

    private static Node? Product(Node a, Node b, Axis[] over)
    {
        var shared = over.Within(a.Shape).Within(b.Shape);
        if (shared.Length < over.Length)
            return Reduce.Sum(Reduce.Sum(a, over.Without(b.Shape)) * Reduce.Sum(b, over.Without(a.Shape)), shared);

        // Many small products of a matrix and a vector are slower than multiplying and summing.
        var isBatched = a.Shape.Within(b.Shape).Length > over.Length;
        return isBatched && (a.Shape.HasAll(b.Shape) || b.Shape.HasAll(a.Shape)) ? null : new Contraction(a, b, over);
    }
}

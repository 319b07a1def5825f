using System.Diagnostics;

namespace Modeling.Torch;

/// <summary>Computes a node, or one chunk of it, from the same chunk of its operands.</summary>
internal delegate Block BlockOperation(Block[] x, Extent extent);

internal static class Operations
{
    // A matrix is singular when the terms of a diagonal element of A^-1 A, which is 1, are so large that rounding is all that is left.
    private const double Cancellation = 4e-16;

    /// <summary>The operation of any node but a gather or a sum through indexes, which <see cref="Indexing"/> has.</summary>
    public static BlockOperation Of(Node node, TorchSession session)
    {
        var layout = Block.Layout(node.Shape);
        switch (node)
        {
            case Pointwise pointwise:
                return (x, _) => new(pointwise.Kernel(Array.ConvertAll(x, operand => operand.Against(layout))), layout);
            case Elementwise { Operation: Repetition }:
                return (x, extent) => new(x[0].Against(layout).expand(extent.Of(layout)), layout);
            case Stack stack:
                var (each, along) = (layout.Without([stack.Along]), Array.IndexOf(layout, stack.Along));
                return (x, extent) =>
                    new(torch.stack(Array.ConvertAll(x, part => part.Against(each).expand(extent.Of(each))), along), layout);
            case Reduce { By: [] } reduce:
                return (x, _) => Reduced(x[0], reduce.Over, reduce.IsMax);
            case Contraction contraction:
                return (x, extent) => Contracted(x[0], x[1], contraction.Couples, extent);
            case Inverse inverse:
                return (x, extent) => Inverted(x[0], inverse.Rows, inverse.Columns, extent);
            case MatrixFactor factor:
                return (x, extent) => Factored(factor, x[0], extent);
            case Loop loop:
                var runner = session.LoopOf(loop.Body);
                return (x, _) => runner.Run(x);
            default:
                throw new UnreachableException($"The Torch engine has no operation for {node.GetType().Name}.");
        }
    }

    private static Block Reduced(Block x, Axis[] over, bool isMax)
    {
        var dimensions = Array.ConvertAll(over, axis => (long)x.Dimension(axis));
        return new(isMax ? x.Values.amax(dimensions) : x.Values.sum(dimensions), x.Axes.Without(over));
    }

    private static Block Contracted(Block a, Block b, Axis[] over, Extent extent)
    {
        // The operand with the deepest axis of the result goes on the right, so that this axis comes out last.
        var layout = Block.Layout([.. a.Axes.Union<Axis>(b.Axes).Except(over)]);
        (a, b) = layout is [.., var last] && !b.Axes.Has(last) ? (b, a) : (a, b);
        var (batch, inner) = (layout.Within(a.Axes).Within(b.Axes), a.Axes.Within(over));
        var (left, right) = (layout.Without(b.Axes), layout.Without(a.Axes));
        var product = layout.Length == 0 ? a.Grouped([], inner).mv(b.Grouped(inner))
            : batch.Length == 0 ? a.Grouped(left, inner).mm(b.Grouped(inner, right))
            : a.Grouped(batch, left, inner).bmm(b.Grouped(batch, inner, right));
        Axis[] axes = [.. batch, .. left, .. right];
        return new(product.view(extent.Of(axes)), axes);
    }

    private static Block Factored(MatrixFactor node, Block matrix, Extent extent)
    {
        var batch = matrix.Axes.Without(node.Couples);
        var a = matrix.Grouped(batch, [node.Rows], [node.Columns]);
        if (node is LogAbsDeterminant)
            return new(torch.linalg.slogdet(a).Item2.reshape(extent.Of(batch)), batch);

        var (root, failures) = torch.linalg.cholesky_ex(a);
        using Scalar missing = double.NaN;
        Axis[] axes = [.. batch, node.Rows, node.Columns];
        return new(root.masked_fill(Kernels.IsNonzero([failures]).view(-1, 1, 1), missing).reshape(extent.Of(axes)), axes);
    }

    // Rows are scaled to a largest element of 1, so that pivoting does not depend on their units.
    // TorchSharp's inv throws at a singular matrix, and its inv_ex gives a Cholesky factor.
    private static Block Inverted(Block matrix, Axis[] rows, Axis[] columns, Extent extent)
    {
        var batch = matrix.Axes.Without([.. rows, .. columns]);
        var a = matrix.Grouped(batch, rows, columns);
        var scale = a.Magnitude().amax([2], keepdim: true);
        var identity = torch.eye(rows.Size(), dtype: torch.float64, device: a.device).expand(a.shape);
        var transposedInverse = torch.linalg.solve_ex(a.div(scale), identity).result.transpose(1, 2).div(scale);
        using Scalar limit = 1 / (Cancellation * rows.Size()), missing = double.NaN;
        var isRegular = transposedInverse.mul(a).Magnitude().sum(1, keepdim: true).amax([2], keepdim: true).lt(limit);
        Axis[] axes = [.. batch, .. rows, .. columns];
        return new(transposedInverse.masked_fill(isRegular.bitwise_not(), missing).reshape(extent.Of(axes)), axes);
    }
}

namespace Modeling;

/// <summary>Computes a <see cref="MatrixFactor"/>, one matrix after another.</summary>
internal sealed class FactorStep : Step
{
    private readonly MatrixFactor node;
    private readonly Storage storage;

    // An element's offset is a matrix's plus an entry's. A Cholesky factor is laid out as its matrix is.
    private readonly int[] matrices, entries, results;

    public FactorStep(MatrixFactor node, Storage storage)
    {
        (this.node, this.storage) = (node, storage);
        var (layout, batch) = (Layouts.Of(node.Operands[0].Shape), node.Shape.Without(node.Couples));
        (matrices, entries) = (Shapes.Offsets(batch, layout), Shapes.Offsets([node.Rows, node.Columns], layout));
        results = Shapes.Offsets(batch, Layouts.Of(node.Shape));
    }

    public override void Run(nint[] regions)
    {
        var all = storage.SpanOf(node.Operands[0], regions);
        var result = storage.SpanOf(node, regions);
        for (var m = 0; m < matrices.Length; m++)
        {
            if (node is CholeskyFactor)
                WriteRoot(all[matrices[m]..], result[results[m]..]);
            else
                result[results[m]] = LogDeterminantOf(all[matrices[m]..]);
        }
    }

    private double LogDeterminantOf(ReadOnlySpan<double> matrix)
    {
        var factors = new DenseLu(node.Rows.Length);
        for (var i = 0; i < entries.Length; i++)
            factors.Entries[i] = matrix[entries[i]];
        if (!VectorArithmetic.AllFinite(factors.Entries))
            return double.NaN;
        return factors.Factor() ? factors.LogAbsDeterminant() : double.NegativeInfinity;
    }

    // DenseCholesky reads and writes the upper triangle, which is the transpose.
    private void WriteRoot(ReadOnlySpan<double> matrix, Span<double> root)
    {
        var size = node.Rows.Length;
        var upper = new Matrix(size, size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                upper[j, i] = matrix[entries[i * size + j]];
        }
        var isPositive = Array.TrueForAll(new DenseCholesky(upper, new double[size]).Pivots, pivot => pivot > 0);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
                root[entries[i * size + j]] = isPositive ? (j <= i ? upper[j, i] : 0) : double.NaN;
        }
    }
}

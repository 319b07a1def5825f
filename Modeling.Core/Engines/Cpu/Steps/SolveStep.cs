using System.Numerics.Tensors;

namespace Modeling;

/// <summary>
/// Linear solves that share their matrices. Each matrix is factored once, in place, by elimination with scaled partial pivoting.
/// </summary>
internal sealed class SolveStep : Step
{
    // A pivot this small beside what was subtracted to form it is rounding error, and the matrix is singular.
    private const double Cancellation = 4e-16;

    private readonly Storage storage;
    private readonly Node matrix;
    private readonly int size;
    private readonly int[] entries;
    private readonly int[] matrices;
    private readonly (LinearSolve Node, Addresses Right, Addresses Result)[] systems;

    public SolveStep(LinearSolve[] solves, Storage storage)
    {
        (this.storage, matrix) = (storage, solves[0].Operands[0]);
        var (rows, columns) = (solves[0].Rows, solves[0].Columns);
        var batch = matrix.Shape.Without([.. rows, .. columns]);
        (size, entries, matrices) = (rows.Size(), Offsets([.. rows, .. columns], matrix), Offsets(batch, matrix));
        systems = Array.ConvertAll(solves, solve =>
        {
            var sides = solve.Shape.Without([.. batch, .. columns]);
            Addresses Of(Node x, Axis[] along) => new(Offsets(batch, x), Offsets(sides, x), Offsets(along, x));
            return (solve, Of(solve.Operands[1], rows), Of(solve, columns));
        });
        foreach (var node in solves.SelectMany(solve => solve.Operands.Append(solve)))
            storage.Reserve(node);
    }

    public override void Run(nint[] regions)
    {
        var (factors, order, x, scales) = (new double[entries.Length], new int[size], new double[size], new double[size]);
        var all = storage.SpanOf(matrix, regions);
        for (var m = 0; m < matrices.Length; m++)
        {
            for (var i = 0; i < entries.Length; i++)
                factors[i] = all[matrices[m] + entries[i]];
            var regular = Factor(factors, order, scales);
            foreach (var (node, right, result) in systems)
            {
                var known = storage.SpanOf(node.Operands[1], regions);
                var unknown = storage.SpanOf(node, regions);
                for (var side = 0; side < right.Sides.Length; side++)
                {
                    for (var i = 0; i < size; i++)
                        x[i] = known[right.Matrices[m] + right.Sides[side] + right.Elements[order[i]]];
                    Substitute(factors, order, x);
                    for (var i = 0; i < size; i++)
                        unknown[result.Matrices[m] + result.Sides[side] + result.Elements[i]] = regular ? x[i] : double.NaN;
                }
            }
        }
    }

    private static int[] Offsets(Axis[] space, Node x) => Shapes.Offsets(space, Layouts.Of(x.Shape));

    private bool Factor(double[] a, int[] order, double[] scales)
    {
        for (var i = 0; i < size; i++)
            (order[i], scales[i]) = (i, Math.Abs(TensorPrimitives.MaxMagnitude(a.AsSpan(i * size, size))));
        for (var k = 0; k < size; k++)
        {
            double Merit(int i) => Math.Abs(a[order[i] * size + k]) / scales[order[i]];
            for (var i = k + 1; i < size; i++)
            {
                if (Merit(i) > Merit(k))
                    (order[i], order[k]) = (order[k], order[i]);
            }

            var pivotRow = a.AsSpan(order[k] * size, size);
            var subtracted = 0.0;
            for (var j = 0; j < k; j++)
                subtracted += Math.Abs(pivotRow[j] * a[order[j] * size + k]);
            if (!(Math.Abs(pivotRow[k]) > Cancellation * size * subtracted) || double.IsInfinity(pivotRow[k]))
                return false;
            for (var i = k + 1; i < size; i++)
            {
                var row = a.AsSpan(order[i] * size, size);
                row[k] /= pivotRow[k];
                if (row[k] != 0)
                    TensorPrimitives.MultiplyAdd(pivotRow[(k + 1)..], -row[k], row[(k + 1)..], row[(k + 1)..]);
            }
        }
        return true;
    }

    private void Substitute(double[] a, int[] order, double[] x)
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
                x[i] -= a[order[i] * size + j] * x[j];
        }
        for (var i = size - 1; i >= 0; i--)
        {
            for (var j = i + 1; j < size; j++)
                x[i] -= a[order[i] * size + j] * x[j];
            x[i] /= a[order[i] * size + i];
        }
    }

    /// <summary>An element's offset is the sum of one entry from each.</summary>
    private sealed record Addresses(int[] Matrices, int[] Sides, int[] Elements);
}

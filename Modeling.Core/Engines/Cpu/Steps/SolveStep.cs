namespace Modeling;

/// <summary>Linear solves that share their matrices, each of which is factored once.</summary>
internal sealed class SolveStep : Step
{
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
    }

    public override void Run(nint[] regions)
    {
        var (factors, x) = (new DenseLu(size), new double[size]);
        var all = storage.SpanOf(matrix, regions);
        for (var m = 0; m < matrices.Length; m++)
        {
            for (var i = 0; i < entries.Length; i++)
                factors.Entries[i] = all[matrices[m] + entries[i]];
            var regular = factors.Factor();
            foreach (var (node, right, result) in systems)
            {
                var known = storage.SpanOf(node.Operands[1], regions);
                var unknown = storage.SpanOf(node, regions);
                for (var side = 0; side < right.Sides.Length; side++)
                {
                    for (var i = 0; i < size; i++)
                        x[i] = known[right.Matrices[m] + right.Sides[side] + right.Elements[factors.Order[i]]];
                    factors.Solve(x);
                    for (var i = 0; i < size; i++)
                        unknown[result.Matrices[m] + result.Sides[side] + result.Elements[i]] = regular ? x[i] : double.NaN;
                }
            }
        }
    }

    private static int[] Offsets(Axis[] space, Node x) => Shapes.Offsets(space, Layouts.Of(x.Shape));

    /// <summary>An element's offset is the sum of one entry from each.</summary>
    private sealed record Addresses(int[] Matrices, int[] Sides, int[] Elements);
}

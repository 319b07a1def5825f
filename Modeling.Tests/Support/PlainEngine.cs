namespace Modeling.Tests.Support;

/// <summary>An engine that computes each node whole, one number at a time. It is slow, and simple enough to judge the others by.</summary>
internal sealed class PlainEngine : Engine
{
    internal override Session Open() => new PlainSession();

    private sealed class PlainSession : Session
    {
        protected override Executable Build(Node[] inputs, Node[] outputs) => new PlainExecutable(this, inputs, outputs);
    }

    private sealed class PlainExecutable(Session session, Node[] inputs, Node[] outputs) : Executable
    {
        private readonly Dictionary<Loop, LoopRunner> loops = [];

        public override double[][] Run(double[][] values)
        {
            var known = inputs.Zip(values).ToDictionary();
            foreach (var node in Graph.Order(outputs, node => !known.ContainsKey(node)))
                known[node] = Compute(node, Array.ConvertAll(node.Operands, operand => known[operand]));
            return Array.ConvertAll(outputs, output => known[output][..output.Shape.Size()]);
        }

        private static double[] Reduced(Reduce node, double[] x)
        {
            var result = Enumerable.Repeat(node.IsMax ? double.NegativeInfinity : 0, node.Shape.Size()).ToArray();
            var sources = Shapes.Offsets(node.Space, node.Operands[0].Shape);
            foreach (var (to, from) in Index.Addresses(node.Space, node.By, node.Shape).Zip(sources))
            {
                if (to >= 0)
                    result[to] = node.IsMax ? Math.Max(result[to], x[from]) : result[to] + x[from];
            }
            return result;
        }

        private static double[] Solved(LinearSolve node, double[][] x)
        {
            var (batch, n) = (node.Shape.Without(node.Columns), node.Rows.Size());
            var matrices = Shapes.Rearrange(x[0], node.Operands[0].Shape, [.. batch, .. node.Columns, .. node.Rows]).Chunk(n * n);
            var sides = Shapes.Rearrange(x[1], node.Operands[1].Shape, [.. batch, .. node.Rows]).Chunk(n);
            var solutions = matrices.Zip(sides, (a, b) => new MathNet.Numerics.LinearAlgebra.Double.DenseMatrix(n, n, a)
                .Solve(new MathNet.Numerics.LinearAlgebra.Double.DenseVector(b)));
            return Shapes.Rearrange([.. solutions.SelectMany(solution => solution)], [.. batch, .. node.Columns], node.Shape);
        }

        private static double[] Factored(MatrixFactor node, double[] x)
        {
            var (batch, n) = (node.Shape.Without(node.Couples), node.Rows.Length);
            Axis[] layout = [.. batch, node.Columns, node.Rows];
            var matrices = Shapes.Rearrange(x, node.Operands[0].Shape, layout).Chunk(n * n)
                .Select(a => new MathNet.Numerics.LinearAlgebra.Double.DenseMatrix(n, n, a));
            return node is CholeskyFactor
                ? Shapes.Rearrange([.. matrices.SelectMany(a => a.Cholesky().Factor.ToColumnMajorArray())], layout, node.Shape)
                : [.. matrices.Select(a => Math.Log(Math.Abs(a.Determinant())))];
        }

        private double[] Compute(Node node, double[][] x)
        {
            double[][] Spread() => [.. node.Operands.Zip(x, (operand, values) => Shapes.Rearrange(values, operand.Shape, node.Shape))];
            switch (node)
            {
                case Constant constant:
                    return [constant.Value];
                case Modeling.Data data:
                    return data.Values;
                case Elementwise call when Spread() is var s:
                    var primitive = (Primitive)call.Operation;
                    return [.. Enumerable.Range(0, node.Shape.Size()).Select(i => primitive.Evaluate(Array.ConvertAll(s, own => own[i])))];
                case Stack stack when Spread() is var s:
                    return [.. Shapes.Offsets(node.Shape, [stack.Along]).Select((part, i) => s[part][i])];
                case Gather gather:
                    return Array.ConvertAll(
                        Index.Addresses(node.Shape, gather.Indexes, node.Operands[0].Shape), at => at < 0 ? double.NaN : x[0][at]);
                case Reduce reduce:
                    return Reduced(reduce, x[0]);
                case LinearSolve solve:
                    return Solved(solve, x);
                case MatrixFactor factor:
                    return Factored(factor, x[0]);
                case Loop loop:
                    return (loops.GetValueOrDefault(loop) ?? (loops[loop] = new(loop.Body, session))).Run(x);
                default:
                    throw new InvalidOperationException($"No value for {node}.");
            }
        }
    }
}

namespace Modeling;

/// <summary>
/// |r|^2 / 2 from sums over the rows alone, which any engine can take and any ranks can share. It gives the optimiser all that
/// <see cref="ResidualObjective"/> does, without holding the Jacobian. Each part is compiled when it is first wanted.
/// </summary>
internal sealed class SummedSquares
{
    private readonly Coordinates variables;
    private readonly Lazy<int[]> linear;
    private readonly CompiledScalar half;
    private readonly Lazy<Evaluator> normal;
    private readonly Lazy<LinearMap> gramTimes;

    /// <summary>
    /// The sum of r(x) r(y). Its gradient in x is J(x)'r(y), and at y = x its Hessian is what J'J lacks of the objective's.
    /// </summary>
    private readonly Lazy<CompiledScalar> crossed;

    public SummedSquares(Workspace workspace, Node residual, ParameterSpace space, Lazy<int[]> linear)
    {
        (variables, this.linear) = (space.Coordinates, linear);
        var objective = 0.5 * Reduce.Sum(residual * residual, residual.Shape);
        half = new(workspace, objective, variables);
        normal = new(() => workspace.Compile(
            [objective, .. variables.GradientOf(objective).Nodes],
            Product.Matrix([new(residual, residual, 1, residual.Shape)], variables)));
        gramTimes = new(() => Scores.Squared(workspace, residual, 1, variables));
        crossed = new(() =>
        {
            var copies = Array.ConvertAll(space.Inputs, Node (input) => new Variable("the other point", input.Shape));
            var elsewhere = Graph.Rewrite([residual], node => !node.IsDataOnly, node => node, space.Inputs.Zip(copies).ToDictionary())[0];
            return new(workspace, Reduce.Sum(residual * elsewhere, residual.Shape), variables, copies);
        });
        ParameterCount = space.Inputs.Length;
    }

    /// <summary>How many of the workspace's inputs are parameters. A resample's draws follow them.</summary>
    private int ParameterCount { get; }

    /// <summary>The objective, given the workspace's inputs at each point.</summary>
    public ModelObjective Bound(Func<double[], double[][]> bind) => new BoundSquares(this, bind);

    private sealed class BoundSquares(SummedSquares sums, Func<double[], double[][]> bind) : ModelObjective
    {
        public override bool IsSumOfSquares => true;

        public override IReadOnlyList<int> LinearCoordinates => sums.linear.Value;

        public override double Value(double[] point) => sums.half.Value(bind(point));

        public override Objective? Thinned() => sums.normal.Value.Thinned(sums.variables.Count) is not { } thinned
            ? null
            : new ThinnedObjective(point =>
            {
                var (outputs, gram) = thinned.Run(bind(point));
                return new(outputs[0][0], sums.variables.Collect(outputs.AsSpan(1)), new(null, gram));
            });

        protected override Expansion Compute(double[] point, Order order)
        {
            var inputs = bind(point);
            if (order == Order.Gradient)
            {
                var (value, gradient) = sums.half.Gradient(inputs);
                return new(value, gradient);
            }

            // Adding up J'J squares the condition number. Where that blurs it, products J'(Jv) give a root with the digits of J.
            var (outputs, gram) = sums.normal.Value.Run(inputs);
            var root = RefinedCholesky.IfBlurred(gram, direction => sums.gramTimes.Value.Times(inputs, direction))?.Root;
            var curvature = root is null ? new Curvature(null, gram) : new(root, null);
            if (order == Order.Hessian)
                curvature = Completed(gram, root, sums.crossed.Value.Hessian(Beside(inputs, point)).Hessian);
            return new(outputs[0][0], sums.variables.Collect(outputs.AsSpan(1)), curvature)
            {
                Pull = other => sums.crossed.Value.Gradient(Beside(inputs, other)).Gradient,
            };
        }

        /// <summary>
        /// J'J + rest. The two diagonals stay apart even without a root, since steps are scaled by their sizes, not by their sum.
        /// </summary>
        private static Curvature Completed(SparseMatrix gram, SparseMatrix? root, SparseMatrix rest)
        {
            if (root is not null)
                return new(root, rest);
            double[] diagonal = [.. Enumerable.Range(0, gram.RowCount).Select(i => gram[i, i])];
            var offDiagonal = gram.Plus(SparseMatrix.FromDiagonal(diagonal.Scaled(-1)));
            return new(SparseMatrix.FromDiagonal(Array.ConvertAll(diagonal, Math.Sqrt)), offDiagonal.Plus(rest));
        }

        private double[][] Beside(double[][] inputs, double[] other) => [.. inputs, .. bind(other).AsSpan(0, sums.ParameterCount)];
    }
}

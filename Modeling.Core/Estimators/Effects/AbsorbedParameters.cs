namespace Modeling;

/// <summary>
/// Finds the parameters that the effects absorb, alone or with earlier parameters: those in which the loss is curved while the effects
/// are held, and flat once they may follow. What is left of such a regressor is rounding, which would otherwise pass for data.
/// </summary>
internal sealed class AbsorbedParameters
{
    /// <summary>The share of its curvature that rounding may leave a parameter. A calendar year within persons keeps 1e-6.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A parameter with less than this share left beside the earlier ones alone is collinear whatever the effects.</summary>
    private const double Collinear = 1e-11;

    /// <summary>The second point lies about this share of each parameter's reach away.</summary>
    private const double Nudge = 0.1;

    private readonly ParameterSpace space;
    private readonly EffectsProblem problem;
    private readonly Evaluator curvature;

    /// <summary>The curvature is that of the terms in which the effects move with the parameters.</summary>
    public AbsorbedParameters(EffectsTerm term, SampledModel model, ParameterSpace space, EffectsProblem problem, Workspace workspace)
    {
        (this.space, this.problem) = (space, problem);
        var (sample, moving, variables) = (model.Sample, model.Lower(term.Written), space.Coordinates);
        var total = Reduce.Sum(sample.Weighted(term.LossOf(moving)), sample.Units);
        var matrix = term.IsResidual
            ? Product.Matrix([new(sample.Mask(moving), sample.Mask(moving), sample.Weight, sample.Units)], variables)
            : variables.GradientOf(total).Jacobian(variables, symmetric: true);
        var held = term.Moving.Held(moving);
        var slope = term.SlopeOf(term.LossOf(held));
        curvature = workspace.Compile([Reduce.Sum(sample.Weighted(Algebra.Abs(slope)), sample.Units)], matrix);
    }

    /// <summary>Their places among the free parameters.</summary>
    /// <param name="point">Where to look first.</param>
    /// <param name="bind">Gives the workspace's inputs at a point.</param>
    public int[] Near(double[] point, Func<double[], double[][]> bind)
    {
        var (absorbed, held) = At(bind(point));
        if (absorbed.Length == 0 || problem.IsLinear)
            return absorbed;

        // A start may be special: b x^c is a constant at c = 0. So a parameter must be absorbed at a second point too.
        var moved = VectorArithmetic.Irregular(point.Length).Select((share, at) =>
        {
            var reach = Math.Max(1, Math.Abs(point[at]));
            return space.Free[at].Constraint.Beside(point[at], Nudge * share * Math.Min(reach, held.Reach(at)));
        });
        return [.. absorbed.Intersect(At(bind([.. moved])).Absorbed)];
    }

    /// <summary>Takes one parameter out of those after it, as a step of Gaussian elimination does.</summary>
    private static void Eliminate(Matrix matrix, int pivot)
    {
        for (var row = pivot + 1; row < matrix.RowCount; row++)
            VectorArithmetic.AddScaled(matrix.Row(row), -matrix[row, pivot] / matrix[pivot, pivot], matrix.Row(pivot));
    }

    private (int[] Absorbed, Held Held) At(double[][] inputs)
    {
        var concentrated = curvature.Run(inputs).Matrix.ToMatrix();
        var (outputs, still) = curvature.Run(problem.Still(inputs, space.Parameters.Length));
        var (whole, absorbed) = (still.ToMatrix(), new List<int>());
        for (var at = 0; at < whole.RowCount; at++)
        {
            var size = Math.Abs(still[at, at]);
            if (!(Math.Abs(whole[at, at]) > Collinear * size))
                continue;
            if (Math.Abs(concentrated[at, at]) <= Rounding * size)
            {
                absorbed.Add(at);
                continue;
            }
            Eliminate(whole, at);
            Eliminate(concentrated, at);
        }
        return ([.. absorbed], new(still, outputs[0][0]));
    }

    /// <summary>The curvature with the effects held, and the sum of the sizes of the rows' slopes.</summary>
    private sealed record Held(SparseMatrix Curvature, double Pull)
    {
        /// <summary>The move of a parameter that changes an index of probabilities by about 1.</summary>
        public double Reach(int at) => Curvature[at, at] == 0 ? 1 : Math.Sqrt(Pull / Math.Abs(Curvature[at, at]));
    }
}

namespace Modeling;

/// <summary>
/// The sampling error of a first stage. It reads the rows for the residual r = a e + X c - Z p, where e is the model's residual at the
/// estimates, and gives the variance of Z'r/n under the fit's covariance, or the robust one if that is classical.
/// </summary>
internal sealed class FirstStageNoise : IDisposable
{
    private readonly FirstStage stage;
    private readonly double[][] estimates;
    private readonly int parameters;
    private readonly Workspace workspace;
    private readonly Meat meat;
    private readonly Lazy<Evaluator> meanSquare;

    /// <param name="stage">The first stage.</param>
    /// <param name="equations">Its equations.</param>
    /// <param name="setup">The fit's options and covariance.</param>
    /// <param name="space">The fit's parameters.</param>
    /// <param name="estimates">Their values, as inputs.</param>
    public FirstStageNoise(FirstStage stage, LinearEquations equations, Setup setup, ParameterSpace space, double[][] estimates)
    {
        (this.stage, this.estimates, parameters) = (stage, estimates, space.Count);
        var share = new Variable("share of the residual", []);
        var direction = new Variable("direction", [Axis.Hidden("direction", space.Count)]);
        var projection = new Variable("projection", equations.Multipliers.Shape);
        workspace = new(setup.Options.Engine, [.. space.Inputs, share, direction, projection], setup.Partition);

        var moves = Array.ConvertAll(space.Coordinates.Parts, part => (part.Node, Coordinates.Read(direction, part.Positions, 1)));
        Node Left(LinearEquations.Part part) => share * part.Residual + Forward.Directional(part.Residual, moves)
            - Graph.Rewrite([part.Combination], node => !node.IsDataOnly, node => node, new() { [equations.Multipliers] = projection })[0];
        var lefts = Array.ConvertAll(equations.Parts, Left);

        var isStacked = setup.Options is GmmOptions { Stacked: true };
        Contribution Share(LinearEquations.Part part, Node left)
        {
            var units = isStacked ? part.Shape : part.Sample.Units;
            var value = part.Sample.Weighted(left / equations.Scale * part.Combination);
            return new(Reduce.Sum(value, part.Shape.Without(units)), units, [part.Sample], isStacked);
        }
        var influence = new Influence(equations.Multipliers, Contribution.Aligned(equations.Parts.Zip(lefts, Share)));
        meat = new(workspace, setup.Covariance.IsSandwich ? setup.Covariance : Covariance.Robust, influence);
        var squares = equations.Parts.Zip(lefts, equations.Squared).Select(one => one.Total);
        meanSquare = new(() => workspace.Compile([squares.Aggregate((a, b) => a + b)]));
        Count = equations.Count;
    }

    /// <summary>The number of residuals.</summary>
    public double Count { get; }

    /// <summary>The number of clusters; 0 without any.</summary>
    public int Clusters => meat.ClusterCounts.DefaultIfEmpty().Min();

    /// <summary>The denominator's degrees of freedom in a robust F test.</summary>
    public double Freedom => Clusters > 0 ? Clusters - 1 : stage.Freedom;

    /// <summary>r'r/n.</summary>
    public double MeanSquare(Regression regression) => meanSquare.Value.Run(InputsOf(regression)).Nodes[0][0];

    /// <summary>The bandwidth that a HAC covariance takes for a regression.</summary>
    public double BandwidthOf(Regression regression) => meat.Evaluate(InputsOf(regression)).Bandwidth;

    /// <summary>The variance of a regression's coefficients along the columns of a basis.</summary>
    /// <param name="regression">Gives the residual.</param>
    /// <param name="basis">Orthonormal instruments.</param>
    /// <param name="isScaled">True for the small-sample factor of least squares.</param>
    /// <param name="bandwidth">A HAC bandwidth to hold.</param>
    public Matrix Variance(Regression regression, Matrix basis, bool isScaled = true, double? bandwidth = null)
    {
        var loadings = stage.Instruments.RootTranspose(basis);
        var variance = loadings.TransposeTimes(meat.Evaluate(InputsOf(regression), isScaled, bandwidth).Matrix.Times(loadings));
        variance.MirrorUpperTriangle();
        return isScaled ? variance * ((Clusters > 0 ? Count - 1 : Count) / stage.Freedom) : variance;
    }

    /// <summary>A combination's coefficients along a basis, and their variance.</summary>
    public Coefficients Of(double[] combination, Matrix basis)
    {
        var fitted = stage.Fitted * combination;
        return new(basis.Transpose() * fitted, Variance(new(0, combination, fitted), basis));
    }

    public void Dispose() => workspace.Dispose();

    private double[][] InputsOf(Regression regression)
    {
        var direction = new double[parameters];
        foreach (var (place, weight) in stage.Endogenous.Zip(regression.Combination))
            direction[place] = weight;
        var projection = stage.Instruments.RootTranspose(Matrix.Column(regression.Fitted)).Values;
        return [.. estimates, [regression.Share], direction, projection];
    }

    /// <summary>The regression of a e + X c on the instruments.</summary>
    /// <param name="Share">a.</param>
    /// <param name="Combination">c, with a weight for each endogenous regressor.</param>
    /// <param name="Fitted">The fitted values that are taken out.</param>
    internal sealed record Regression(double Share, double[] Combination, double[] Fitted);

    /// <summary>Coefficients on orthonormal instruments, and their variance.</summary>
    internal sealed record Coefficients(double[] Values, Matrix Variance)
    {
        /// <summary>The Wald statistic that all are zero; NaN if the variance is singular, as with too few clusters.</summary>
        public double Wald => Whitener.Of(SparseMatrix.From(Variance)) is var whitener && whitener.Rank == Values.Length
            ? Math.Pow(whitener.Apply(Values).Norm(), 2)
            : double.NaN;

        /// <summary>The F of Montiel Olea and Pflueger (2013), which divides by the variance's trace in place of inverting it.</summary>
        public double EffectiveF => VectorArithmetic.Inner(Values, Values) / Enumerable.Range(0, Values.Length).Sum(at => Variance[at, at]);
    }
}

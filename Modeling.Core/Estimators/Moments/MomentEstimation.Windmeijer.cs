namespace Modeling;

/// <summary>Windmeijer's (2005) errors, which count the noise that the first step's estimate puts into the second step's weight.</summary>
internal sealed partial class MomentEstimation
{
    private void CheckWindmeijer(bool isEfficient)
    {
        if (!isEfficient || plan.Method is GmmMethod.Iterated or GmmMethod.ContinuouslyUpdated)
        {
            throw new ModelingException(
                $"Windmeijer's errors correct two-step GMM, and the method is {plan.Method}. Use two steps, or Sandwich errors.");
        }
        if (Array.Find(Covariance.Clusters, clusters => clusters.Axis.Partition is null) is { } spanning)
            Partition.Forbid(WholeAxisNeed.WindmeijerWithClusters, spanning.Name);
        if (meat is { Totals.IsEmpty: false })
            Partition.Forbid(WholeAxisNeed.CentredWindmeijer);
    }

    /// <summary>V2 + D V2 + V2 D' + D V1 D', where V2 = inverse(G'WG) / n and V1 is the first step's sandwich.</summary>
    private Uncertainty Windmeijer(Linearisation step, Optimum second, Optimum first, double factor)
    {
        var inputs = Space.Bind(first.Minimum.Point);
        var firstStep = Linearise(new(CurvatureFactor.Of(Expand(first).Curvature!), step.Influence), first);
        var (firstErrors, bandwidth) = Scaling.None.Sandwich([firstStep], meat!, inputs);

        // The second estimate solves G'Wg = 0, so its slope in the first is D = inverse(G'WG) G'W (dS) W g, with S = n Var(g).
        var inverse = step.Curvature.Inverse();
        var weight = second.Weight!;
        var weighted = weight.RootTranspose(Matrix.Column(weight.Root(moments.Value(Space.Bind(second.Minimum.Point))))).Values;
        var multipliers = system.Influence!.Multipliers;
        var varianceTimes = Coordinates.Of(multipliers).GradientOf(meat!.QuadraticForm(bandwidth) / 2);
        var slopes = Workspace.Compile([], varianceTimes.Jacobian(Variables), multipliers).Run([.. inputs, weighted]).Matrix;
        var d = system.Scale * slopes.TransposeTimes(step.Project(inverse)).Transpose();

        var uncorrected = inverse * (1 / system.Scale);
        var cross = d * uncorrected;
        var corrected = uncorrected + cross + cross.Transpose() + firstErrors.Unmasked(SparseMatrix.From(d)).Product;
        return Uncertainty.Of(step, factor * corrected);
    }
}

namespace Modeling;

/// <summary>Collects a fit's findings. It reads the curvature and the variances itself.</summary>
internal sealed class Diagnosis(ParameterElement[] parameters)
{
    /// <summary>Beyond this variance inflation, the other parameters mimic 99.9999% of a parameter's effect on the objective.</summary>
    private const double WeakInflation = 1e6;

    /// <summary>Beyond this, a Hessian's curvature may be only the gradient that a search left on a curved ridge.</summary>
    private const double DoubtfulInflation = 1e9;

    // A variance over the squared estimate that is only rounding. A sandwich cancels, and so has more of it.
    private const double SandwichRounding = 1e-16;
    private const double Rounding = 1e-26;

    private const int MostDirections = 3;

    /// <summary>A value nearer to a bound than this many standard errors is on it.</summary>
    private const double Touching = 1e-6;

    /// <summary>A parameter whose share of a flat direction is below this is in it only through rounding.</summary>
    private const double Uninvolved = 1e-6;

    /// <summary>A solved system leaves a J of about 1e-20. This one is a hundredth of a standard error from a solution.</summary>
    private const double UnsolvedJ = 1e-4;

    private readonly List<Finding> findings = [];
    private readonly ParameterNames names = new(parameters);
    private bool hasExactRoot;

    public IReadOnlyList<Finding> Findings => findings;

    public List<IReadOnlyDictionary<string, double>> FlatDirections { get; } = [];

    public bool IsReliable => !findings.Exists(finding => finding.MakesUnreliable);

    /// <summary>True when some variance is only rounding.</summary>
    public bool FitsExactly { get; private set; }

    /// <summary>Adds the findings that are not there already.</summary>
    public void Add(params IEnumerable<Finding> more) => findings.AddRange([.. more.Except(findings)]);

    /// <summary>Adds a finding about some parameters, or about none.</summary>
    public void Warn(FindingKind kind, string cause, string remedy, params IEnumerable<int> positions) =>
        Add(new Finding(kind, cause, remedy) { Parameters = names.Of(positions) });

    /// <summary>As <see cref="Warn"/>, for one that makes the fit unreliable.</summary>
    public void Distrust(FindingKind kind, string cause, string remedy, params IEnumerable<int> positions) =>
        Add(new Finding(kind, cause, remedy) { Parameters = names.Of(positions), MakesUnreliable = true });

    public void ReadUnreached(string[] unreached)
    {
        if (unreached.Length > 0)
        {
            var cause = $"Not estimated, since no row of the sample bears on the value: {Wording.List(unreached)}.";
            Add(new Finding(FindingKind.NotEstimated, cause, "Widen the sample, or fix the value.") { Parameters = unreached });
        }
    }

    public void ReadClusters(int clusters, int rank)
    {
        if (clusters > 0 && clusters <= rank)
        {
            Warn(
                FindingKind.SmallSample,
                $"Too few clusters: {clusters} for {Wording.Count(rank, "parameter")}. The covariance is singular, so a joint test " +
                $"takes at most {Wording.Count(clusters - 1, "restriction")}. An error is far too small if it rests on few clusters, " +
                "as a fixed effect's does.",
                "Rely only on the errors of parameters that many clusters bear on.");
        }
    }

    public void ReadBounds(int[] positions, double[] point)
    {
        if (positions.Length > 0)
        {
            Warn(
                FindingKind.OnBound,
                $"On a bound: {Wording.List(positions.Select(at => $"{parameters[at].Name} = {Wording.Number(point[at])}"))}. " +
                "Standard errors and tests ignore the bounds, and the usual theory does not hold on one.",
                "If the value belongs there, fix it.",
                positions);
        }
    }

    /// <summary>Factorises the curvature; null where it gives no errors.</summary>
    public CurvatureFactor? ReadCurvature(Curvature curvature, int[] atBound)
    {
        var assembled = new AssembledCurvature(curvature);
        hasExactRoot = curvature.Rest is null;
        if (!assembled.IsFinite)
        {
            Distrust(
                FindingKind.NoErrors, "No standard errors: the derivatives are not finite at this point.", "Try other starting values.");
            return null;
        }
        var (factor, held) = (CurvatureFactor.Of(assembled), Array.Empty<int>());
        if (factor.IsIndefinite && atBound.Length > 0)
        {
            double[] free = [.. parameters.Select((_, at) => atBound.Contains(at) ? 0.0 : 1)];
            factor = CurvatureFactor.Of(new Curvature(curvature.Root?.Scaled(null, free), curvature.Rest?.Scaled(free, free)));
            held = atBound;
            Warn(
                FindingKind.NoErrors,
                $"No standard error for {names.Listed(held)}: the objective curves the wrong way across the bound. " +
                "The others hold them fixed.",
                "If the value belongs there, fix it.",
                held);
        }
        if (factor.IsIndefinite)
        {
            Distrust(
                FindingKind.NoErrors,
                "No standard errors: the objective curves the wrong way in some direction, so this point is not an optimum.",
                "Try other starting values.");
            return null;
        }
        ReadFlatDirections([.. factor.NullDirections.Where((_, i) => !held.Contains(factor.Dependent[i]))], factor.Scale);
        return factor;
    }

    public void ReadVariances(Minimum minimum, double[] variances, Covariance covariance)
    {
        var point = minimum.Point;
        var all = Enumerable.Range(0, point.Length);

        // A bound with no slope against it, as at a standard deviation of zero, is approached but never pressed.
        bool Touches(int at) =>
            !parameters[at].Constraint.IsOpen && parameters[at].Constraint.DistanceToLimit(point[at]) < Touching * Math.Sqrt(variances[at]);
        ReadBounds([.. all.Where(Touches).Except(minimum.AtBound)], point);

        int[] negative = [.. all.Where(at => variances[at] < 0 && covariance.Clusters.Length == 2)];
        var rounding = covariance.IsSandwich ? SandwichRounding : Rounding;
        int[] zero = [.. all.Where(at => variances[at] <= rounding * point[at] * point[at]).Except(negative)];
        FitsExactly = Array.Exists(zero, at => variances[at] <= Rounding * point[at] * point[at]);
        if (zero.Length > 0)
        {
            Warn(
                FindingKind.ZeroVariance,
                $"The variance is zero to rounding for {names.Listed(zero)}, so it says nothing of precision. That happens when the " +
                "model fits exactly, or fits the observations or clusters behind a parameter so, as a dummy for one does.",
                "Do not report these errors.",
                zero);
        }
        if (negative.Length > 0)
        {
            Distrust(
                FindingKind.NoErrors,
                "No standard error where the variance is negative, as two-way clustering allows with few clusters: " +
                $"{Wording.List(negative.Select(at => $"{parameters[at].Name} ({Wording.Number(variances[at])})"))}. No repair was made.",
                "Cluster in one way.",
                negative);
        }
    }

    /// <summary>For errors that are missing although the objective's own curvature is sound.</summary>
    public void ReadGaps(double[] variances, Covariance covariance)
    {
        if (Enumerable.Range(0, variances.Length).Where(at => double.IsNaN(variances[at])).ToArray() is { Length: > 0 } missing)
        {
            Distrust(
                FindingKind.NoErrors,
                $"No standard error for {names.Listed(missing)}: the covariance '{covariance}' is singular there, and the other errors " +
                "may be too small.",
                "Ask for another covariance.",
                missing);
        }
    }

    public void ReadShape(ILookup<ShapeFault, int> faults)
    {
        if (faults[ShapeFault.FalseCurvature].ToArray() is { Length: > 0 } unconfirmed)
        {
            Distrust(
                FindingKind.NotQuadratic,
                $"The error means nothing for {names.Listed(unconfirmed)}: the objective's values contradict its second derivative. " +
                "That happens when a formula loses its digits near a limit, such as a dispersion of zero or infinite degrees of freedom.",
                "Use the library's own density, which keeps its digits, or fit the model that holds in the limit.",
                unconfirmed);
        }
        if (faults[ShapeFault.NoParabola].ToArray() is { Length: > 0 } misleading)
        {
            Distrust(
                FindingKind.NotQuadratic,
                $"The error means nothing for {names.Listed(misleading)}: over that distance the objective is far from a parabola. " +
                "It is barely identified, or heads for a limit such as a variance of zero or infinite degrees of freedom.",
                "Fit the model that holds there.",
                misleading);
        }
    }

    /// <summary>With as many moments as parameters, an estimate sets them all to zero.</summary>
    public void ReadSolution(HypothesisTest j)
    {
        if (j is { DegreesOfFreedom: 0, Statistic: > UnsolvedJ })
        {
            Distrust(
                FindingKind.MomentsNotSolved,
                "The moments are not solved: they are as many as the parameters, " +
                $"so J should be 0, but it is {Wording.Number(j.Statistic)}. " +
                "There is no solution, or it needs another start. The errors mean nothing here.",
                "Try other starting values.");
        }
    }

    public void ReadInflation(Linearisation step, double[] point, double[] variances, DistantRegressors origins)
    {
        int[] insignificant = [.. Enumerable.Range(0, variances.Length).Where(at => point[at] * point[at] < 4 * variances[at])];
        if (insignificant.Length == 0 || step.Curvature.Condition < WeakInflation)
            return;
        var inflation = Uncertainty.Inverse(step, step.Curvature, 1)
            .Variances(SparseMatrix.FromDiagonal(step.Curvature.Scale).SelectRows(insignificant));
        int[] weak = [.. insignificant.Zip(inflation).Where(pair => pair.Second > WeakInflation).OrderByDescending(pair => pair.Second)
            .Select(pair => pair.First)];
        if (weak.Length == 0)
            return;
        var largest = inflation.Where(double.IsFinite).Max();
        if (largest < WeakInflation * origins.Inflation() && origins.AreHarmless(weak, variances))
            return;
        var isDoubtful = largest > DoubtfulInflation && !hasExactRoot;
        Add(new Finding(
            FindingKind.WeaklyIdentified,
            $"{(isDoubtful ? "Barely identified, or not at all" : "Weakly identified")}: {names.Listed(weak)}. " +
            "Other parameters can offset each almost exactly (variance inflation up to " +
            $"{Wording.Number(largest, 2)}), and none is significant. Their errors may mislead.",
            "Drop one of any regressors that are nearly alike, and centre any that lie far from zero, such as a year.")
        { Parameters = names.Of(weak), MakesUnreliable = isDoubtful });
    }

    private void ReadFlatDirections(double[][] directions, double[] scale)
    {
        if (directions.Length == 0)
            return;
        foreach (var direction in directions)
        {
            var largest = direction.Times(scale).Max(Math.Abs);
            FlatDirections.Add(new OrderedDictionary<string, double>(
                direction.Index().Where(pair => Math.Abs(pair.Item) * scale[pair.Index] > Uninvolved * largest)
                    .Select(pair => KeyValuePair.Create(parameters[pair.Index].Name, pair.Item))));
        }
        HashSet<string> moving = [.. FlatDirections.SelectMany(direction => direction.Keys)];
        int[] involved = [.. Enumerable.Range(0, parameters.Length).Where(at => moving.Contains(parameters[at].Name))];
        var shown = FlatDirections.Take(MostDirections)
            .Select(direction => $"({Wording.List(direction.Select(pair => $"{pair.Key} by {Wording.Number(pair.Value, 4)}"), 8)})");
        Distrust(
            FindingKind.NotIdentified,
            $"Not identified: {names.Listed(involved)}. The rank is {parameters.Length - directions.Length} for " +
            $"{Wording.Count(parameters.Length, "free parameter")}: the fit is the " +
            $"same after moving {string.Join(" or ", shown)}{(directions.Length > MostDirections ? ", among other directions" : "")}. " +
            "Their values are arbitrary, so they have no standard errors.",
            $"Fix one parameter in each direction, or add information.{IdleNote()}",
            involved);
    }

    private string IdleNote() => FlatDirections.Exists(direction => direction.Count == 1)
        ? " A parameter that moves alone may have a regressor that is zero in the sample, " +
          "or enter only through a comparison or Abs, which have no curvature."
        : "";
}

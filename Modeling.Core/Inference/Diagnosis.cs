namespace Modeling;

/// <summary>Reads the end of a search and its curvature, and says in the user's names what cannot be trusted.</summary>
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

    private bool hasExactRoot;

    public List<string> Warnings { get; } = [];

    public List<IReadOnlyDictionary<string, double>> FlatDirections { get; } = [];

    public bool IsReliable { get; private set; } = true;

    /// <summary>True when some variance is only rounding.</summary>
    public bool FitsExactly { get; private set; }

    public void Distrust(string warning)
    {
        Warnings.Add(warning);
        IsReliable = false;
    }

    public void ReadSearch(Minimum minimum)
    {
        if (!minimum.Convergence.Converged)
            Distrust($"{minimum.Convergence.Description} These are the best values found, not estimates.");
        if (minimum.RunningOff.Except(AtEdge(minimum)).ToArray() is { Length: > 0 } unbounded)
        {
            Distrust(
                $"No finite estimate, and so no error, for {Names(unbounded)}: the objective keeps improving towards infinity or " +
                "the edge of the range. The data may predict some outcomes perfectly (separation), " +
                "or identify these parameters too weakly.");
        }
        if (AtEdge(minimum) is { Length: > 0 } edge)
        {
            Distrust(
                $"No estimate inside the range, and so no error, for {Names(edge)}: " +
                "the objective keeps improving towards the edge. If the " +
                "model holds there, as with a variance of zero, " +
                "fix the parameter at the edge or allow it with Constraint.AtLeast or Bounded.");
        }
        NameBounds(minimum.AtBound, minimum.Point);
    }

    public void ReadUnreached(string[] names)
    {
        if (names.Length > 0)
            Warnings.Add($"Not estimated, since no row of the sample bears on the value: {Wording.List(names)}.");
    }

    public void ReadClusters(int clusters, int rank)
    {
        if (clusters > 0 && clusters <= rank)
        {
            Warnings.Add(
                $"Too few clusters: {clusters} for {Wording.Count(rank, "parameter")}. The covariance is singular, so a joint test " +
                $"takes at most {Wording.Count(clusters - 1, "restriction")}. An error is far too small if it rests on few clusters, " +
                "as a fixed effect's does.");
        }
    }

    /// <summary>The parameters that run off towards a finite end of their range.</summary>
    public int[] AtEdge(Minimum minimum) =>
        Array.FindAll(minimum.RunningOff, at => Gap(at, minimum.Point[at]) < Gap(at, parameters[at].Value));

    /// <summary>Factorises the curvature; null where it gives no errors.</summary>
    public CurvatureFactor? ReadCurvature(Curvature curvature, int[] atBound)
    {
        var assembled = new AssembledCurvature(curvature);
        hasExactRoot = curvature.Rest is null;
        if (!assembled.IsFinite)
        {
            Distrust("No standard errors: the derivatives are not finite at this point.");
            return null;
        }
        var (factor, held) = (CurvatureFactor.Of(assembled), Array.Empty<int>());
        if (factor.IsIndefinite && atBound.Length > 0)
        {
            double[] free = [.. parameters.Select((_, at) => atBound.Contains(at) ? 0.0 : 1)];
            (factor, held) =
                (CurvatureFactor.Of(new Curvature(curvature.Root?.Scaled(null, free), curvature.Rest?.Scaled(free, free))), atBound);
            Warnings.Add(
                $"No standard error for {Names(held)}: the objective curves the wrong way across the bound. The others hold them fixed.");
        }
        if (factor.IsIndefinite)
        {
            Distrust("No standard errors: the objective curves the wrong way in some direction, so this point is not an optimum.");
            return null;
        }
        ReadFlatDirections([.. factor.NullDirections.Where((_, i) => !held.Contains(factor.Dependent[i]))], factor.Scale);
        return factor;
    }

    public void ReadVariances(Linearisation step, Minimum minimum, double[] variances, Covariance covariance)
    {
        // A bound with no slope against it, as at a standard deviation of zero, is approached but never pressed.
        var point = minimum.Point;
        var touching = Enumerable.Range(0, point.Length)
            .Where(at => !parameters[at].Constraint.IsOpen && Gap(at, point[at]) < 1e-6 * Math.Sqrt(variances[at]));
        NameBounds([.. touching.Except(minimum.AtBound)], point);

        int[] negative = [.. Enumerable.Range(0, variances.Length).Where(at => variances[at] < 0 && covariance.Clusters.Length == 2)];
        var rounding = covariance.IsSandwich ? SandwichRounding : Rounding;
        int[] zero =
            [.. Enumerable.Range(0, variances.Length).Where(at => variances[at] <= rounding * point[at] * point[at]).Except(negative)];
        FitsExactly = Array.Exists(zero, at => variances[at] <= Rounding * point[at] * point[at]);
        if (zero.Length > 0)
        {
            Warnings.Add(
                $"The variance is zero to rounding for {Names(zero)}, so it says nothing of precision. " +
                "That happens when the model fits exactly, " +
                "or fits the observations or clusters behind a parameter so, as a dummy for one does.");
        }
        if (negative.Length > 0)
        {
            Distrust(
                "No standard error where the variance is negative, as two-way clustering allows with few clusters: " +
                $"{Wording.List(negative.Select(at => $"{parameters[at].Name} ({Wording.Number(variances[at])})"))}. No repair was made.");
        }

        int[] insignificant = [.. Enumerable.Range(0, variances.Length).Where(at => point[at] * point[at] < 4 * variances[at])];
        if (insignificant.Length == 0 || step.Curvature.Condition < WeakInflation)
            return;
        var inflation = Uncertainty.Inverse(step, step.Curvature, 1)
            .Variances(SparseMatrix.FromDiagonal(step.Curvature.Scale).SelectRows(insignificant));
        int[] weak = [.. insignificant.Zip(inflation).Where(pair => pair.Second > WeakInflation).OrderByDescending(pair => pair.Second)
            .Select(pair => pair.First)];
        if (weak.Length > 0)
        {
            var largest = inflation.Where(double.IsFinite).Max();
            var isDoubtful = largest > DoubtfulInflation && !hasExactRoot;
            IsReliable &= !isDoubtful;
            Warnings.Add(
                $"{(isDoubtful ? "Barely identified, or not at all" : "Weakly identified")}: {Names(weak)}. " +
                "Other parameters can offset each almost exactly (variance inflation up to " +
                $"{Wording.Number(largest, 2)}), and none is significant. Their errors may mislead. " +
                "If the cause is a regressor far from zero, such as a year, centre it.");
        }
    }

    /// <summary>For errors that are missing although the objective's own curvature is sound.</summary>
    public void ReadGaps(double[] variances, Covariance covariance)
    {
        if (Enumerable.Range(0, variances.Length).Where(at => double.IsNaN(variances[at])).ToArray() is { Length: > 0 } missing)
        {
            Distrust(
                $"No standard error for {Names(missing)}: the covariance '{covariance}' is singular there, and the other errors may be " +
                "too small. Ask for another covariance.");
        }
    }

    public void ReadShape(int[] misleading)
    {
        if (misleading.Length > 0)
        {
            Distrust(
                $"The error means nothing for {Names(misleading)}: over that distance the objective is far from a parabola. It is barely " +
                "identified, or heads for a limit such as a variance of zero or infinite degrees of freedom. " +
                "Fit the model that holds there.");
        }
    }

    /// <summary>With as many moments as parameters, an estimate sets them all to zero.</summary>
    public void ReadSolution(HypothesisTest j)
    {
        if (j is { DegreesOfFreedom: 0, Statistic: > 1e-4 })
        {
            Distrust(
                "The moments are not solved: they are as many as the parameters, " +
                $"so J should be 0, but it is {Wording.Number(j.Statistic)}. " +
                "There is no solution, or it needs another start. The errors mean nothing here.");
        }
    }

    private double Gap(int at, double value) => Math.Min(value - parameters[at].Constraint.Lower, parameters[at].Constraint.Upper - value);

    private void NameBounds(int[] positions, double[] point)
    {
        if (positions.Length > 0)
        {
            Warnings.Add(
                $"On a bound: {Wording.List(positions.Select(at => $"{parameters[at].Name} = {Wording.Number(point[at])}"))}. " +
                "Standard errors and tests ignore the bounds, and the usual theory does not hold on one.");
        }
    }

    private void ReadFlatDirections(double[][] directions, double[] scale)
    {
        if (directions.Length == 0)
            return;
        foreach (var direction in directions)
        {
            var largest = direction.Times(scale).Max(Math.Abs);
            FlatDirections.Add(new OrderedDictionary<string, double>(
                direction.Index().Where(pair => Math.Abs(pair.Item) * scale[pair.Index] > 1e-6 * largest)
                    .Select(pair => KeyValuePair.Create(parameters[pair.Index].Name, pair.Item))));
        }
        HashSet<string> involved = [.. FlatDirections.SelectMany(direction => direction.Keys)];
        var shown = FlatDirections.Take(MostDirections)
            .Select(direction => $"({Wording.List(direction.Select(pair => $"{pair.Key} by {Wording.Number(pair.Value, 4)}"), 8)})");
        Distrust(
            $"Not identified: {Names(Enumerable.Range(0, parameters.Length).Where(at => involved.Contains(parameters[at].Name)))}. " +
            $"The rank is {parameters.Length - directions.Length} for " +
            $"{Wording.Count(parameters.Length, "free parameter")}: the fit is the " +
            $"same after moving {string.Join(" or ", shown)}{(directions.Length > MostDirections ? ", among other directions" : "")}. " +
            "Their values are arbitrary, so they have no standard errors. " +
            $"Fix one parameter in each direction, or add information.{IdleNote()}");
    }

    private string IdleNote() => FlatDirections.Exists(direction => direction.Count == 1)
        ? " A parameter that moves alone may have a regressor that is zero in the sample, " +
            "or enter only through a comparison or Abs, which have no curvature."
        : "";

    // With many elements, each parameter has its turn among the first few names, and a count.
    private string Names(IEnumerable<int> positions)
    {
        string[] names = [.. positions.Select(at => parameters[at].Name)];
        var families = names.GroupBy(name => name.Split('[')[0]).ToArray();
        var inTurn = families.SelectMany(family => family.Index()).OrderBy(pair => pair.Index).Select(pair => pair.Item);
        var counts = families.Select(family => $"{family.Count()} of {family.Key}");
        return names.Length <= 12 ? Wording.List(names) : $"{Wording.List(inTurn, 8)} (in all {Wording.List(counts)})";
    }
}

using static Modeling.Functions;

namespace Modeling.Tests.Laws;

public class InfluenceLawTests
{
    // A smaller step would magnify what the search leaves undone, and a larger one the error of the central difference.
    private const double Step = 0.01;
    private const double Tolerance = 1e-4;

    [Fact]
    public void ASandwichAddsUpTheChangesInRefits() => Law.Check("Influence", rounds: 1, Draw, Check);

    private static Recipe Draw(Random random, Estimator estimator)
    {
        // With unequal weights, or two samples, there is more than one way to keep the total weight. They agree for means.
        var weights = random.Chance(0.3) ? Weights.Sampling : Weights.None;
        var grammar = new Grammar { Regressors = false, Totals = weights == Weights.None && !estimator.HasSteps() };

        // The sandwich of least squares leaves out the residual's curvature, and that of GMM the part of the moments left unmatched.
        var linear = estimator == Estimator.LeastSquares || estimator.HasSteps();
        Errors[] sandwiches = [Errors.Robust, Errors.ByPerson, Errors.ByTown, Errors.ByRegion, Errors.Hac];
        Recipe DrawWith(Grammar own, params Errors[] errors) =>
            Recipe.Draw(random, estimator, own, weights, except: [.. Enum.GetValues<Errors>().Except(errors)], linear);
        var recipe = DrawWith(grammar, sandwiches);

        // More weight on a cluster stands for more groups in it, but given weights would make each group's sum larger. Jobs cross clusters.
        if (recipe.Errors.Cluster() is not null || estimator == Estimator.GmmByPerson)
            recipe = DrawWith(grammar with { WeightedSumsBy = ["job"] }, recipe.Errors);
        return recipe with { Overidentified = false, SmallSample = SmallSample.None };
    }

    private static Verdict Check(Recipe recipe, Panel panel, Random random)
    {
        var data = panel.ToDataset();
        var fit = new Fitter(recipe, data).Run().Fit;
        if (!fit.IsReliable)
            return Verdict.Skipped;

        var influences = Influences(recipe, panel, data, fit);
        var sandwich = fit.CovarianceMatrix();
        var factor = recipe.Estimator == Estimator.MinimumDistance ? fit.Observations / (fit.Observations - 1.0) : 1;
        var estimated = Enumerable.Range(0, fit.Estimates.Count).Where(i => !double.IsNaN(fit.Estimates[i].Value)).ToList();
        Assert.NotEmpty(estimated);
        foreach (var i in estimated)
        {
            foreach (var j in estimated)
            {
                var expected = factor * SumOfProducts(influences, i, j, recipe.Errors);
                var scale = Math.Sqrt(sandwich[i, i] * sandwich[j, j]);
                Close.To(expected, sandwich[i, j], 0, Tolerance * scale, $"covariance of {fit.Estimates[i].Name}, {fit.Estimates[j].Name}");
            }
        }

        return Verdict.Held;
    }

    /// <summary>For each cluster, or else each observation, the slope of the estimates in its share of the weight.</summary>
    private static double[][] Influences(Recipe recipe, Panel panel, Dataset data, Fit fit)
    {
        var unit = recipe.Estimator.Unit();
        var units = panel[unit];
        var clusters = panel[recipe.Errors.Cluster() ?? unit];

        // A total reads only the sample's rows, so it tells which those are. One row then stands for each observation.
        var number = new Axis("number", panel[Units.Row]);
        var inSample = fit.Evaluate(Sum(data[Units.Row] == number.Values, data.Rows));
        var observations = Enumerable.Range(0, units.Length).Where(row => inSample[row] > 0).DistinctBy(row => units[row]).ToList();
        if (!recipe.Estimator.HasSteps())
            Close.To(fit.Observations, observations.Count, 0, what: "observations that a sum reads");

        double[] Refit(double cluster, double step)
        {
            // The cluster gains weight, and all observations give up equal parts of it.
            var share = observations.Count(row => clusters[row] == cluster) / (double)observations.Count;
            double[] shares = [.. clusters.Select(own => 1 + step * ((own == cluster ? 1 : 0) - share))];
            var refit = new Fitter(recipe, data, shares: shares).Run().Fit;
            Assert.True(refit.Converged, $"A refit did not converge:\n{refit}");
            return [.. fit.Estimates.Select(estimate => refit[estimate.Name].Value)];
        }

        double[] Slope(double cluster) => [.. Refit(cluster, Step).Zip(Refit(cluster, -Step), (up, down) => (up - down) / (2 * Step))];
        return [.. clusters.Distinct().Select(Slope)];
    }

    /// <summary>Bartlett's kernel with a bandwidth of one leaves the plain sum of outer products.</summary>
    private static double SumOfProducts(double[][] influences, int i, int j, Errors errors)
    {
        var bandwidth = errors == Errors.Hac ? Fitter.HacBandwidth : 1;
        var total = 0.0;
        for (var t = 0; t < influences.Length; t++)
        {
            for (var u = 0; u < influences.Length; u++)
                total += Math.Max(0, 1 - Math.Abs(t - u) / bandwidth) * influences[t][i] * influences[u][j];
        }

        return total;
    }
}

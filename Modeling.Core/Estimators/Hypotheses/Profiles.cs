using MathNet.Numerics.RootFinding;

namespace Modeling;

/// <summary>Inference on one parameter that holds it at other values, and estimates the rest again.</summary>
public static class Profiles
{
    private const int GridPoints = 121;
    private const int MostDoublings = 24;

    /// <summary>The least objective at each value of a parameter; NaN where no fit is found. Moments keep the fit's last weight.</summary>
    public static double[] Profile(this Fit fit, string name, IReadOnlyList<double> values)
    {
        var recipe = Recipe.Of(fit, "A profile");
        _ = ElementOf(recipe, name);
        var options = recipe.Resuming(fit) with { HeldWeight = recipe.Weight };
        return [.. values.Select(
            value => OrNaN(() => Holding(recipe, options, name, value, (estimation, optimum) => estimation.Reported(optimum))))];
    }

    /// <summary>The values that a likelihood-ratio test, or for efficient GMM a distance test, does not reject.</summary>
    public static ConfidenceInterval ProfileInterval(this Fit fit, string name, double level = 0.95)
    {
        const string Purpose = "A profile interval";
        var recipe = Recipe.Of(fit, Purpose);
        if (recipe.Weight is null)
            Restrictions.RequireLikelihood(fit, Purpose);
        else
            Restrictions.RequireEfficient(fit, Purpose);
        var (limits, centre, critical) = (ElementOf(recipe, name).Constraint, fit[name].Value, Estimate.CriticalValue(level));
        var options = recipe.Resuming(fit) with { HeldWeight = recipe.Weight };
        double Deviance(double value) => Holding(recipe, options, name, value, (estimation, optimum) => estimation.Deviance(optimum));
        var least = Deviance(centre);
        double Excess(double value) => Math.Sqrt(Math.Max(Deviance(value) - least, 0)) - critical;
        return new(End(-UnitOf(fit[name]), limits.Lower), End(UnitOf(fit[name]), limits.Upper));

        double End(double stride, double limit)
        {
            var inside = centre;
            for (var doubling = 0; doubling < MostDoublings && inside != limit; doubling++, stride *= 2)
            {
                var next = limits.Allows(inside + stride) ? inside + stride : limits.IsOpen ? (inside + limit) / 2 : limit;
                if (Excess(next) > 0)
                    return Crossing(Excess, inside, next);
                inside = next;
            }
            return limit;
        }
    }

    /// <summary>
    /// The S test of Stock and Wright (2000) that a parameter has a value: the continuously updated J, minimised over the other
    /// parameters. It stays valid when this parameter is weakly identified, provided that the others are well identified.
    /// </summary>
    public static HypothesisTest StockWrightTest(this Fit fit, string name, double value)
    {
        var recipe = Recipe.Of(fit, "The Stock-Wright test");
        if (recipe.Retesting(fit) is not GmmOptions { After: null } options)
            throw new ModelingException("The Stock-Wright test needs a GMM fit with no earlier step.");
        _ = ElementOf(recipe, name);
        options = options with { Method = GmmMethod.ContinuouslyUpdated, Errors = GmmErrors.Sandwich };
        return Holding(recipe, options, name, value, (estimation, optimum) =>
            HypothesisTest.ChiSquared("Stock-Wright S", estimation.Deviance(optimum), optimum.Weight!.Rank - estimation.Space.Count));
    }

    /// <summary>The values that <see cref="StockWrightTest"/> does not reject. The set may be empty, unbounded or in pieces.</summary>
    /// <param name="fit">A GMM fit.</param>
    /// <param name="name">The parameter.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="grid">
    /// The values to try, between which the ends are found. The default reaches 10,000 standard errors either side. A piece that holds
    /// the outermost value at which the model can be fitted is taken to go on to the end of the parameter's range.
    /// </param>
    public static IReadOnlyList<ConfidenceInterval> StockWrightSet(
        this Fit fit, string name, double level = 0.95, IReadOnlyList<double>? grid = null)
    {
        _ = Estimate.CriticalValue(level);
        var (centre, limits) = (fit[name].Value, ElementOf(Recipe.Of(fit, "The Stock-Wright set"), name).Constraint);
        double Margin(double value) => (fit.StockWrightTest(name, value).PValue ?? double.NaN) - (1 - level);
        grid ??=
            [.. Enumerable.Range(-GridPoints / 2, GridPoints).Select(i => centre + UnitOf(fit[name]) * Math.Sinh(20.0 * i / GridPoints))];
        var points = grid.Where(limits.Allows).Except([centre]).Select(value => (Value: value, Margin: OrNaN(() => Margin(value))))
            .Append((Value: centre, Margin: Margin(centre))).Where(point => !double.IsNaN(point.Margin)).OrderBy(point => point.Value)
                .ToArray();

        var (pieces, lower) = (new List<ConfidenceInterval>(), limits.Lower);
        foreach (var (left, right) in points.Zip(points.Skip(1)).Where(pair => (pair.First.Margin >= 0) != (pair.Second.Margin >= 0)))
        {
            // A value at which no fit is found has not been rejected.
            var end =
                Crossing(value => OrNaN(() => Margin(value)) is var margin and not double.NaN ? margin : level, left.Value, right.Value);
            if (left.Margin >= 0)
                pieces.Add(new(lower, end));
            lower = end;
        }
        return points is [.., { Margin: >= 0 }] ? [.. pieces, new(lower, limits.Upper)] : pieces;
    }

    private static ParameterElement ElementOf(Recipe recipe, string name) => Array.Find(recipe.Space.Free, free => free.Name == name)
        ?? throw new ModelingException(
            $"'{name}' is not a free parameter of this fit. " +
            $"The nearest are {Wording.Nearest(name, recipe.Space.Free.Select(free => free.Name))}.");

    private static double UnitOf(Estimate estimate) =>
        estimate.StandardError > 0 ? estimate.StandardError : estimate.Value == 0 ? 1 : Math.Abs(estimate.Value) / 10;

    private static double Crossing(Func<double, double> f, double a, double b) =>
        a + (b - a) * Brent.FindRoot(share => f(a + (b - a) * share), 0, 1, 1e-7);

    private static T Holding<T>(Recipe recipe, FitOptions options, string name, double value, Func<Estimation, Optimum, T> read)
    {
        using var estimation =
            recipe.Create(options with { Fixed = new Dictionary<string, double>(options.Fixed?.AsEnumerable() ?? []) { [name] = value } });
        return read(estimation, Restrictions.Converged(estimation.Solve(), $"Holding {name} at {Wording.Number(value)}"));
    }

    private static double OrNaN(Func<double> compute)
    {
        try
        {
            return compute();
        }
        catch (ModelingException error) when (!error.IsOfMachine)
        {
            return double.NaN;
        }
    }
}

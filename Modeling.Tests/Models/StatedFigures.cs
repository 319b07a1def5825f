using System.Text.Json;
using Modeling.Tests.HandCoded.Checks;

namespace Modeling.Tests.Models;

/// <summary>Compares fits and expressions with the reference's figures.</summary>
internal static class StatedFigures
{
    /// <summary>Every number of a figure, against the fit's estimate or derived quantity of that name.</summary>
    public static void AreValuesOf(this JsonElement figure, Fit fit) => figure.Match(name => Find(fit, name).Value);

    public static void AreErrorsOf(this JsonElement figure, Fit fit) => figure.Match(name => Find(fit, name).StandardError);

    public static void IsTestOf(this JsonElement figure, Fit fit) =>
        figure.Matches(["J", "df", "p_value"], [fit.Tests[0].Statistic, fit.Tests[0].DegreesOfFreedom, fit.Tests[0].PValue!.Value]);

    /// <summary>
    /// The value, gradient and Hessian at the stated point, whose coordinates may be logit_, log_ or atanh_ of the parameters.
    /// </summary>
    public static void AreDerivativesOf(this JsonElement expected, Tensor objective)
    {
        using var function = Compile.Scalar(objective);
        string[] names = [.. expected.At("point").EnumerateObject().Select(coordinate => coordinate.Name)];
        expected.MatchesDerivatives(names, point =>
        {
            var maps = names.Zip(point, Natural).ToArray();
            var (value, gradient, sparse) = function.ValueGradientAndHessian([.. maps.Select(map => map.Value)]);
            var hessian = sparse.ToArray();
            for (var i = 0; i < names.Length; i++)
                for (var j = 0; j < names.Length; j++)
                    hessian[i, j] = hessian[i, j] * maps[i].Slope * maps[j].Slope + (i == j ? gradient[i] * maps[i].Curvature : 0);
            return (value, [.. gradient.Zip(maps, (slope, map) => slope * map.Slope)], hessian);
        });
    }

    /// <summary>The fit is reliable, and each estimate is precise and within 3.5 standard errors of the truth.</summary>
    public static void Recovers(this Fit fit, IReadOnlyDictionary<string, double> truth)
    {
        Assert.True(fit.IsReliable, fit.ToString());
        foreach (var (name, value) in truth)
        {
            Assert.InRange(fit[name].StandardError, 0, 0.2 * Math.Abs(value));
            Close.To(value, fit[name].Value, 0, 3.5 * fit[name].StandardError, name);
        }
    }

    public static void HasEstimatesOf(this Fit actual, Fit expected, double tolerance = 1e-6)
    {
        Assert.True(actual.IsReliable, actual.ToString());
        foreach (var estimate in expected.Estimates.Concat(expected.Derived))
        {
            Close.To(estimate.Value, actual[estimate.Name].Value, tolerance, 1e-9, estimate.Name);
            if (!double.IsNaN(estimate.StandardError))
                Close.To(estimate.StandardError, actual[estimate.Name].StandardError, tolerance, 1e-9, $"error of {estimate.Name}");
        }
    }

    public static void Refuses(string message, Func<object> action) =>
        Assert.Contains(message, Assert.ThrowsAny<ModelingException>(action).Message);

    private static void Match(this JsonElement figure, Func<string, double> actual)
    {
        string[] names = [.. figure.At("value").EnumerateObject().Select(entry => entry.Name)];
        figure.Matches(names, names.Select(actual));
    }

    private static Estimate Find(Fit fit, string stated) => fit.Estimates.Concat(fit.Derived).Single(estimate =>
        estimate.Name.Replace("constant", "const").Replace("u=", "").Replace("^", "").Replace('[', '_').TrimEnd(']') == stated);

    private static (double Value, double Slope, double Curvature) Natural(string name, double u)
    {
        var (p, r) = (1 / (1 + Math.Exp(-u)), Math.Tanh(u));
        return name.Split('_')[0] switch
        {
            "logit" => (p, p * (1 - p), p * (1 - p) * (1 - 2 * p)),
            "log" => (Math.Exp(u), Math.Exp(u), Math.Exp(u)),
            "atanh" => (r, 1 - r * r, -2 * r * (1 - r * r)),
            _ => (u, 1, 0),
        };
    }
}

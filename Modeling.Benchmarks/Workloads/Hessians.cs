using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Log-likelihoods whose value, gradient and Hessian are timed at one point.</summary>
internal static class Hessians
{
    public static Func<double[]> Mixture(Setting setting)
    {
        var data = Samples.Mixture(Samples.Rows * setting.Scale);
        Parameter[] p = [new("share", 0.1), new("mu1", 0.2), new("mu2", 1.8), new("log_sd1", -0.1), new("log_sd2", -0.5)];
        var (y, w, a, b) = (data["y"], Logistic(p[0]), Exp(-p[3]), Exp(-p[4]));
        var density = w * a * Exp(-0.5 * Square((y - p[1]) * a)) + (1 - w) * b * Exp(-0.5 * Square((y - p[2]) * b));
        return Job(Mean(Log(density), data.Rows), setting, hessian => [hessian[0, 0], hessian[0, 1]]);
    }

    public static Func<double[]> SearchByQuadrature(Setting setting)
    {
        const double ErrorSd = 0.05;
        var data = Samples.Search(Samples.SearchRows * setting.Scale);
        Parameter h = new("h", 0.18), delta = new("delta", 0.01);
        Parameter mu = new("mu", 2.8), sigma = new("sigma", 0.65), wstar = new("wstar", 8.5);
        var y = Log(data["wage"]);
        var density = Quadrature.Legendre(Max(y - 8 * ErrorSd, Log(wstar)), y + 8 * ErrorSd, nodes: 28)
            .Integrate(x => Normal.Pdf(x, mu, sigma) * Normal.Pdf(y, x, ErrorSd)) / Normal.Cdf((mu - Log(wstar)) / sigma);
        var row = Where(data["employed"], Log(h / (h + delta)) + Log(density), Log(delta * h / (h + delta)) + data["months"] * Log(1 - h));
        return Job(Mean(row, data.Rows), setting, LastEntries);
    }

    public static Func<double[]> MixedLogit(Setting setting)
    {
        var data = Samples.Choices(Samples.Persons * setting.Scale);
        var (person, alternative, attribute) = (data.Factor("person"), new Axis("alternative", 3), new Axis("attribute", 3));
        var x =
            Stack(alternative, [.. alternative.Labels.Select(j => Stack(attribute, [.. attribute.Labels.Select(k => data[$"x{j}{k}"])]))]);
        var draws = Samples.Tastes(person.Axis, attribute);
        var taste = new Parameter("mean", attribute, start: 0.4) + new Parameter("sd", attribute, start: 0.6) * draws.Normal;

        var utility = Dot(x, taste[person]);
        var period = utility[data.Factor("choice", alternative)] - LogSumExp(utility, alternative);
        return Job(Mean(LogSumExp(Sum(period, by: person), draws.Axis), person.Axis), setting, LastEntries);
    }

    public static Func<double[]> WideLogit(Setting setting)
    {
        var data = Samples.WideLogit(Samples.WideRows * setting.Scale);
        var x = data.Columns([.. data.ColumnNames.Skip(1)]).WithConstant();
        var index = Dot(x, new Parameter("beta", x.Axis));
        return Job(-Sum(LogLogistic(Where(data["d"] > 0, index, -index)), data.Rows), setting, hessian => [hessian[0, 0], hessian[1, 1]]);
    }

    private static double[] LastEntries(SparseMatrix hessian) =>
        [.. Enumerable.Range(hessian.RowCount - 3, 3).Select(column => hessian[hessian.RowCount - 1, column])];

    private static Func<double[]> Job(Tensor likelihood, Setting setting, Func<SparseMatrix, double[]> figures)
    {
        var f = Compile.Scalar(likelihood, setting.Engine);
        return () => figures(f.ValueGradientAndHessian(f.Start).Hessian);
    }
}

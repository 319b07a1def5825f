namespace Modeling.Tests.HandCoded;

/// <summary>
/// The search model's mean log-likelihood in closed form, and its derived quantities. Months are read only for the unemployed,
/// and wages, in levels, only for the employed; NaN is a wage that is not seen.
/// </summary>
internal sealed class HandSearch(bool[] employed, double[] months, double[] wage, double errorSd = 0.05, double discount = 0.995)
{
    private const int H = 0, Delta = 1, Mu = 2, Sigma = 3, WStar = 4, Count = 5;

    private readonly int rows = employed.Length;
    private readonly int unemployed = employed.Count(works => !works);
    private readonly double totalMonths = months.Where((_, i) => !employed[i]).Sum();
    private readonly double[] logWages = [.. wage.Where((seen, i) => employed[i] && !double.IsNaN(seen)).Select(seen => Math.Log(seen))];

    public string[] ParameterNames { get; } = ["h", "delta", "mu", "sigma", "wstar"];

    /// <summary>
    /// Each wage adds log n(y; mu, s) + log Phi(u) - log Phi(v), where s^2 = sigma^2 + z^2, c = log wstar,
    /// v = (mu - c) / sigma and u = (sigma (y - c) / z + z v) / s.
    /// </summary>
    public double LogLikelihood(double[] point)
    {
        var (mu, sigma, c) = (point[Mu], point[Sigma], Math.Log(point[WStar]));
        var (s, v) = (double.Hypot(sigma, errorSd), Acceptance(point));
        var sum = Spells(point) - logWages.Length * (Math.Log(s) + HandNormal.LogCdf(v));
        foreach (var y in logWages)
            sum += HandNormal.LogPdf((y - mu) / s) + HandNormal.LogCdf((sigma * (y - c) / errorSd + errorSd * v) / s);
        return sum / rows;
    }

    public double[] Gradient(double[] point)
    {
        var (mu, sigma, wstar, c) = (point[Mu], point[Sigma], point[WStar], Math.Log(point[WStar]));
        var (s, v, dv) = (double.Hypot(sigma, errorSd), Acceptance(point), AcceptanceGradient(point));
        var gradient = SpellsGradient(point);
        Add(gradient, -logWages.Length * HandNormal.Mills(v), dv);
        var du = new double[Count];
        foreach (var y in logWages)
        {
            var e = (y - mu) / s;
            gradient[Mu] += e / s;
            gradient[Sigma] += sigma * (e * e - 1) / (s * s);
            var u = Threshold(y - c, sigma, wstar, s, v, du);
            Add(gradient, HandNormal.Mills(u), du);
        }
        return [.. gradient.Select(sum => sum / rows)];
    }

    public double[,] Hessian(double[] point)
    {
        var (h, delta, mu, sigma, wstar, c) = (point[H], point[Delta], point[Mu], point[Sigma], point[WStar], Math.Log(point[WStar]));
        var (z, s, v) = (errorSd, double.Hypot(sigma, errorSd), Acceptance(point));
        var (s2, sigma2) = (s * s, sigma * sigma);

        // The upper triangle is summed, then mirrored.
        var hessian = new double[Count, Count];
        var shared = rows / ((h + delta) * (h + delta));
        hessian[H, H] = shared - rows / (h * h) - totalMonths / ((1 - h) * (1 - h));
        hessian[H, Delta] = shared;
        hessian[Delta, Delta] = shared - unemployed / (delta * delta);

        // The Hessian of log Phi(a) is m'(a) da da' + m(a) d2a, for a = v here and a = u below.
        var acceptance = -logWages.Length * HandNormal.Mills(v);
        AddOuter(hessian, -logWages.Length * HandNormal.MillsSlope(v), AcceptanceGradient(point));
        hessian[Mu, Sigma] -= acceptance / sigma2;
        hessian[Sigma, Sigma] += acceptance * 2 * v / sigma2;
        hessian[Sigma, WStar] += acceptance / (sigma2 * wstar);
        hessian[WStar, WStar] += acceptance / (sigma * wstar * wstar);

        var du = new double[Count];
        foreach (var y in logWages)
        {
            var e = (y - mu) / s;
            hessian[Mu, Mu] -= 1 / s2;
            hessian[Mu, Sigma] -= 2 * sigma * e / (s2 * s);
            hessian[Sigma, Sigma] += (e * e - 1) / s2 + 2 * sigma2 * (1 - 2 * e * e) / (s2 * s2);

            var u = Threshold(y - c, sigma, wstar, s, v, du);
            var mills = HandNormal.Mills(u);
            AddOuter(hessian, HandNormal.MillsSlope(u), du);
            hessian[Mu, Sigma] -= mills * du[Mu] * (1 / sigma + sigma / s2);
            hessian[Sigma, Sigma] += mills * (2 * z * v / (sigma2 * s) - 2 * sigma * du[Sigma] / s2 - u * z * z / (s2 * s2));
            hessian[Sigma, WStar] += mills * z / (sigma2 * s * wstar);
            hessian[WStar, WStar] -= mills * du[WStar] / wstar;
        }

        for (var k = 0; k < Count; k++)
            for (var l = k; l < Count; l++)
                hessian[l, k] = hessian[k, l] /= rows;
        return hessian;
    }

    /// <summary>lambda = h / Phi(v).</summary>
    public static (double Value, double[] Gradient) OfferRate(double[] point)
    {
        var v = Acceptance(point);
        var lambda = point[H] * Math.Exp(-HandNormal.LogCdf(v));
        var gradient = new double[Count];
        gradient[H] = lambda / point[H];
        Add(gradient, -lambda * HandNormal.Mills(v), AcceptanceGradient(point));
        return (lambda, gradient);
    }

    /// <summary>
    /// b = wstar - beta h (T - wstar) / (1 - beta (1 - delta)), since lambda I = h (T - wstar) for the mean accepted wage
    /// T = exp(mu + sigma^2 / 2) Phi(v + sigma) / Phi(v).
    /// </summary>
    public (double Value, double[] Gradient) FlowValue(double[] point)
    {
        var (h, mu, sigma, wstar, v) = (point[H], point[Mu], point[Sigma], point[WStar], Acceptance(point));
        // When few offers are accepted the two logs of Phi cancel; the equal ratio of Mills ratios does not.
        var accepted = v < 0
            ? wstar * HandNormal.Mills(v) / HandNormal.Mills(v + sigma)
            : Math.Exp(mu + sigma * sigma / 2 + HandNormal.LogCdf(v + sigma) - HandNormal.LogCdf(v));
        var annuity = discount / (1 - discount * (1 - point[Delta]));
        var gain = accepted - wstar;
        var byLogAccepted = -annuity * h * accepted;

        var gradient = new double[Count];
        gradient[H] = -annuity * gain;
        gradient[Delta] = annuity * annuity * h * gain;
        gradient[Mu] = byLogAccepted;
        gradient[Sigma] = byLogAccepted * (sigma + HandNormal.Mills(v + sigma));
        gradient[WStar] = 1 + annuity * h;
        Add(gradient, byLogAccepted * (HandNormal.Mills(v + sigma) - HandNormal.Mills(v)), AcceptanceGradient(point));
        return (wstar - annuity * h * gain, gradient);
    }

    /// <summary>
    /// The objective as published, which is not a likelihood: each wage adds f(y) instead of log f(y),
    /// and f is a ten-node rule over wages from wstar to the 0.9999 quantile of the offers.
    /// </summary>
    public (double Value, double[] Gradient) AsPublished(double[] point)
    {
        var (mu, sigma, wstar, v) = (point[Mu], point[Sigma], point[WStar], Acceptance(point));
        var quantile = Math.Sqrt(2) * MathNet.Numerics.SpecialFunctions.ErfcInv(2 * 0.0001);
        var top = Math.Exp(mu + sigma * quantile);
        var width = top - wstar;
        var gradient = SpellsGradient(point);
        var total = 0.0;
        foreach (var (node, weight) in HandGaussLegendre.OnUnitInterval(10))
        {
            var x = wstar + node * width;
            var logX = Math.Log(x);
            var t = (logX - mu) / sigma;
            var mass = weight * width * Math.Exp(HandNormal.LogPdf(t) - HandNormal.LogCdf(v)) / (sigma * x);
            foreach (var y in logWages)
            {
                var e = (y - logX) / errorSd;
                var term = mass * Math.Exp(HandNormal.LogPdf(e)) / errorSd;
                // Derivatives of log(term) in the node x, and in the upper limit, which moves both x and the width.
                var byNode = (e / errorSd - t / sigma - 1) / x;
                var byTop = node * byNode + 1 / width;
                total += term;
                gradient[Mu] += term * (byTop * top + t / sigma);
                gradient[Sigma] += term * (byTop * top * quantile + (t * t - 1) / sigma);
                gradient[WStar] += term * (byNode - byTop);
            }
        }
        Add(gradient, -total * HandNormal.Mills(v), AcceptanceGradient(point));
        return ((Spells(point) + total) / rows, [.. gradient.Select(sum => sum / rows)]);
    }

    // Every row adds log(h / (h + delta)); the unemployed also add log delta + t log(1 - h).
    private double Spells(double[] point) =>
        rows * Math.Log(point[H] / (point[H] + point[Delta])) + unemployed * Math.Log(point[Delta]) + totalMonths * Math.Log(1 - point[H]);

    private double[] SpellsGradient(double[] point)
    {
        var (h, delta) = (point[H], point[Delta]);
        return [rows / h - rows / (h + delta) - totalMonths / (1 - h), unemployed / delta - rows / (h + delta), 0, 0, 0];
    }

    // v, where Phi(v) is the probability that an offer is accepted.
    private static double Acceptance(double[] point) => (point[Mu] - Math.Log(point[WStar])) / point[Sigma];

    private static double[] AcceptanceGradient(double[] point) =>
        [0, 0, 1 / point[Sigma], -Acceptance(point) / point[Sigma], -1 / (point[Sigma] * point[WStar])];

    // Returns u for a log wage that exceeds c by the given amount, and writes its gradient to du.
    private double Threshold(double excess, double sigma, double wstar, double s, double v, double[] du)
    {
        var z = errorSd;
        var u = (sigma * excess / z + z * v) / s;
        du[Mu] = z / (sigma * s);
        du[Sigma] = (excess / z - z * v / sigma) / s - u * sigma / (s * s);
        du[WStar] = -s / (sigma * z * wstar);
        return u;
    }

    private static void Add(double[] sum, double scale, double[] vector)
    {
        for (var k = 0; k < Count; k++)
            sum[k] += scale * vector[k];
    }

    private static void AddOuter(double[,] upper, double scale, double[] vector)
    {
        for (var k = Mu; k < Count; k++)
            for (var l = k; l < Count; l++)
                upper[k, l] += scale * vector[k] * vector[l];
    }
}

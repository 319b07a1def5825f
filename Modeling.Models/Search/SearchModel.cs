using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>Job search in a monthly steady state, with log-normal offers, a reservation wage, and error in measured wages.</summary>
public sealed partial class SearchModel
{
    private readonly SearchOptions settings;
    private readonly SearchData sample;

    /// <summary>Builds the model on the columns <c>employed</c>, <c>duration_weeks</c> and <c>wage</c>, or on an IPUMS-CPS extract.</summary>
    public SearchModel(Dataset data, SearchOptions? options = null)
    {
        settings = options ?? new();
        if (settings.ErrorDeviation is not (> 0 and < double.PositiveInfinity))
            throw new ModelingException("The standard deviation of the error in log wages must be positive.");
        if (settings.Discount is not (>= 0 and < 1))
            throw new ModelingException("The discount factor must be at least 0 and below 1.");
        sample = new(data, settings);

        var start = Start();
        H = new("h", start.H, Constraint.Between(0, 1));
        Delta = new("delta", start.Delta, Constraint.Between(0, 1));
        Mu = new("mu", start.Mu);
        Sigma = new("sigma", start.Sigma, Constraint.Positive);
        Wstar = new("wstar", start.Wstar, Constraint.Positive);

        var (y, t) = (Log(sample.Wage), sample.Months);
        var wage = settings.Objective switch
        {
            SearchObjective.ClosedForm => LogDensity(y),
            SearchObjective.Quadrature => LogDensityByQuadrature(y),
            _ => PublishedDensity(y),
        };
        var employed = Log(H / (H + Delta)) + Where(IsMissing(y), 0, wage);
        var unemployed = Log(Delta / (H + Delta)) + Where(IsMissing(t), 0, Log(H) + t * Log1p(-H));
        LogLikelihood = Where(sample.Employed, employed, unemployed);
    }

    /// <summary>The rate of exit from unemployment.</summary>
    public Parameter H { get; }

    /// <summary>The rate of job loss.</summary>
    public Parameter Delta { get; }

    /// <summary>The mean of log offers.</summary>
    public Parameter Mu { get; }

    /// <summary>The standard deviation of log offers.</summary>
    public Parameter Sigma { get; }

    /// <summary>The reservation wage.</summary>
    public Parameter Wstar { get; }

    /// <summary>The term of each row. Only those in <see cref="Rows"/> count.</summary>
    public Tensor LogLikelihood { get; }

    /// <summary>1 for the rows in the labour force that the options keep.</summary>
    public Tensor Rows => sample.Rows;

    /// <summary>lambda = h / P(W &gt; w*).</summary>
    public Tensor OfferRate => H * Exp(-LogAcceptance);

    /// <summary>b, the flow value of unemployment. lambda I is written as h E[W - w* | W &gt; w*], which cannot underflow.</summary>
    public Tensor FlowValue => Wstar - settings.Discount * H * (MeanAcceptedWage - Wstar) / (1 - settings.Discount * (1 - Delta));

    /// <summary>The reservation-wage equation in this model's parameters, to solve for w* at another b.</summary>
    public ReservationWage Equation => new(OfferRate, Delta, Mu, Sigma, settings.Discount);

    private Tensor Margin => (Mu - Log(Wstar)) / Sigma;

    private Tensor LogAcceptance => Normal.LogCdf(Margin);

    private Tensor MeanAcceptedWage => Exp(Mu + Square(Sigma) / 2 + Normal.LogCdf(Margin + Sigma) - LogAcceptance);

    /// <summary>Estimates by maximum likelihood, and derives lambda and b.</summary>
    public Fit Fit(FitOptions? options = null)
    {
        var fit = WithNotes(Maximise((options ?? new()).Within(Rows))).WithDerived("lambda", OfferRate).WithDerived("b", FlowValue);
        if (fit["lambda"].Value > 1)
            fit = fit.WithWarning("lambda exceeds 1, which a monthly probability cannot: the fit has nearly every offer refused.");
        var isPublished = settings.Objective == SearchObjective.AsPublished;
        return fit with { Title = isPublished ? "Job search, as published (not a likelihood)" : "Job search" };
    }

    /// <summary>
    /// log f(y) = log n(y; mu, s) + log Phi((k - log w*) / r) - log P(W &gt; w*), where the true log wage given y is N(k, r^2).
    /// </summary>
    private Tensor LogDensity(Tensor y)
    {
        var z = settings.ErrorDeviation;
        var s = Sqrt(Square(Sigma) + z * z);
        var (k, r) = (y + Square(z / s) * (Mu - y), Sigma * z / s);
        return Normal.LogPdf(y, Mu, s) + Normal.LogCdf((k - Log(Wstar)) * (1 / r)) - LogAcceptance;
    }

    // The limits are where the error's density has fallen by exp(-32) from its highest value above w*, also for wages far below w*.
    private Tensor LogDensityByQuadrature(Tensor y)
    {
        var (z, c) = (settings.ErrorDeviation, Log(Wstar));
        var rule = Quadrature.Legendre(Max(c, y - 8 * z), y + Sqrt(Square(Max(c - y, 0)) + 64 * z * z), settings.Nodes);
        var integrand = Normal.LogPdf(rule.Nodes, Mu, Sigma) + Normal.LogPdf(y, rule.Nodes, z);
        return LogSumExp(Log(rule.Weights) + integrand, rule.Axis) - LogAcceptance;
    }

    private Tensor PublishedDensity(Tensor y) => Quadrature.Legendre(Wstar, ReservationWage.HighestOffer(Mu, Sigma), nodes: 10)
        .Integrate(w => Normal.Pdf(Log(w), Mu, Sigma) / (w * Normal.Cdf(Margin)) * Normal.Pdf(y, Log(w), settings.ErrorDeviation));

    private Fit WithNotes(Fit fit)
    {
        fit = fit.WithChoice("Sample", $"{sample.Workers} employed, {sample.SeenWages.Length} with a wage; {sample.Searchers} unemployed")
            .WithChoice("Fixed", FormattableString.Invariant($"wage error {settings.ErrorDeviation}, discount {settings.Discount}"))
            .WithChoice("Wage density", settings.Objective switch
            {
                SearchObjective.ClosedForm => "closed form",
                SearchObjective.Quadrature => $"Gauss-Legendre, {settings.Nodes} nodes",
                _ => "as published: not logged, 10 nodes",
            });
        if (sample.LeftOut.Length > 0)
            fit = fit.WithChoice("Left out", sample.LeftOut);
        if (sample.Searchers - sample.SeenMonths.Length is > 0 and var unknown)
            fit = fit.WithWarning($"The duration is unknown for {unknown} of the unemployed. They count towards the unemployment rate only.");
        if (sample.PoolsMonths)
            fit = fit.WithWarning("The extract has several months, so people recur in it. Choose one month, or cluster by person.");
        if (settings.Objective == SearchObjective.AsPublished)
        {
            return fit.WithWarning(
                "This is the objective as published, which adds the wage density where its logarithm belongs, from only ten nodes. " +
                "It is not a likelihood: mu, sigma, wstar, lambda and b estimate nothing. h and delta are unaffected.",
                unreliable: true);
        }
        return ShowsFloor(fit)
            ? fit
            : fit.WithWarning("The wages show no clear floor, so wstar, and with it b, is not pinned down. A few very low wages can do this.");
    }
}

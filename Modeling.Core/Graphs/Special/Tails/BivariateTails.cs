using static Modeling.Algebra;

namespace Modeling;

/// <summary>The logarithm of the bivariate normal distribution function, with its limits and its slopes.</summary>
internal static class BivariateTails
{
    private static readonly Compound Interior = new(
        "BivariateNormal.LogCdf", x => new BivariateOrthant(x[0], x[1], x[2]).LogProbability(), Slope);

    // The orthant's scaled probability where its apex is its likeliest point, and 0 elsewhere.
    private static readonly Compound AtCorner = Slopes.None("BivariateNormal.Scaled", x =>
    {
        var orthant = new BivariateOrthant(x[0], x[1], x[2]);
        return Where(orthant.IsCorner, orthant.Scaled(), 0);
    });

    public static Node LogCdf(Node x, Node y, Node rho)
    {
        var lower = Min(x, y);
        var opposite = Where(x + y > 0, NormalIntervals.Between(-y, x, x + y), double.NegativeInfinity);
        var finite = Where(rho == -1, opposite, Interior.Of(x, y, rho));
        var marginal = Where(Edges.IsInfinite(lower), Where(lower < 0, double.NegativeInfinity, 0), NormalTails.LogCdf(0).Of(lower));
        return Where(Edges.IsInfinite(x) + Edges.IsInfinite(y) + (rho == 1), marginal, finite);
    }

    // The slope of the probability is phi(x) Phi((y - rho x) / sqrt(1 - rho²)) in x, and the density in rho (Plackett).
    // At a corner, it and the probability share the factor exp(-R² / 2), which cancels on paper.
    private static Node Slope(Node[] operands, Node logCdf, int i)
    {
        var (own, other) = i == 1 ? (operands[1], operands[0]) : (operands[0], operands[1]);
        var (spread, conditional) = (BivariateOrthant.Spread(operands[2]), BivariateOrthant.Conditional(other, own, operands[2]));
        var logRest = i == 2 ? NormalTails.LogPdf(conditional) - Log(spread) : NormalTails.LogCdf(0).Of(conditional);
        var logSlope = NormalTails.LogPdf(own, plus: logRest) - logCdf;

        var scaled = AtCorner.Of(operands);
        var atCorner = -Log(scaled * (i == 2 ? spread : NormalTails.LogCdf(1).Of(conditional)));
        return Exp(Slopes.Refined(Where(scaled, atCorner, logSlope), logSlope));
    }
}

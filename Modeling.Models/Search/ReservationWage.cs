using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>
/// The equation w* = b + beta lambda I(w*) / (1 - beta (1 - delta)), where I(w) = E max(W - w, 0) and log W ~ N(mu, sigma^2).
/// Any of its numbers may be an expression, and either of w* and b follows from the other.
/// </summary>
/// <param name="Lambda">The rate at which offers arrive.</param>
/// <param name="Delta">The rate at which jobs end.</param>
/// <param name="Mu">The mean of log offers.</param>
/// <param name="Sigma">The standard deviation of log offers.</param>
/// <param name="Discount">beta.</param>
public sealed record ReservationWage(Tensor Lambda, Tensor Delta, Tensor Mu, Tensor Sigma, double Discount)
{
    /// <summary>Nodes for integrating P(W &gt; w) up to the offers' 0.9999 quantile, as the source does; null for the closed form.</summary>
    public int? Nodes { get; init; }

    /// <summary>b, given w*.</summary>
    public Tensor FlowValue(Tensor wstar) => wstar - Discount * Lambda * ExpectedGain(wstar) / (1 - Discount * (1 - Delta));

    /// <summary>w*, given b. It is negative where every offer is worth taking with room to spare.</summary>
    public Tensor Solve(Tensor b) => Root(wstar => FlowValue(wstar) - b, start: Exp(Mu));

    internal static Tensor HighestOffer(Tensor mu, Tensor sigma) => Exp(mu + sigma * Normal.Quantile(0.9999));

    private Tensor ExpectedGain(Tensor w)
    {
        if (Nodes is { } nodes)
        {
            var from = Max(w, 0);
            return from - w + Quadrature.Legendre(from, HighestOffer(Mu, Sigma), nodes)
                .Integrate(offer => Normal.Cdf((Mu - Log(offer)) / Sigma));
        }
        var (meanOffer, v) = (Exp(Mu + Square(Sigma) / 2), (Mu - Log(w)) / Sigma);
        return Where(w > 0, meanOffer * Normal.Cdf(v + Sigma) - w * Normal.Cdf(v), meanOffer - w);
    }
}

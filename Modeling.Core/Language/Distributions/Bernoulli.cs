using static Modeling.Algebra;

namespace Modeling;

/// <summary>The distribution of an outcome that is 1 with the probability p, and otherwise 0.</summary>
public static class Bernoulli
{
    /// <summary>
    /// y log p + (1 - y) log(1 - p). A y between 0 and 1 is a share, as in a fractional logit, and any other gives negative infinity.
    /// </summary>
    public static Tensor LogPdf(Tensor y, Tensor p) => Call.Of("Bernoulli.LogPdf", y, p, (y, p) =>
    {
        var chance = Chance.Of(p);
        var isNoShare = y * (1 - y) < 0;
        return chance.Checked(Where(isNoShare, double.NegativeInfinity, chance.LogOf(y, 1 - y)));
    });
}

namespace Modeling.Models;

/// <summary>The sample, the fixed numbers and the integration rule of <see cref="SearchModel"/>.</summary>
public sealed record SearchOptions
{
    /// <summary>The one value of the column <c>MONTH</c> to use; null for every row.</summary>
    public int? Month { get; init; }

    /// <summary>Workers seen to earn less are left out.</summary>
    public double LowestWage { get; init; }

    /// <summary>z, the known standard deviation of the error in log wages.</summary>
    public double ErrorDeviation { get; init; } = 0.05;

    /// <summary>beta, for a month. It affects b alone.</summary>
    public double Discount { get; init; } = 0.995;

    /// <summary>How a seen wage enters the objective.</summary>
    public SearchObjective Objective { get; init; }

    /// <summary>The number of nodes for <see cref="SearchObjective.Quadrature"/>.</summary>
    public int Nodes { get; init; } = 40;
}

/// <summary>How <see cref="SearchModel"/> treats the density f of a seen log wage.</summary>
public enum SearchObjective
{
    /// <summary>log f, with the measurement error integrated out exactly.</summary>
    ClosedForm,

    /// <summary>log f, by Gauss-Legendre quadrature around each wage.</summary>
    Quadrature,

    /// <summary>
    /// The source's mistaken objective: f where log f belongs, from ten nodes. Its estimates of the wage offers mean nothing.
    /// </summary>
    AsPublished,
}

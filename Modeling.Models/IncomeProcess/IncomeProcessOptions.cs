namespace Modeling.Models;

/// <summary>The moments and the ages of <see cref="IncomeProcessModel"/>.</summary>
public sealed record IncomeProcessOptions
{
    /// <summary>The moments to match. The default is the variances of a panel, or every row of a table.</summary>
    public IncomeMoments? Moments { get; init; }

    /// <summary>The age in period 1, at which the persistent part is zero. It applies to data with no column <c>t</c>.</summary>
    public int FirstAge { get; init; } = 25;

    /// <summary>The last age to use. It applies to data with no column <c>t</c>.</summary>
    public int LastAge { get; init; } = 64;

    /// <summary>A panel's moment is left out if fewer persons than this have it.</summary>
    public int FewestPersons { get; init; } = 2;
}

/// <summary>A choice among the moments Cov(log y_t, log y_(t+s)). Those that the data lack are left out.</summary>
public sealed class IncomeMoments
{
    private IncomeMoments(Func<int, int, bool> includes) => Includes = includes;

    /// <summary>The variance in each period.</summary>
    public static IncomeMoments Variances { get; } = Covariances(longestLead: 0);

    internal Func<int, int, bool> Includes { get; }

    /// <summary>The moments that were asked for one by one.</summary>
    internal IReadOnlySet<(int T, int S)> Listed { get; private init; } = new HashSet<(int, int)>();

    /// <summary>Every variance and covariance, up to a longest lead s.</summary>
    public static IncomeMoments Covariances(int longestLead = int.MaxValue) => new((_, s) => s <= longestLead);

    /// <summary>The source's second set: the variances at t and t + 1, and the covariances of t with some later periods.</summary>
    public static IncomeMoments CovariancesFrom(int period, int longestLead) =>
        new((t, s) => t == period ? s <= longestLead : t == period + 1 && s == 0);

    /// <summary>The moments listed.</summary>
    public static IncomeMoments Of(params IEnumerable<(int T, int S)> moments)
    {
        HashSet<(int, int)> listed = [.. moments];
        return new((t, s) => listed.Contains((t, s))) { Listed = listed };
    }
}

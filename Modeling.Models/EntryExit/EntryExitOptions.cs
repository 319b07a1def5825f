namespace Modeling.Models;

/// <summary>The fixed numbers of <see cref="EntryExitModel"/>.</summary>
public sealed record EntryExitOptions
{
    /// <summary>beta, for one period.</summary>
    public double Discount { get; init; } = 0.95;

    /// <summary>True to estimate the scrap value phi4, which is otherwise 0. It is identified only if phi0 or phi3 is fixed.</summary>
    public bool FreeScrapValue { get; init; }
}

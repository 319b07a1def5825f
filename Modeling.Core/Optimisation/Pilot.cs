namespace Modeling;

/// <summary>
/// Takes the first iterations of a large fit on a small share of its rows. That optimum is within sampling error of the true one, so two
/// to four steps on all the rows remain, however poor the start was. A pilot that meets anything irregular is simply dropped.
/// </summary>
internal static class Pilot
{
    /// <summary>Finer than the sampling error of any pilot.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A pilot that runs off, as when a rare dummy separates its few rows, then wastes about two full iterations.</summary>
    private const int MostIterations = 30;

    /// <summary>The pilot's end must leave at most this share of the fall that it made. Otherwise the start was about as good.</summary>
    private const double RemainingShare = 0.25;

    /// <summary>The search that the pilot made, and the whole objective's model at its end; null if there is no sound pilot.</summary>
    /// <param name="space">The thinned objective.</param>
    /// <param name="whole">The objective itself.</param>
    /// <param name="start">The first point, in the coordinates that both share.</param>
    /// <param name="order">The kind of model that the search will go on with.</param>
    /// <param name="options">How to search.</param>
    public static (Search Search, LocalModel Model)? Run(
        SearchSpace space, SearchSpace whole, double[] start, Order order, OptimiserOptions options)
    {
        if (LocalModel.At(space, start, Order.Hessian) is not { } first)
            return null;

        var search = new Search(space, options with { OnIteration = null, Tolerance = Tolerance }, MostIterations, start, first.Value);
        var ending = new NewtonMethod(search, first).Run();
        if (!ending.IsConvergence || !ending.Model.IsRegular || LocalModel.At(whole, search.Latest.Point, order) is not { } model)
            return null;
        var fall = first.Value - search.Latest.Value;
        return model.IsRegular && model.Decrement / 2 < RemainingShare * fall ? (search, model) : null;
    }
}

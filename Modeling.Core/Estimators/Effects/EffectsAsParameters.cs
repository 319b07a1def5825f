namespace Modeling;

/// <summary>Points a model with thousands of effects among its parameters to FixedEffects, where they do not fit in memory.</summary>
internal static class EffectsAsParameters
{
    /// <summary>A parameter with fewer levels is no likely cause of a lack of memory.</summary>
    private const int Many = 1000;

    /// <summary>The errors take about eight copies of the dense part of the inverse.</summary>
    private const int BytesForEntry = 8 * sizeof(double);

    /// <summary>
    /// Refuses crossed effects whose errors cannot fit, before a long search. Within each set that rows connect, the inverse has a dense
    /// column for every level of the smaller factor.
    /// </summary>
    public static void RequireRoom(Tensor[] roots, FitOptions options)
    {
        var free = In(roots).Where(own => own.Factor.Over.Partition is null && options.Fixed?.ContainsKey(own.Parameter.Name) != true);
        var needsAll = options is { Rows: null, Optimiser.AvoidsHessian: false };
        if (!needsAll || free.ToArray() is not [var first, var second, ..] || first.Factor.Over != second.Factor.Over)
            return;

        bool[] isIn = [.. first.Factor.Index.Values.Zip(second.Factor.Index.Values, (one, other) => one >= 0 && other >= 0)];
        var sets = new LevelGraph(first.Factor.Grouping.Only(isIn), second.Factor.Grouping).ConnectedSets();
        var entries = sets.Index().GroupBy(node => node.Item, node => node.Index < first.Factor.Axis.Length)
            .Sum(set => (double)set.Count() * set.CountBy(isOfFirst => isOfFirst).Min(side => side.Value));
        if (MemoryLimit.IsExceededBy(entries * BytesForEntry))
        {
            throw new ModelingException(
                $"The errors of the crossed effects '{first.Parameter.Name}' and '{second.Parameter.Name}' need more memory than this " +
                $"process has. {AdviceOn(roots)}");
        }
    }

    /// <summary>What to write in their place; null if the model has none.</summary>
    public static string? AdviceOn(Tensor[] roots) => In(roots) is [_, ..] all
        ? $"Write FixedEffects({string.Join(", ", all.Select(own => own.Factor))}) in place of " +
          $"{Wording.List(all.Select(own => $"{own.Parameter.Name}[{own.Factor}]"))}. It solves the effects out, in little memory."
        : null;

    /// <summary>The parameters that are read through a factor with many levels, the largest first.</summary>
    private static (Parameter Parameter, Factor Factor)[] In(Tensor[] roots) =>
    [
        .. from lookup in Graph.Order(roots, tensor => tensor is { IsDataOnly: false }).OfType<FactorLookup>()
           where lookup is { Factors: [{ Over.Kind: AxisKind.Rows }], Operands: [Parameter { Shape: [_] }] }
           let parameter = (Parameter)lookup.Operands[0]
           where parameter.Elements.Count(element => !element.IsFixed) >= Many
           orderby parameter.Elements.Length descending
           group lookup.Factors[0] by parameter into factors
           select (factors.Key, factors.First()),
    ];
}

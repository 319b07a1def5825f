namespace Modeling;

/// <summary>Finds choice sets that missing values have cut short. One without its chosen row biases a conditional logit.</summary>
internal static class ChoiceSets
{
    /// <param name="nodes">The model's nodes, in which a maximum by group marks a LogSumExp.</param>
    /// <param name="groups">The factors whose levels are the observations.</param>
    /// <param name="incomplete">For each dataset, the rows with a missing value.</param>
    /// <param name="kept">For each dataset, the rows in the sample.</param>
    public static IEnumerable<(Axis Sets, int Count)> Cut(
        IEnumerable<Tensor> nodes, Index[] groups, Dictionary<Axis, Tensor> incomplete, Dictionary<Axis, Tensor?> kept)
    {
        foreach (var sets in nodes.OfType<Reduce>().Where(reduce => reduce.IsMax).SelectMany(reduce => reduce.By).Intersect(groups))
        {
            if (incomplete.GetValueOrDefault(sets.Shape[0]) is not { } missing || kept.GetValueOrDefault(sets.Shape[0]) is not { } left)
                continue;
            Tensor Has(Tensor rows) => Reduce.Sum(rows != 0, sets.Shape, sets) > 0;
            if ((int)Reduce.Sum(Has(missing) & Has(left), [sets.Target]).ToArray()[0] is > 0 and var count)
                yield return (sets.Target, count);
        }
    }
}

using static Modeling.Functions;

namespace Modeling;

/// <summary>Gives a sample's weights to the totals and group means inside an expression.</summary>
internal static class WeightedSums
{
    /// <summary>
    /// The node with the sample's weights, if it takes them. <paramref name="all"/> are the samples that weight the expression.
    /// </summary>
    public static Tensor Of(Tensor node, Sample sample, Sample[] all)
    {
        if (node is Reduce { By: [], IsMax: false } total)
        {
            if (total.Over.HasAll(sample.Units))
                return Reduce.Sum(sample.Drawn(sample.Weight * total.Operands[0]), total.Over);

            // Where the observations are groups, each row has its group's weight.
            var group = Array.Find(sample.Links.Groups, group => total.Over.HasAll(group.Shape));
            if (group is null || Array.Exists(all, other => other.Weight is not Constant && other.Units.SameAs(group.Shape)))
                return node;
            var weight = Gather.Of(Elementwise.Broadcast(sample.Weighted(1), sample.Units), [group]);
            return Reduce.Sum(Where(weight > 0, weight * total.Operands[0], 0), total.Over);
        }
        return node is Elementwise { Code: OpCode.Divide, Operands: [Reduce { IsMax: false } sum, Reduce { By: [_], Operands: [Constant] } count] }
            && sample.GivenWeight is not Constant && sum.DoesSameAs(count) && sum.Over.SameAs(sample.Units)
            ? Weighted(sum) / Weighted(count)
            : node;

        Tensor Weighted(Reduce reduce) => Reduce.Sum(sample.GivenWeight * reduce.Operands[0], reduce.Over, reduce.By);
    }
}

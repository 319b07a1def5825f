using static Modeling.Algebra;

namespace Modeling;

/// <summary>The sum of w x; for a dot product or an integral, of w a b.</summary>
internal sealed class Summation(string name, Tensor[] factors, Extent extent) : Reduction(name, factors, extent)
{
    public override bool TakesWeights => Extent.HasObservations;

    public override bool IsScaleFree => false;

    private protected override Node Combine(Node[] operands, Members members) => members.Sum(operands.Aggregate((a, b) => a * b));
}

/// <summary>sum(w x) / sum(w).</summary>
internal sealed class Average(Tensor x, Extent extent) : Reduction("Mean", [x], extent)
{
    public override bool TakesWeights => true;

    public override bool IsScaleFree => true;

    private protected override Node Combine(Node[] operands, Members members) => members.Sum(operands[0]) / members.Sum(1);
}

/// <summary>log(sum of w exp(x)), after taking out the largest x so that nothing overflows.</summary>
internal sealed class LogOfSum(Tensor x, Extent extent) : Reduction("LogSumExp", [x], extent)
{
    public override bool TakesWeights => Extent.HasObservations;

    public override bool IsScaleFree => false;

    private protected override Node Combine(Node[] operands, Members members)
    {
        var shift = FiniteOrZero(members.Max(operands[0]));
        return shift + Log(members.Sum(Exponentials.Shifted.Of(operands[0] - Gather.Of(shift, Extent.Indexes))));
    }
}

/// <summary>exp(x) / (sum of w exp(x)).</summary>
internal sealed class LogitShares(Tensor x, Extent extent) : Reduction("Softmax", [x], extent, keepsAxes: true)
{
    public override bool TakesWeights => true;

    public override bool IsScaleFree => false;

    private protected override Node Combine(Node[] operands, Members members)
    {
        var odds = Exponentials.Shifted.Of(operands[0] - FiniteOrZero(members.Max(operands[0])));
        return odds * (1 / members.Sum(odds));
    }
}

/// <summary>The largest or the smallest element. It is written as the mean of those that tie, which gives it a derivative.</summary>
internal sealed class Extreme(Tensor x, Extent extent, bool isLargest) : Reduction(isLargest ? "Max" : "Min", [x], extent)
{
    public override bool TakesWeights => false;

    public override bool IsScaleFree => true;

    private protected override Node Combine(Node[] operands, Members members)
    {
        var signed = isLargest ? operands[0] : -operands[0];
        var ties = signed == members.Max(signed);
        return members.Sum(Where(ties, operands[0], 0)) / members.Sum(ties);
    }
}

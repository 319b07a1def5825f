namespace Modeling;

/// <summary>An objective that remembers its last expansion, which the standard errors then need again.</summary>
internal abstract class ModelObjective : Objective
{
    private (double[] Point, Order Order, Expansion Expansion)? last;

    public sealed override Expansion Expand(double[] point, Order order)
    {
        if (last is not var (known, knownOrder, _) || knownOrder != order || !known.AsSpan().SequenceEqual(point))
            last = ([.. point], order, Compute(point, order));
        return last.Value.Expansion;
    }

    public sealed override void Carry(double[] from, double[] to)
    {
        if (last is var (known, order, expansion) && known.AsSpan().SequenceEqual(from))
            last = (to, order, expansion);
    }

    protected abstract Expansion Compute(double[] point, Order order);
}

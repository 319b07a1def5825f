namespace Modeling;

/// <summary>The sum of one free effect for each level of some factors. It is missing where a row has no level.</summary>
internal sealed class Effects : Tensor
{
    public Effects(Factor[] factors)
        : base([factors[0].Over], [], Holds.Parameter | Holds.Effects | (factors.Any(factor => factor.Index.HasGaps) ? Holds.Gaps : 0))
    {
        Factors = factors;
        Input = new(Print([]), Shape);
    }

    public Factor[] Factors { get; }

    public Axis Rows => Shape[0];

    /// <summary>What stands for it in the core: one number for each row, which an estimator keeps a sum of effects.</summary>
    public Variable Input { get; }

    public Grouping[] Groupings => Array.ConvertAll(Factors, factor => factor.Grouping);

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["fixed effects", Input, .. Factors];

    internal override bool IsInfix => false;

    /// <summary>The tensors that read any fixed effects, and those themselves, each after its operands.</summary>
    public static List<Tensor> Readers(params ReadOnlySpan<Tensor> roots) =>
        Graph.Order(roots, tensor => tensor.Holds.HasFlag(Holds.Effects));

    internal override string Print(Printed[] operands) => $"FixedEffects({string.Join<Factor>(", ", Factors)})";

    internal override Node Lower(Node[] operands, Lowering lowering) => Input;

    internal override Node? Missing(Node?[] operands, Missingness missingness) =>
        Index.GapsOf(Array.ConvertAll(Factors, factor => factor.Index));
}

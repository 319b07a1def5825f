namespace Modeling;

/// <summary>Given numbers along some axes, such as labels, draws or the nodes of a rule. A NaN among them is missing.</summary>
internal sealed class Numbers(Data data, bool mayHaveGaps) : Tensor(data.Shape, [], Holds.Values | (mayHaveGaps ? Holds.Gaps : 0))
{
    // Another part of an axis may have gaps, and all the parts must build the same expressions.
    public Numbers(Data data)
        : this(data, data.Shape.Partition() is not null || data.HasNaN)
    {
    }

    public string Name => data.Name;

    /// <summary>The rule whose points or weights these are, if any.</summary>
    public GaussRule? Rule { get; init; }

    /// <summary>The draws that these are, if any.</summary>
    public Draws? Draws { get; init; }

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["numbers", data];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => data.Print([]);

    internal override Node Lower(Node[] operands, Lowering lowering) => data;

    internal override Node? Missing(Node?[] operands, Missingness missingness) => mayHaveGaps ? Algebra.IsNaN(data) : null;
}

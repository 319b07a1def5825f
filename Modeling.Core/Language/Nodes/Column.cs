namespace Modeling;

/// <summary>A column of a dataset. One that was computed remembers how, so that a derivative can follow it.</summary>
/// <param name="cells">Its values, with NaN where one is missing.</param>
/// <param name="lineage">An object that it shares with itself under other names and in selections of the rows.</param>
/// <param name="mayHaveGaps">False when no value is missing.</param>
/// <param name="definition">How it was computed, if it was.</param>
internal sealed class Column(Data cells, object lineage, bool mayHaveGaps, ColumnDefinition? definition)
    : Tensor(cells.Shape, [], Holds.Values | (mayHaveGaps ? Holds.Gaps : 0))
{
    public string Name => cells.Name;

    public Data Cells => cells;

    public ColumnDefinition? Definition => definition;

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["column", new ColumnIdentity(lineage, cells)];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => cells.Print([]);

    internal override Node Lower(Node[] operands, Lowering lowering) =>
        definition is not null && lowering.Moves(definition.Formula) ? definition.Lower(lowering) : cells;

    internal override Node? Missing(Node?[] operands, Missingness missingness) => mayHaveGaps ? Algebra.IsNaN(cells) : null;
}

/// <summary>How a column was computed.</summary>
/// <param name="Formula">The expression.</param>
/// <param name="Scope">The rows that its sums took.</param>
/// <param name="Places">Where the column's rows lie among those of the formula, if they have been selected since.</param>
internal sealed record ColumnDefinition(Tensor Formula, Scope Scope, Index? Places = null)
{
    public Node Lower(Lowering lowering)
    {
        var values = ParameterSpace.WithFixedValues(lowering.In(Scope).Of(Formula));
        return Places is null ? values : Gather.Of(values, [Places]);
    }

    /// <summary>The definition of the same column in a selection of the rows.</summary>
    public ColumnDefinition Selected(Index places) => this with { Places = Places?.Through([places]) ?? places };
}

/// <summary>Columns of one lineage count as equal. A fingerprint reads the cells.</summary>
internal sealed record ColumnIdentity(object Lineage, Data Cells)
{
    public bool Equals(ColumnIdentity? other) => other?.Lineage == Lineage;

    public override int GetHashCode() => Lineage.GetHashCode();
}

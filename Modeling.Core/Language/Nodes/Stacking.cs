namespace Modeling;

/// <summary>One part for each label of a new axis.</summary>
internal sealed class Stacking : Tensor
{
    private readonly ColumnPlace? place;

    /// <param name="along">The new axis.</param>
    /// <param name="parts">One for each of its labels.</param>
    /// <param name="place">Where the axis stands, if these are named columns.</param>
    public Stacking(Axis along, Tensor[] parts, ColumnPlace? place = null)
        : base(ShapeOf(parts).Union([along]), parts)
    {
        (Along, this.place) = (along, place);
        if (place is not null)
            Places![Array.IndexOf(Shape, along)] = place.Order;
    }

    public Axis Along { get; }

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["Stack", Along];

    internal override bool IsInfix => false;

    internal override string Print(Printed[] operands) => Printed.Call(Along.Kind == AxisKind.Columns ? "Columns" : "Stack", operands);

    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        place?.HasBeenComputed = true;
        return new Stack(Along, operands);
    }

    internal override Node? Missing(Node?[] operands, Missingness missingness) =>
        Array.TrueForAll(operands, part => part is null) ? null : new Stack(Along, Array.ConvertAll(operands, part => part ?? 0));
}

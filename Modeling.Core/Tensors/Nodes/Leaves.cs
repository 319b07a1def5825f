using System.Numerics.Tensors;

namespace Modeling;

/// <summary>One number.</summary>
internal sealed class Constant(double value, Traits traits = Traits.None) : Tensor([], [], traits)
{
    /// <summary>A missing cell, unlike any other NaN.</summary>
    public static readonly Constant Missing = new(double.NaN, Traits.Gaps);

    public double Value => value;

    internal override bool DoesSameAs(Tensor other) => other is Constant constant && other.Traits == Traits
        && BitConverter.DoubleToInt64Bits(constant.Value) == BitConverter.DoubleToInt64Bits(value);

    internal override int OperationHash() => value.GetHashCode();
}

/// <summary>Numbers in the order of flattening. The array is never changed, and may have spare elements at its end.</summary>
internal sealed class Data(string name, Axis[] shape, double[] values, bool isComplete = false)
    : Tensor(shape, [], isComplete ? Traits.None : TraitsOf(shape, values))
{
    public string Name => name;

    public double[] Values => values;

    // Another rank's share may have gaps, and all ranks must build the same expressions.
    private static Traits TraitsOf(Axis[] shape, double[] values) =>
        RowSplit.Of(shape) is not null || TensorPrimitives.IsNaNAny<double>(values.AsSpan(0, shape.Size())) ? Traits.Gaps : Traits.None;
}

/// <summary>An input other than a parameter: a direction, a multiplier, or the placeholder of a solve.</summary>
internal sealed class Variable(Axis[] shape, Traits traits = Traits.None) : Tensor(shape, [], traits | Traits.Varies)
{
    public static Variable Placeholder(Axis[] shape) => new(shape, Traits.Placeholder);
}

using System.Runtime.CompilerServices;

namespace Modeling;

public partial class Tensor
{
    /// <summary>The sum, element by element.</summary>
    public static Tensor operator +(Tensor a, Tensor b) => (a, b) switch
    {
        (Constant { Value: 0 }, _) => b,
        (_, Constant { Value: 0 }) => a,
        (_, Elementwise { Code: OpCode.Negate }) => a - b.Operands[0],
        (Elementwise { Code: OpCode.Negate }, _) => b - a.Operands[0],
        _ => Primitives.Add.Of(a, b),
    };

    /// <summary>The difference, element by element.</summary>
    public static Tensor operator -(Tensor a, Tensor b) => (a, b) switch
    {
        (_, Constant { Value: 0 }) => a,
        (_, Elementwise { Code: OpCode.Negate }) => a + b.Operands[0],
        _ => Primitives.Subtract.Of(a, b),
    };

    /// <summary>The product, element by element.</summary>
    public static Tensor operator *(Tensor a, Tensor b) => (a, b) switch
    {
        // 0 * x stays, because x may be NaN. Signs move outward, where sums absorb them.
        (Constant { Value: 1 }, _) => b,
        (_, Constant { Value: 1 }) => a,
        (Constant { Value: -1 }, _) => -b,
        (_, Constant { Value: -1 }) => -a,
        (Elementwise { Code: OpCode.Negate }, _) when a.Shape.HasAll(b.Shape) => -(a.Operands[0] * b),
        (_, Elementwise { Code: OpCode.Negate }) when b.Shape.HasAll(a.Shape) => -(a * b.Operands[0]),
        _ => Primitives.Multiply.Of(a, b),
    };

    /// <summary>The quotient, element by element.</summary>
    public static Tensor operator /(Tensor a, Tensor b) => b is Constant { Value: 1 } ? a : Primitives.Divide.Of(a, b);

    /// <summary>The negative.</summary>
    public static Tensor operator -(Tensor a) => a is Elementwise { Code: OpCode.Negate } ? a.Operands[0] : Primitives.Negate.Of(a);

    /// <summary>1 where a &lt; b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator <(Tensor a, Tensor b) => Primitives.Less.Of(a, b);

    /// <summary>1 where a &gt; b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator >(Tensor a, Tensor b) => b < a;

    /// <summary>1 where a &lt;= b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator <=(Tensor a, Tensor b) => Primitives.LessOrEqual.Of(a, b);

    /// <summary>1 where a &gt;= b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator >=(Tensor a, Tensor b) => b <= a;

    /// <summary>1 where the values are equal and 0 elsewhere; missing where either is. Test for null with <c>is null</c>.</summary>
    public static Tensor operator ==(Tensor a, Tensor b) => Primitives.Equal.Of(a, b);

    /// <summary>1 where the values differ and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator !=(Tensor a, Tensor b) => !(a == b);

    /// <summary>1 where the value is 0, and 0 elsewhere.</summary>
    public static Tensor operator !(Tensor a) => a == 0;

    /// <summary>1 where neither is 0. It is 0 where either is 0, even if the other is missing.</summary>
    public static Tensor operator &(Tensor a, Tensor b) => Primitives.And.Of(a, b);

    /// <summary>1 where either differs from 0, even if the other is missing.</summary>
    public static Tensor operator |(Tensor a, Tensor b) => !(!a & !b);

    /// <summary>True for the same object. To compare values, use <c>==</c>.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}

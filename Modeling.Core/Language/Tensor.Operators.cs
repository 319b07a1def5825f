using System.Runtime.CompilerServices;

namespace Modeling;

public abstract partial class Tensor
{
    /// <summary>The sum, element by element.</summary>
    public static Tensor operator +(Tensor a, Tensor b) => new Call("+", x => x[0] + x[1], a, b);

    /// <summary>The difference, element by element.</summary>
    public static Tensor operator -(Tensor a, Tensor b) => new Call("-", x => x[0] - x[1], a, b);

    /// <summary>The product, element by element.</summary>
    public static Tensor operator *(Tensor a, Tensor b) => new Call("*", x => x[0] * x[1], a, b);

    /// <summary>The quotient, element by element.</summary>
    public static Tensor operator /(Tensor a, Tensor b) => new Call("/", x => x[0] / x[1], a, b);

    /// <summary>The negative.</summary>
    public static Tensor operator -(Tensor a) => new Call("-", x => -x[0], a);

    /// <summary>1 where a &lt; b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator <(Tensor a, Tensor b) => new Comparison("<", x => x[0] < x[1], a, b);

    /// <summary>1 where a &gt; b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator >(Tensor a, Tensor b) => new Comparison(">", x => x[0] > x[1], a, b);

    /// <summary>1 where a &lt;= b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator <=(Tensor a, Tensor b) => new Comparison("<=", x => x[0] <= x[1], a, b);

    /// <summary>1 where a &gt;= b and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator >=(Tensor a, Tensor b) => new Comparison(">=", x => x[0] >= x[1], a, b);

    /// <summary>1 where the values are equal and 0 elsewhere; missing where either is. Test for null with <c>is null</c>.</summary>
    public static Tensor operator ==(Tensor a, Tensor b) => new Comparison("==", x => x[0] == x[1], a, b);

    /// <summary>1 where the values differ and 0 elsewhere; missing where either is.</summary>
    public static Tensor operator !=(Tensor a, Tensor b) => new Comparison("!=", x => x[0] != x[1], a, b);

    /// <summary>1 where the value is 0, and 0 elsewhere.</summary>
    public static Tensor operator !(Tensor a) => new Comparison("!", x => !x[0], a);

    /// <summary>1 where neither is 0. It is 0 where either is 0, even if the other is missing.</summary>
    public static Tensor operator &(Tensor a, Tensor b) => new Logic(a, b, needsBoth: true);

    /// <summary>1 where either differs from 0, even if the other is missing.</summary>
    public static Tensor operator |(Tensor a, Tensor b) => new Logic(a, b, needsBoth: false);

    /// <summary>True for the same object. To compare values, use <c>==</c>.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}

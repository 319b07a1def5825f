namespace Modeling;

/// <summary>Where a node is zero, and where it is infinite, whatever the parameters. Each is a condition, and null means nowhere.</summary>
/// <param name="Zero">Where it is zero.</param>
/// <param name="Infinite">Where it is infinite, or NaN because infinities cancel.</param>
/// <param name="Pole">Where that infinity comes from a division by zero, or from a negative power of it.</param>
internal readonly record struct Still(Node? Zero, Node? Infinite, Node? Pole = null)
{
    /// <summary>True for a logarithm, or a sum that holds one. It is also infinite wherever a probability rounds to 0.</summary>
    public bool HasLogarithm { get; init; }

    /// <summary>For a node that only moves its operands' elements, as <paramref name="move"/> then does with conditions.</summary>
    public static Still Moved(Still[] x, Func<Node[], Node> move)
    {
        Node? Of(Func<Still, Node?> condition) =>
            x.All(own => condition(own) is null) ? null : move([.. x.Select(own => condition(own) ?? 0)]);
        return new(Of(own => own.Zero), Of(own => own.Infinite), Of(own => own.Pole)) { HasLogarithm = x.Any(own => own.HasLogarithm) };
    }

    /// <summary>For a sum or a product, which is infinite where either operand is.</summary>
    public static Still Joined(Node? zero, Still a, Still b) =>
        new(zero, Algebra.Either(a.Infinite, b.Infinite), Algebra.Either(a.Pole, b.Pole));
}

namespace Modeling;

/// <summary>A parameter with its logarithm.</summary>
/// <param name="Value">The parameter.</param>
/// <param name="Log">Its logarithm.</param>
/// <param name="LogLeads">True when the logarithm is better known than the value, as that of exp(index) is.</param>
internal readonly record struct Logged(Node Value, Node Log, bool LogLeads)
{
    public static Logged Of(Node parameter, Operation domain)
    {
        // The logarithm is that of the parameter as written, so that lowering can simplify it, but a fault is blamed on the domain.
        var value = domain.Of(parameter);
        var check = ReferenceEquals(value, parameter) ? 0 : Edges.Given(0, value);
        return new(value, check + Algebra.Log(parameter), IsExponential(parameter));
    }

    // exp(index), alone or times an exposure. Lowering takes its logarithm on paper.
    private static bool IsExponential(Node x) => x switch
    {
        Elementwise { Operation: Multiplication, Operands: [{ IsDataOnly: true }, var factor] } => IsExponential(factor),
        Elementwise { Operation: Multiplication or Division, Operands: [var factor, { IsDataOnly: true }] } => IsExponential(factor),
        _ => x is Elementwise { Operation: NaturalExponential },
    };
}

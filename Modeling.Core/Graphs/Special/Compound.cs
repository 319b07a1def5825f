namespace Modeling;

/// <summary>A function of several arguments, from its formula and from a rule for its slope in each.</summary>
/// <param name="name">What messages and printouts call it.</param>
/// <param name="formula">Gives the value. It is never differentiated.</param>
/// <param name="slope">Gives the derivative from the arguments, the result and an argument's number; null for zero.</param>
internal sealed class Compound(string name, Func<Node[], Node> formula, Func<Node[], Node, int, Node?> slope) : FormulaOperation(name)
{
    /// <summary>A function of two arguments, with its derivative in each.</summary>
    public Compound(string name, Func<Node, Node, Node> formula, Func<Node, Node, Node> inFirst, Func<Node, Node, Node> inSecond)
        : this(name, x => formula(x[0], x[1]), (x, _, i) => (i == 0 ? inFirst : inSecond)(x[0], x[1]))
    {
    }

    public override Node Expand(Node[] x) => formula(x);

    public override Node? Slope(Node[] x, Node result, int i) => slope(x, result, i);
}

namespace Modeling;

/// <summary>Ways to give a value other slopes than those of its formula.</summary>
internal static class Slopes
{
    private static readonly Compound Borrowing = new("Refined", x => x[0], (_, _, i) => i == 0 ? null : (Node)1);

    /// <summary>Two spellings of one function: the first gives the value, and the second the derivatives.</summary>
    public static Node Refined(Node value, Node derivatives) => Borrowing.Of(value, derivatives);

    /// <summary>A function that counts as a constant in derivatives.</summary>
    public static Compound None(string name, Func<Node[], Node> formula) => new(name, formula, (_, _, _) => null);
}

namespace Modeling;

/// <summary>Finds an operation that changes its branch between two nearby points, so that the objective is not smooth there.</summary>
internal static class KinkFinder
{
    /// <summary>The first such operation; null if there is none.</summary>
    public static Culprit? Between(Workspace workspace, Node[] roots, double[][] inputs, double[][] otherInputs)
    {
        foreach (var node in Graph.Order(roots, node => !node.IsDataOnly))
        {
            if (SwitchOf(node) is not var (gap, cause))
                continue;
            var compiled = workspace.Compile([gap]);
            var (here, there) = (compiled.Run(inputs).Nodes[0], compiled.Run(otherInputs).Nodes[0]);
            for (var offset = 0; offset < gap.Shape.Size(); offset++)
            {
                if (here[offset] != there[offset] && here[offset] * there[offset] <= 0)
                {
                    var element = Element.At(gap.Shape, offset);
                    return Culprit.At(cause, element, element);
                }
            }
        }
        return null;
    }

    /// <summary>What changes sign where a node changes its branch, and words for that.</summary>
    private static (Node Gap, string Cause)? SwitchOf(Node node) => node switch
    {
        Elementwise { Operation: AbsoluteValue, Operands: [var x] } => (x, "the argument of Abs is 0"),
        Elementwise { Operation: LessThan or AtMost, Operands: [var a, var b] } =>
            (a - b, "the two sides of a Max, a Min or a comparison are equal"),
        _ => null,
    };
}

namespace Modeling;

/// <summary>
/// Finds parameters in which residuals are jointly affine once the others are held, so that the optimiser can solve them out.
/// </summary>
internal static class LinearParameters
{
    /// <summary>Their places among the free parameters. Larger parameters are tried first.</summary>
    public static int[] Of(Node[] residuals, ParameterSpace space)
    {
        var nodes = Graph.Order(residuals, node => !node.IsDataOnly);
        var (linear, places) = (new HashSet<Node>(), new SortedSet<int>());
        foreach (var (parameter, positions) in space.Coordinates.Parts.OrderByDescending(part => part.Positions.Values.Length))
        {
            int[] own = [.. positions.Values.Where(at => at >= 0)];
            if (Array.Exists(own, at => space.Free[at].Constraint != Constraint.None))
                continue;
            linear.Add(parameter);
            if (IsAffine(nodes, linear))
                places.UnionWith(own);
            else
                linear.Remove(parameter);
        }
        return [.. places];
    }

    /// <summary>True when a node is jointly affine in some variables, once all others are held.</summary>
    public static bool IsAffine(Node x, Node[] variables) => IsAffine(Graph.Order([x], node => !node.IsDataOnly), [.. variables]);

    private static bool IsAffine(List<Node> nodes, HashSet<Node> variables)
    {
        var degrees = variables.ToDictionary(variable => variable, _ => Degree.Linear);
        foreach (var node in nodes)
        {
            var operands = Array.ConvertAll(node.Operands, degrees.GetValueOrDefault);
            if (Array.TrueForAll(operands, degree => degree == Degree.Constant))
                continue;
            degrees[node] = node.DegreeOf(operands);
            if (degrees[node] == Degree.Nonlinear)
                return false;
        }
        return true;
    }
}

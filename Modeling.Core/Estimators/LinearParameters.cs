namespace Modeling;

/// <summary>
/// Finds parameters in which residuals are jointly affine once the others are held, so that the optimiser can solve them out.
/// </summary>
internal static class LinearParameters
{
    private const int Nonlinear = 2;

    /// <summary>Their places among the free parameters. Larger parameters are tried first.</summary>
    public static int[] Of(Tensor[] residuals, ParameterSpace space)
    {
        var (nodes, linear) = (Graph.Order(residuals, node => !node.IsDataOnly), new HashSet<Tensor>());
        var places = new SortedSet<int>();
        foreach (var (parameter, positions) in space.Coordinates.OrderByDescending(part => part.Positions.Values.Length))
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

    private static bool IsAffine(List<Tensor> nodes, HashSet<Tensor> variables)
    {
        var degrees = new Dictionary<Tensor, int>();
        foreach (var node in nodes)
        {
            var d = Array.ConvertAll(node.Operands, degrees.GetValueOrDefault);
            var degree = d.Sum() == 0 ? (variables.Contains(node) ? 1 : 0) : node switch
            {
                Gather or Stack or Reduce { IsMax: false } => d.Max(),
                Elementwise { Code: OpCode.Add or OpCode.Subtract or OpCode.Negate or OpCode.Copy } => d.Max(),
                Elementwise { Code: OpCode.Multiply } => d.Sum(),
                Elementwise { Code: OpCode.Divide } when d[1] == 0 => d[0],
                Elementwise { Code: OpCode.Select } or LinearSolve when d[0] == 0 => d.Max(),
                _ => Nonlinear,
            };
            if (degree >= Nonlinear)
                return false;
            degrees[node] = degree;
        }
        return true;
    }
}

namespace Modeling;

/// <summary>
/// Expressions cut loose from the graph around them: each part that does not depend on their own variables is now a placeholder.
/// </summary>
/// <param name="Outputs">The expressions, in their own variables and <paramref name="Inputs"/>.</param>
/// <param name="Inputs">The new placeholders.</param>
/// <param name="Captured">What each placeholder stands for.</param>
internal sealed record Closure(Tensor[] Outputs, Tensor[] Inputs, Tensor[] Captured)
{
    public static Closure Of(Tensor[] outputs, Tensor[] variables)
    {
        var inside = Graph.Dependents(outputs, variables);
        Tensor[] captured =
        [
            .. Graph.Order(outputs, inside.Contains).SelectMany(node => node.Operands).Concat(outputs)
                .Where(node => !inside.Contains(node) && node is not Constant).Distinct(),
        ];
        Tensor[] inputs = [.. captured.Select(node => Variable.Placeholder(node.Shape))];
        var replaced = captured.Zip(inputs).ToDictionary();
        return new(Graph.Rewrite(outputs, inside.Contains, node => node, replaced), inputs, captured);
    }
}

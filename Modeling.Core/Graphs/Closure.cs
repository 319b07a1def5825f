namespace Modeling;

/// <summary>
/// Expressions cut loose from the graph around them: each part that does not depend on their own variables is now a placeholder.
/// </summary>
/// <param name="Outputs">The expressions, in their own variables and <paramref name="Inputs"/>.</param>
/// <param name="Inputs">The new placeholders.</param>
/// <param name="Captured">What each placeholder stands for.</param>
internal sealed record Closure(Node[] Outputs, Node[] Inputs, Node[] Captured)
{
    public static Closure Of(Node[] outputs, Node[] variables)
    {
        var inside = Graph.Dependents(outputs, variables);
        Node[] captured =
        [
            .. Graph.Order(outputs, inside.Contains).SelectMany(node => node.Operands).Concat(outputs)
                .Where(node => !inside.Contains(node) && node is not Constant).Distinct(),
        ];
        Node[] inputs = [.. captured.Select(node => Variable.Placeholder(node.Shape))];
        var replaced = captured.Zip(inputs).ToDictionary();
        return new(Graph.Rewrite(outputs, inside.Contains, node => node, replaced), inputs, captured);
    }
}

namespace Modeling;

/// <summary>Prints an expression as a list of assignments. A part gets a line of its own if it is used twice, or is long.</summary>
internal static class ExpressionText
{
    /// <summary>With two operands of this length, a line still fits a terminal.</summary>
    private const int LongestInline = 44;

    public static string Of<T>(T root, string prefix = "t", string result = "result")
        where T : class, IExpression<T>
    {
        var order = Graph.Order([root]);
        var uses = order.SelectMany(node => node.Operands).CountBy(operand => operand).ToDictionary();
        var printed = new Dictionary<T, Printed>();
        var lines = new List<string>();
        foreach (var node in order)
        {
            var text = node.Print(Array.ConvertAll(node.Operands, operand => printed[operand]));
            var isRoot = ReferenceEquals(node, root);
            if (!isRoot && (node.Operands.Length == 0 || (uses[node] == 1 && text.Length <= LongestInline)))
            {
                printed[node] = new(text, node.IsInfix);
                continue;
            }
            var name = isRoot ? result : $"{prefix}{lines.Count + 1}";
            var axes = node.Shape.Length == 0 ? "" : $"[{string.Join(", ", node.Shape.Select(axis => axis.Name))}]";
            lines.Add($"{name}{axes} = {text}");
            printed[node] = new(name, IsInfix: false);
        }
        return string.Join('\n', lines);
    }
}

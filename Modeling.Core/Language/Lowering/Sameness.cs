namespace Modeling;

/// <summary>Tells which parts of models were written alike: the same kinds and constants, on operands that were written alike.</summary>
internal sealed class Sameness
{
    private static readonly IEqualityComparer<object[]> ByElements = EqualityComparer<object[]>.Create(
        (a, b) => a!.SequenceEqual(b!), parts => parts.Aggregate(0, HashCode.Combine));

    private readonly Dictionary<Tensor, int> classes = [];
    private readonly Dictionary<object[], int> numbers = new(ByElements);

    /// <summary>A number that tensors share if they were written alike. A column is like itself in any selection of the rows.</summary>
    public int ClassOf(Tensor root)
    {
        if (classes.TryGetValue(root, out var known))
            return known;
        foreach (var tensor in Graph.Order([root], tensor => !classes.ContainsKey(tensor)))
        {
            var operands = Array.ConvertAll(tensor.Operands, operand => classes[operand]);
            if (tensor is Call { IsSymmetric: true })
                Array.Sort(operands);
            object[] key = [.. tensor.Identity, .. operands.Cast<object>()];
            numbers.TryAdd(key, numbers.Count);
            classes[tensor] = numbers[key];
        }
        return classes[root];
    }
}

namespace Modeling;

/// <summary>Finds when each stored tensor is needed, and gives those that are never needed together the same memory.</summary>
internal static class Lifetimes
{
    public static Dictionary<Node, StoredTensor> Of(PlannedPass[] passes, Node[] outputs)
    {
        var stored = new Dictionary<Node, StoredTensor>();
        for (var number = 0; number < passes.Length; number++)
        {
            var pass = passes[number];
            foreach (var result in pass.Results)
                stored[result] = new(result.Shape.Size(), number) { Last = number };
            foreach (var node in pass.Homes.Keys)
            {
                foreach (var operand in node.Operands)
                {
                    if (!pass.Homes.ContainsKey(operand))
                        Read(operand, number);
                }
            }
        }
        foreach (var output in outputs)
            Read(output, passes.Length);
        return stored;

        // A loop runs its passes again on the same leaves, so those outlast them.
        void Read(Node node, int number)
        {
            if (node.Operands.Length > 0)
                stored[node].Last = number;
            else if (!stored.ContainsKey(node))
                stored[node] = new(node.Shape.Size(), -1) { Last = passes.Length };
        }
    }

    /// <summary>Gives each tensor but the data its offset, and gives the size of the whole.</summary>
    public static long Pack(Dictionary<Node, StoredTensor> stored)
    {
        var packing = new Packing();
        foreach (var (node, tensor) in stored)
        {
            if (node.Operands.Length > 0)
                tensor.Offset = packing.Place(tensor.Size, tensor.First, tensor.Last);
            else if (!StoredTensor.IsResident(node))
                tensor.Offset = packing.PlaceForGood(tensor.Size);
        }
        return packing.Size;
    }
}

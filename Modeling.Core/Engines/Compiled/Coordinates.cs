namespace Modeling;

/// <summary>Tensors laid out in one vector: each element has a position in it, or none at -1. Elements with one position add up.</summary>
internal sealed record Coordinates((Node Node, Index Positions)[] Parts, int Count)
{
    public Node[] Nodes => Array.ConvertAll(Parts, part => part.Node);

    /// <summary>Every element of a tensor, in the order of flattening.</summary>
    public static Coordinates Of(Node node) => Of(node, node.Shape);

    /// <summary>Every element of a tensor, in the order of a layout of its axes.</summary>
    public static Coordinates Of(Node node, Axis[] layout) => new([(node, Index.Flat(node.Shape, layout))], node.Shape.Size());

    /// <summary>The vector, from the values of tensors that have the shapes of the parts.</summary>
    public double[] Collect(ReadOnlySpan<double[]> values)
    {
        var vector = new double[Count];
        for (var part = 0; part < Parts.Length; part++)
        {
            var positions = Parts[part].Positions.Values;
            for (var i = 0; i < positions.Length; i++)
            {
                if (positions[i] >= 0)
                    vector[positions[i]] += values[part][i];
            }
        }
        return vector;
    }

    /// <summary>The inner product with a vector that is given as a tensor along one axis.</summary>
    public Node Dot(Node vector) => Parts.Aggregate(
        (Node)0, (sum, part) => sum + Reduce.Sum(Read(vector, part.Positions, part.Node), part.Node.Shape));

    /// <summary>factor * vector[positions], and exactly 0 at the gaps.</summary>
    public static Node Read(Node vector, Index positions, Node factor)
    {
        var product = factor * Gather.Of(vector, [positions.Onto(vector.Shape[0])]);
        return positions.HasGaps ? Algebra.Where(positions.AsNode < 0, 0, product) : product;
    }

    /// <summary>The Jacobian of this vector in another.</summary>
    public SparseAssembly Jacobian(Coordinates variables, bool symmetric = false)
    {
        var forward = Forward.In(variables.Parts);
        var entries = Parts.SelectMany(part => Entries.Of(forward.Of(part.Node).Terms, part.Node.Shape, part.Positions));
        return new(Count, variables.Count, entries, symmetric);
    }

    /// <summary>The gradient of a scalar in these variables.</summary>
    public Coordinates GradientOf(Node scalar) =>
        this with { Parts = [.. Reverse.Gradient(scalar, Nodes).Zip(Parts, (slope, part) => (slope, part.Positions))] };
}

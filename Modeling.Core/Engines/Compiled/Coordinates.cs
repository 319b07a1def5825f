namespace Modeling;

/// <summary>Tensors laid out in one vector: each element has a position in it, or none at -1. Elements with one position add up.</summary>
internal sealed record Coordinates((Tensor Tensor, Index Positions)[] Parts, int Count)
{
    public Tensor[] Tensors => Array.ConvertAll(Parts, part => part.Tensor);

    public static Coordinates Of(ParameterSpace space) => new([.. space.Coordinates], space.Count);

    /// <summary>Every element of a tensor, in the order of flattening.</summary>
    public static Coordinates Of(Tensor tensor) => new([(tensor, Index.Flat(tensor.Shape))], tensor.Shape.Size());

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
    public Tensor Dot(Tensor vector) => Parts.Aggregate(
        (Tensor)0, (sum, part) => sum + Reduce.Sum(Read(vector, part.Positions, part.Tensor), part.Tensor.Shape));

    /// <summary>factor * vector[positions], and exactly 0 at the gaps.</summary>
    public static Tensor Read(Tensor vector, Index positions, Tensor factor)
    {
        var product = factor * Gather.Of(vector, [positions.Onto(vector.Shape[0])]);
        return positions.HasGaps ? Functions.Where(positions.AsTensor < 0, 0, product) : product;
    }

    /// <summary>The Jacobian of this vector in another.</summary>
    public SparseAssembly Jacobian(Coordinates variables, bool symmetric = false)
    {
        var forward = Forward.In(variables.Parts);
        var entries = Parts.SelectMany(part => Entries.Of(forward.Of(part.Tensor).Terms, part.Tensor.Shape, part.Positions));
        return new(Count, variables.Count, entries, symmetric);
    }

    /// <summary>The gradient of a scalar in these variables.</summary>
    public Coordinates GradientOf(Tensor scalar) =>
        this with { Parts = [.. Reverse.Gradient(scalar, Tensors).Zip(Parts, (slope, part) => (slope, part.Positions))] };
}

namespace Modeling;

internal sealed class CpuSession(CpuEngine engine) : Session
{
    private readonly Interner adapted = new(Adapt);
    private readonly Dictionary<Data, double[]> arrays = [];

    public CpuEngine Engine => engine;

    /// <summary>
    /// The data in the engine's layout, with room for a vector load past the end. A dataset's column is used where it lies.
    /// </summary>
    public double[] ArrayOf(Data data)
    {
        if (arrays.TryGetValue(data, out var known))
            return known;
        return arrays[data] = Shapes.Rearrange(data.Values, data.Shape, Layouts.Of(data.Shape), spare: Layouts.Lanes);
    }

    protected override Executable Build(Tensor[] inputs, Tensor[] outputs)
    {
        foreach (var leaf in Graph.Order(outputs, node => !node.IsDataOnly)
            .Where(node => node is Parameter or Variable && !inputs.Contains(node)))
            throw Unbound(leaf);
        outputs = adapted.Intern(Unrolling.Of(outputs, engine.UnrollsFrom));
        return new CpuExecutable(this, inputs, outputs, new Schedule(Graph.Order(outputs), outputs));
    }

    /// <summary>Rewrites the few arrangements that blocks cannot hold directly.</summary>
    private static Tensor? Adapt(Tensor node)
    {
        var x = node.Operands;
        switch (node)
        {
            case Stack stack when stack.Along == Layouts.VectorAxis(node.Shape):
                var chosen = x.Index().Skip(1)
                    .Aggregate(x[0], (rest, part) => Functions.Where(stack.Along.Ordinals == part.Index, part.Item, rest));
                return Elementwise.Broadcast(chosen, node.Shape);
            case Stack or Reduce { By: not [] } or Elementwise { Code: OpCode.Pow }
                when Layouts.VectorAxis(Layouts.Space(node)) is { } axis && !Array.TrueForAll(x, operand => operand.Shape.Has(axis)):
                var widened = Array.ConvertAll(x, operand => Elementwise.Broadcast(operand, [axis]));
                return node.With(widened);
            case Gather when !Layouts.IsView(node) && Layouts.IsView(x[0]):
                return node.With([new Elementwise(Primitives.Copy, x, x[0].Shape)]);
            default:
                return null;
        }
    }
}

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

    protected override Executable Build(Node[] inputs, Node[] outputs)
    {
        outputs = Checker.Checked(adapted.Intern(Unrolling.Of(RowProducts.In(outputs), engine.UnrollsFrom)), GraphStages.Adapted);
        return new CpuExecutable(this, inputs, outputs, new Schedule(Graph.Order(outputs), outputs));
    }

    /// <summary>Rewrites the few arrangements that blocks cannot hold directly.</summary>
    private static Node? Adapt(Node node)
    {
        var x = node.Operands;
        switch (node)
        {
            case Stack stack when stack.Along == Layouts.VectorAxis(node.Shape):
                var chosen = x.Index().Skip(1)
                    .Aggregate(x[0], (rest, part) => Algebra.Where(stack.Along.Ordinals == part.Index, part.Item, rest));
                return Elementwise.Broadcast(chosen, node.Shape);
            case Stack or Reduce { By: not [] } or Elementwise { Operands.Length: > 1 }
                when !Stages.Fuses(node) && Layouts.VectorAxis(Layouts.Space(node)) is { } axis
                    && !Array.TrueForAll(x, operand => operand.Shape.Has(axis)):
                var widened = Array.ConvertAll(x, operand => Elementwise.Broadcast(operand, [axis]));
                return node.With(widened);
            case Gather when !Layouts.IsView(node) && Layouts.IsView(x[0]):
                return node.With([new Elementwise(Repetition.Instance, x, x[0].Shape)]);
            default:
                return null;
        }
    }
}

namespace Modeling;

internal sealed class CpuSession(CpuEngine engine) : PlanningSession(MachineOf(engine))
{
    /// <summary>Doubles in all the tiles of a block. As tiles are reused, those live at once fit a second-level cache.</summary>
    private const int TileBudget = 1 << 18;

    /// <summary>A shorter block spends more on starting each loop than in it, and a longer one leaves the first-level cache.</summary>
    private const int ShortestBlock = 64, LongestBlock = 512;

    /// <summary>Each tile of a product ends with twelve additions to the totals, which must be few beside its loop.</summary>
    private const int ShortestProduct = 256;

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

    protected override Executable Load(Plan plan) => new CpuExecutable(plan, this);

    private static Machine MachineOf(CpuEngine engine) => new(new Interner(Adapt).Intern, TileBudget)
    {
        Fuses = Vectorised.Fuses,
        ShortestBlock = ShortestBlock,
        ShortestProduct = ShortestProduct,
        LongestBlock = LongestBlock,
        Lanes = Layouts.Lanes,
        UnrollsFrom = engine.UnrollsFrom,
    };

    /// <summary>Rewrites the few arrangements that blocks cannot hold directly.</summary>
    private static Node? Adapt(Node node)
    {
        var x = node.Operands;
        switch (node)
        {
            case Stack or Reduce { By: not [] } or Elementwise { Operands.Length: > 1 }
                when !Stages.Fuses(node, Vectorised.Fuses) && !Layouts.IsWhole(node) && Layouts.VectorAxis(Layouts.Space(node)) is { } axis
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

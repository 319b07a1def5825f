using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>A hash of models and their data that is the same in every process.</summary>
internal sealed class Fingerprint
{
    private readonly XxHash128 hash = new();

    public Fingerprint Add(string text) => Add(text.AsSpan());

    public Fingerprint Add<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        const int MostAtOnce = 1 << 20;
        hash.Append(BitConverter.GetBytes(values.Length));
        for (var at = 0L; at < values.Length; at += MostAtOnce)
            hash.Append(MemoryMarshal.AsBytes(values.Slice((int)at, (int)Math.Min(MostAtOnce, values.Length - at))));
        return this;
    }

    /// <summary>Adds computed numbers without their last digits, in which two machines may differ.</summary>
    public Fingerprint AddRounded(IEnumerable<double> values) => Add(string.Join(' ', values.Select(value => Wording.Number(value))));

    /// <summary>Adds the operations of some expressions, and the numbers that they read.</summary>
    public Fingerprint Add(Tensor[] roots)
    {
        var places = new Dictionary<Tensor, int>();
        foreach (var node in Graph.Order(roots))
        {
            places[node] = places.Count;
            Add<int>([.. node.Operands.Select(operand => places[operand]), .. node.Shape.Select(axis => axis.Length)]);
            _ = node switch
            {
                Constant constant => AddRounded([constant.Value]),
                Data data => Add<double>(data.Values.AsSpan(0, data.Shape.Size())),
                Parameter parameter => Add(parameter.Name),
                Elementwise call => Add(call.Operation.Name),
                Gather gather => Add(gather.Indexes),
                Reduce reduce => Add(reduce.IsMax ? "max" : "sum").Add(reduce.By),
                Solution solution => Add([solution.Equation.Residual]),
                _ => this,
            };
        }
        return this;
    }

    /// <summary>Adds the numbers that ranks with different rows must have in common. Gaps in the rows may bring in a 0 or a 1.</summary>
    public Fingerprint AddSharedNumbers(Tensor[] roots)
    {
        var numbers = Graph.Order(roots).Where(node => RowSplit.Of(node.Shape) is null).Select(node => node switch
        {
            Constant { Value: not (0 or 1) } constant => Wording.Number(constant.Value, 12),
            Data data => new Fingerprint().Add([data]).ToString(),
            Gather gather => new Fingerprint().Add(gather.Indexes).ToString(),
            _ => "",
        });
        return Add(string.Join(' ', numbers.Append("").Distinct().Order(StringComparer.Ordinal)));
    }

    /// <summary>Adds the free parameters with their constraints, and the fixed values.</summary>
    public Fingerprint Add(ParameterSpace space) =>
        Add(string.Join(' ', space.All.Select(element => element.IsFixed ? Wording.Number(element.Value) : element.Name + element.Constraint)));

    public Fingerprint Add(Estimation estimation) => Add(estimation.Definition).Add(estimation.Space);

    public override string ToString() => Convert.ToHexStringLower(hash.GetCurrentHash());

    private Fingerprint Add(Index[] indexes) => indexes.Aggregate(this, (self, index) => self.Add<int>(index.Values));
}

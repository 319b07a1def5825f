namespace Modeling;

/// <summary>Makes overidentified moments hold in the population that a bootstrap draws from, as in Hall and Horowitz (1996).</summary>
internal static class Recentring
{
    /// <summary>Each observation's moments lose their mean at the inputs given. So do those in S, unless it is centred anyway.</summary>
    public static MomentSystem Of(MomentSystem system, Workspace workspace, double[][] inputs, bool isCentred)
    {
        var (influence, axis) = (system.Influence!, system.Influence!.Multipliers.Shape[0]);
        Node Size(Contribution part) => Algebra.Where(part.Present, part.Weight, 0);
        var size = system.Shares.Aggregate((Node)0, (sum, part) => sum + Reduce.Sum(Size(part), part.Shape));
        var values = workspace.Evaluate(inputs, [size, .. system.Vector.Nodes]);
        var (total, moments) = (values[0][0], new Data("the moments at the estimates", [axis], system.Vector.Collect(values.AsSpan(1))));

        // Targets are means in the resample, while GMM's moments are sums over the original n.
        var offset = system.InstrumentProducts.Length == 0 ? moments : moments * (size / total);
        var each = Reduce.Sum(moments * influence.Multipliers, [axis]) / total;
        return system with
        {
            Parts = [.. system.Parts, (-offset, Index.Identity(axis, axis))],
            Influence = isCentred ? influence : influence with
            {
                Contributions = [.. influence.Contributions.Select(part => part with { Value = part.Value - Size(part) * each })],
            },
        };
    }
}

namespace Modeling;

/// <summary>Brings equations or steps that share rows onto the same units, so that their covariance is not lost.</summary>
internal static class IndependentUnits
{
    /// <summary>One value for each independent unit, with the number of observations that it stands for.</summary>
    public static (Node Value, Axis[] Shape, Node Copies)[] Of(Contribution[] contributions)
    {
        var families = Contribution.Aligned(contributions).GroupBy(part => part.IsStacked ? part : (object?)part.Dataset ?? part);
        return [.. families.Select(family => Merge([.. family]))];
    }

    private static (Node, Axis[], Node) Merge(Contribution[] family)
    {
        if (family is [var only])
            return (only.Value, only.Shape, only.Copies);

        var whole = family[0].Dataset!;
        Index[] groups = [.. family.SelectMany(part => part.Samples[0].Links.Groups).Distinct()];
        if (groups.Length > 1 || Array.Exists(groups, group => group.Shape[0] != whole))
        {
            throw new ModelingException(
                $"The equations or steps share rows of {whole.Source?.Name}, but have different observations: " +
                $"{Wording.List(family.Select(part => part.Shape.Describe()))}. Say which are independent, with Covariance.Cluster.");
        }
        var unit = groups is [var group] ? group.Target : whole;
        Node Raise(Node value, Axis axis, Func<Node, Axis[], Index[], Node> combine)
        {
            if (axis == unit)
                return value;
            var link = UnitLinks.InWhole(axis) ?? groups[0];
            return Raise(combine(value, [axis], [link]), link.Target, combine);
        }

        var sum = family.Select(part => Raise(part.Value, part.Shape[0], Reduce.Sum)).Aggregate((a, b) => a + b);
        var copies = family.Where(part => part.Copies is not Constant).Select(part => Raise(part.Copies, part.Shape[0], Reduce.Max));
        return (sum, [unit], copies.Aggregate((Node)1, Algebra.Max));
    }
}

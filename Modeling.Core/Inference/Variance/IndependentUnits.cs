namespace Modeling;

/// <summary>Brings equations or steps that share rows onto the same units, so that their covariance is not lost.</summary>
internal static class IndependentUnits
{
    /// <summary>One value for each independent unit, with the number of observations that it stands for.</summary>
    public static (Tensor Value, Axis[] Shape, Tensor Copies)[] Of(Contribution[] contributions)
    {
        var aligned = Contribution.Aligned(contributions);
        return [.. aligned.GroupBy(part => part.IsStacked ? part : (object?)DatasetOf(part) ?? part).Select(family => Merge([.. family]))];
    }

    /// <summary>The rows that a contribution's observations were selected or grouped from.</summary>
    public static Axis? DatasetOf(Contribution part) => part.Shape is [{ Kind: AxisKind.Rows } rows] ? UnitLinks.Origin(rows)
        : part.Samples[0].Links.Groups is [var group, ..] ? UnitLinks.Origin(group.Shape[0])
        : null;

    private static (Tensor, Axis[], Tensor) Merge(Contribution[] family)
    {
        if (family.SelectMany(part => part.Samples).DistinctBy(sample => sample.AreFrequencies).Count() > 1)
            throw new ModelingException("Steps on the same rows need the same frequency weights, but only some of these have them.");
        if (family is [var only])
            return (only.Value, only.Shape, only.Samples[0].Copies);

        var groups = family.SelectMany(part => part.Samples[0].Links.Groups).ToArray();
        var whole = DatasetOf(family[0])!;
        if (family[0].Samples[0].AreFrequencies || groups.Distinct().Count() > 1 || Array.Exists(groups, group => group.Shape[0] != whole))
        {
            throw new ModelingException(
                $"The equations or steps share rows of {whole.Source?.Name}, but have different observations: " +
                $"{Wording.List(family.Select(part => part.Shape.Describe()))}. Say which are independent, with Covariance.Cluster.");
        }
        var unit = groups is [var group, ..] ? group.Target : whole;
        return (family.Select(part => Raise(part.Value, part.Shape[0])).Aggregate((a, b) => a + b), [unit], 1);

        Tensor Raise(Tensor value, Axis axis)
        {
            if (axis == unit)
                return value;
            var link = UnitLinks.InWhole(axis) ?? groups[0];
            return Raise(Reduce.Sum(value, [axis], link), link.Target);
        }
    }
}

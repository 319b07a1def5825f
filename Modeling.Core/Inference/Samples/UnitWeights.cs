namespace Modeling;

/// <summary>Checks weights, and carries weights of rows over to the groups that are a model's observations.</summary>
internal static class UnitWeights
{
    public static Tensor Of(Tensor weights, Sample sample)
    {
        var values = weights.ToArray()[..weights.Shape.Size()];
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] < 0 || double.IsInfinity(values[i]))
                throw Refusal(i, "Weights must be finite and not negative");
            if (sample.AreFrequencies && values[i] % 1 > 0)
                throw Refusal(i, "Frequency weights count observations, so they must be whole numbers (others are SamplingWeights)");
        }

        var shape = weights.Shape;
        if (!sample.Units.HasAll(shape))
        {
            var group = Array.Find(sample.Links.Groups, group => group.Shape.SameAs(weights.Shape))
                ?? throw new ModelingException(
                    $"The weights need one value for each observation, and those run over {sample.Units.Describe()}.");
            var common = new double[group.Target.Length];
            foreach (var (row, at) in group.Values.Index().Where(pair => pair.Item >= 0 && values[pair.Index] > 0))
            {
                if (common[at] > 0 && common[at] != values[row])
                    throw Refusal(row, $"The observations are the levels of '{group.Target}', so the weights must be constant within each");
                common[at] = values[row];
            }
            (shape, values) = ([group.Target], common);
        }
        return new Data("the weights", shape, Array.ConvertAll(values, weight => weight > 0 ? weight : 1));

        ModelingException Refusal(int at, string rule) =>
            new($"{rule}, but {weights.Shape.NameAt("weight", at)} is {Wording.Number(values[at])}.");
    }
}

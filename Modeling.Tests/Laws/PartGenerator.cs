namespace Modeling.Tests.Laws;

/// <summary>Draws parts that put the forms inside one another. Each part has a value for each row.</summary>
internal sealed class PartGenerator(Random random, Grammar grammar)
{
    private static readonly Part[] Columns = [Part.Column("x"), Part.Column("z"), Part.Column("m")];

    public Part Draw(int depth)
    {
        if (depth == 0)
            return Leaf();
        var makers = grammar.Reductions && random.Chance(0.7) ? Reductions(depth - 1) : WithinRows(depth - 1);
        return random.Pick(makers)();
    }

    /// <summary>A part that is linear in its parameters: one of them times data, perhaps reduced by a mean or a sum.</summary>
    public Part DrawLinear(int depth)
    {
        var product = random.Pick(grammar.Parameters) * Forms.Bounded(OfDataAlone().Draw(depth - 1));
        if (!grammar.Reductions)
            return product;
        var groupMean = Forms.GroupMean(product, random.Pick(grammar.MeansBy));
        var overallMean = Forms.Means(product)[0] * random.Pick(Columns);
        return random.Pick([product, groupMean, overallMean]);
    }

    private Part Leaf()
    {
        var column = random.Pick(Columns);
        return grammar.Parameters.Count > 0 && random.Chance(0.65) ? random.Pick(grammar.Parameters) * column : column;
    }

    private List<Func<Part>> WithinRows(int depth)
    {
        List<Func<Part>> makers =
        [
            () => random.Pick(Forms.Elementwise(Draw(depth))),
            () => random.Pick(Forms.Pairs(Draw(depth), Draw(random.Next(depth + 1)))),
            () => random.Pick(Forms.Pairs(Draw(random.Next(depth + 1)), Draw(depth))),
            () => SlopeOf(Draw(depth)),
        ];
        if (grammar.Lags)
            makers.Add(() => random.Pick(Forms.Lags(new PartGenerator(random, grammar.WithinLag()).Draw(depth))));
        return makers;
    }

    private List<Func<Part>> Reductions(int depth)
    {
        var makers = new List<Func<Part>>();
        void Add(bool allowed, Func<Part> make, int odds = 2) => makers.AddRange(Enumerable.Repeat(make, allowed ? odds : 0));

        Add(true, () => OnRows(random.Pick(Forms.Means(Draw(depth)))));
        Add(true, () => Forms.AliasMean(Draw(depth)), odds: 1);

        // With a parameter inside, a maximum would put kinks in the objective.
        Add(true, () => OnRows(Forms.Largest(OfDataAlone().Draw(depth))), odds: 1);

        Add(grammar.Totals, () => OnRows(random.Pick(Forms.Totals(Draw(depth)))));
        Add(grammar.Totals, () => random.Pick(Forms.AliasTotals(Draw(depth))));
        Add(grammar.Totals && grammar.OnlyInSample, () => Forms.Share(Draw(depth)), odds: 1);

        var means = grammar.Regressors || grammar.Parameters.Count > 0;
        Add(means, () => Forms.GroupMean(ToAverage(depth), random.Pick(grammar.MeansBy)), odds: 3);
        Add(means, () => random.Pick(Forms.GroupSolvers(ToAverage(depth), random.Pick(grammar.MeansBy))));
        Add(means && grammar.OnlyInSample, () => Forms.CoupledRows(ToAverage(depth), random.Pick(grammar.MeansBy)), odds: 1);
        Add(grammar.Regressors, () => Forms.GroupMean(OfDataAlone().Draw(depth), random.Pick(grammar.MeansBy)), odds: 1);

        var weightedSums = grammar.Totals && grammar.WeightedSumsBy.Count > 0;
        Add(weightedSums, () => random.Pick(Forms.WeightedSums(Draw(depth), random.Pick(grammar.WeightedSumsBy))));
        Add(grammar.PlainSumsBy.Count > 0, () => random.Pick(Forms.PlainSums(Draw(depth), random.Pick(grammar.PlainSumsBy))), odds: 3);
        Add(grammar.PlainSumsBy.Contains(Units.Town), () => random.Pick(Forms.TwoLevelSums(Draw(depth))));
        return makers;
    }

    /// <summary>The derivative in one of the operand's coefficients, if it has any. The leaf keeps the result on the rows.</summary>
    private Part SlopeOf(Part operand)
    {
        Part[] coefficients = [.. operand.All.Where(part => part.IsCoefficient)];
        return coefficients.Length == 0 ? operand : Forms.Bounded(Forms.Slope(operand, random.Pick(coefficients))) * Leaf();
    }

    /// <summary>The operand of a mean by group. It gets a parameter if the mean may not be a regressor.</summary>
    private Part ToAverage(int depth)
    {
        var operand = Draw(depth);
        return grammar.Regressors || operand.HoldsParameter ? operand : random.Pick(grammar.Parameters) * operand;
    }

    /// <summary>Combines a single number with a leaf, so that the constant of the model cannot simply absorb it.</summary>
    private Part OnRows(Part number) => random.Chance(0.7) ? number * Leaf() : number + Leaf();

    private PartGenerator OfDataAlone() => new(random, grammar with { Parameters = [] });
}

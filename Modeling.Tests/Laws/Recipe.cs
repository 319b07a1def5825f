namespace Modeling.Tests.Laws;

/// <summary>
/// A model and the way to estimate it, for any dataset with a panel's columns. The model's index is a + b x + c z, which identifies the
/// parameters, plus a small random part. <see cref="Fitter"/> says what each estimator makes of the index.
/// </summary>
internal sealed record Recipe(Estimator Estimator, Errors Errors, Weights Weights, Part Part)
{
    /// <summary>The random part of the first step, a logit for d. Other estimators have none.</summary>
    public Part? FirstPart { get; init; }

    /// <summary>Whether pi[job] takes the place of the constant a.</summary>
    public bool JobEffects { get; init; }

    /// <summary>Whether the fit takes only the rows that the column keep picks.</summary>
    public bool PicksRows { get; init; }

    /// <summary>Whether GMM and minimum distance have a moment more than they need.</summary>
    public bool Overidentified { get; init; }

    public SmallSample SmallSample { get; init; }

    /// <param name="random">Decides everything that is not given.</param>
    /// <param name="estimator">The estimator.</param>
    /// <param name="grammar">What the random parts may hold.</param>
    /// <param name="weights">The kind of weight, if the law needs a particular one.</param>
    /// <param name="except">The covariances to which the law does not apply.</param>
    /// <param name="linear">Whether the last step's index must be linear in its parameters.</param>
    public static Recipe Draw(
        Random random, Estimator estimator, Grammar grammar, Weights? weights = null, Errors[]? except = null, bool linear = false)
    {
        Weights[] possible = estimator.TakesFrequencies() ? Enum.GetValues<Weights>() : [Weights.None, Weights.Sampling];
        var kind = weights ?? random.Pick(possible);
        var errors = random.Pick([.. estimator.Covariances(kind).Except(except ?? [])]);

        // A target for each job would have no variance when a job has no rows, and a logit by job is too often separated.
        var jobEffects = estimator is not (Estimator.MinimumDistance or Estimator.Logit) && random.Chance(0.5);
        Part[] slopes = [Part.Coefficient("b"), Part.Coefficient("c")];
        var generator = new PartGenerator(random, grammar with { Parameters = jobEffects ? [.. slopes, Part.JobEffect] : slopes });
        var firstGenerator = new PartGenerator(random, grammar with { Parameters = [Part.Coefficient("g1")] });

        var depth = random.Next(2, 4);
        var part = linear ? generator.DrawLinear(depth) : Forms.Bounded(generator.Draw(depth));
        return new(estimator, errors, kind, part)
        {
            FirstPart = estimator.HasSteps() ? Forms.Bounded(firstGenerator.Draw(2)) : null,
            JobEffects = jobEffects,
            PicksRows = random.Chance(0.5),
            Overidentified = random.Chance(0.8),
        };
    }
}

namespace Modeling;

/// <summary>The choices of a multistart.</summary>
public sealed record MultistartOptions : ReplicationOptions
{
    /// <summary>How many searches to run. The first goes on from the fit's own estimates. The default is 20.</summary>
    public int Starts
    {
        get;
        init => field = AtLeast(1, value, nameof(Starts));
    } = 20;

    /// <summary>
    /// How far starts stray from the fit's own start where no bound confines them: in multiples of the largest of the start, the
    /// estimate and its error; or in logarithms, for a positive parameter. The default is 2.
    /// </summary>
    public double Spread
    {
        get;
        init => field = value is > 0 and < double.PositiveInfinity
            ? value
            : throw new ModelingException($"The option Spread is {Wording.Number(value)}, but must be a positive number.");
    } = 2;

    /// <summary>Where the starts of some parameters should lie, by name, as <c>beta[age]</c> or <c>beta</c>.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)>? Ranges { get; init; }

    /// <summary>
    /// Gives the final fit from one at a better optimum, as <c>best => model.Fit(new() { StartFrom = best })</c> does. Without it, the
    /// title and the derived quantities carry over, but not the tests and warnings that were added to the first fit.
    /// </summary>
    public Func<Fit, Fit>? Refit { get; init; }
}

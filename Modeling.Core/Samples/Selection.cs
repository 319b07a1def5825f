namespace Modeling;

/// <summary>What decides a sample besides the model itself.</summary>
/// <param name="Reading">How the samples of this fit are read.</param>
/// <param name="Earlier">The steps before this one.</param>
internal sealed record Selection(Reading Reading, FittedSteps Earlier)
{
    /// <summary>Where observations are wanted.</summary>
    public Tensor[] Conditions { get; init; } = [];

    public Tensor? Weights { get; init; }

    /// <summary>True when a weight counts identical observations.</summary>
    public bool AreFrequencies { get; init; }

    /// <summary>Factors that every observation needs a level of, such as clusters.</summary>
    public Factor[] Ids { get; init; } = [];

    /// <summary>The axes of the targets, if the model's observations are summed into a table of those.</summary>
    public Axis[] TargetAxes { get; init; } = [];

    /// <summary>True when the units are the cells of a given table. Leaving one out then takes nothing from the model's sums.</summary>
    public bool IsOfTable { get; init; }
}

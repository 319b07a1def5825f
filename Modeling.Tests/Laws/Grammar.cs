namespace Modeling.Tests.Laws;

/// <summary>What a random part may hold. Each law takes away its exceptions.</summary>
internal sealed record Grammar
{
    private static readonly string[] AllGroups = [Units.Person, Units.Town, "job"];

    /// <summary>The parameters that a part may read.</summary>
    public IReadOnlyList<Part> Parameters { get; init; } = [];

    /// <summary>Whether anything may be reduced over rows or groups.</summary>
    public bool Reductions { get; init; } = Environment.GetEnvironmentVariable("MODELING_LAW_SUMS") != "off";

    public bool Lags { get; init; } = true;

    /// <summary>Whether a mean by group may be free of parameters, which makes it a regressor.</summary>
    public bool Regressors { get; init; } = true;

    /// <summary>Whether a reduction may change when all weights are doubled, as a total does and a mean does not.</summary>
    public bool Totals { get; init; } = true;

    /// <summary>Whether the value may be defined only on the sample's rows. A lag reads other rows too.</summary>
    public bool OnlyInSample { get; init; } = true;

    public IReadOnlyList<string> MeansBy { get; init; } = AllGroups;

    /// <summary>The groups for sums that take no weights.</summary>
    public IReadOnlyList<string> PlainSumsBy { get; init; } = AllGroups;

    /// <summary>The groups for sums whose rows are observations.</summary>
    public IReadOnlyList<string> WeightedSumsBy { get; init; } = AllGroups;

    /// <summary>An earlier row has this row's person and town, but its job may have no row in the sample.</summary>
    public Grammar WithinLag() => this with
    {
        Lags = false,
        OnlyInSample = false,
        Parameters = [.. Parameters.Where(parameter => parameter != Part.JobEffect)],
        MeansBy = [.. MeansBy.Except(["job"])],
        PlainSumsBy = [.. PlainSumsBy.Except(["job"])],
        WeightedSumsBy = [.. WeightedSumsBy.Except(["job"])],
    };
}

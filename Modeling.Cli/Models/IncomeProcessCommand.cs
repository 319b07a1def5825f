using System.Globalization;

namespace Modeling.Cli;

internal sealed class IncomeProcessCommand : ModelCommand
{
    private static readonly IncomeProcessOptions Defaults = new();
    private readonly Option<string> moments = Declare.Value<string>(
        "--moments",
        "SET",
        "variances, covariances (all pairs), or a list of t:s such as 5:0,5:2. [default: a panel's variances, or all of a table]");

    private readonly Option<int?> from =
        Declare.Value<int?>("--from", "T", "With covariances: only those from period T, and the variance at T + 1.");

    private readonly Option<int?> leads = Declare.Value<int?>("--leads", "S", "With covariances: the longest lead.");
    private readonly Option<string> weight = Declare.Choice("--weight", "The weight of the moments.", "identity", "diagonal", "optimal");
    private readonly Option<int?> firstAge = Declare.Value<int?>("--first-age", "AGE", "The age in period 1. [default: 25]");
    private readonly Option<int?> lastAge = Declare.Value<int?>("--last-age", "AGE", "The last age to use. [default: 64]");
    private readonly Option<int?> fewest = Declare.Value<int?>(
        "--fewest-persons", "N", "Leave out moments with fewer persons. [default: 2]");

    public override string Name => "income-process";

    public override string Summary => "A fixed effect and an AR(1) in log income, by minimum distance.";

    public override string Description => """
        log y_t = mu_t + alpha + u_t,  u_1 = 0,  u_(t+1) = rho u_t + eta.
        It matches Cov(log y_t, log y_(t+s)), from a table of moments or from a panel, which may be unbalanced or biennial.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("t or age", "The period, counted from 1; or else the age."),
        ("person", "In a panel: the person's id."),
        ("log_income, income or y", "In a panel: income, in logs or (the last two) in levels."),
        ("var_log_income", "In a table: the variance at t."),
        ("s, cov_log_income", "In a table with covariances: the lead, and the moment."),
        ("se", "In a table, optional: each moment's standard error."),
    ];

    public override string Example => "panel.csv --moments covariances --leads 6 --weight diagonal";

    public override Option[] Options => [moments, from, leads, weight, firstAge, lastAge, fewest];

    public override ColumnNeeds Needs(ParseResult parsed) =>
        new("t", "age", "person", "log_income", "income", "y", "var_log_income", "s", "cov_log_income", "se");

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(request.Apply(new MinimumDistanceOptions
    {
        Weighting = request.Value(weight) switch
        {
            "diagonal" => Weighting.Diagonal,
            "optimal" => Weighting.Optimal,
            _ => Weighting.Identity,
        },
    }));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request) => Model(data, request).Pictures(fit);

    public override Dataset Simulate(int? size, int seed) => IncomeProcessModel.Simulate(size ?? 2000, seed: seed);

    private static IncomeMoments? MomentsOf(string? set, int? from, int? leads) => (set, from, leads) switch
    {
        (null, null, null) => null,
        (null or "covariances", { } period, _) => IncomeMoments.CovariancesFrom(period, leads ?? int.MaxValue),
        (null or "covariances", null, _) => IncomeMoments.Covariances(leads ?? int.MaxValue),
        ("variances", null, null) => IncomeMoments.Variances,
        (_, null, null) => IncomeMoments.Of(set.Split(',').Select(Pair)),
        _ => throw new ModelingException("--from and --leads go with --moments covariances."),
    };

    private static (int, int) Pair(string text) => text.Split(':') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var t) && int.TryParse(second, CultureInfo.InvariantCulture, out var s)
        && t >= 1 && s >= 0
            ? (t, s)
            : throw new ModelingException(
                $"--moments takes variances, covariances, or pairs t:s with t from 1 and s from 0, not '{text}'.");

    private IncomeProcessModel Model(Dataset data, Request request) => new(data, new()
    {
        Moments = MomentsOf(request.Value(moments), request.Value(from), request.Value(leads)),
        FirstAge = request.Value(firstAge) ?? Defaults.FirstAge,
        LastAge = request.Value(lastAge) ?? Defaults.LastAge,
        FewestPersons = request.Value(fewest) ?? Defaults.FewestPersons,
    });
}

namespace Modeling.Cli;

internal sealed class SearchCommand : ModelCommand
{
    private static readonly SearchOptions Defaults = new();
    private readonly Option<int?> month = Declare.Value<int?>("--month", "N", "Use only the rows with this MONTH.");
    private readonly Option<double?> lowestWage = Declare.Value<double?>("--lowest-wage", "W", "Leave out workers seen to earn less.");
    private readonly Option<double?> error = Declare.Value<double?>("--wage-error", "SD", "The error in log wages. [default: 0.05]");
    private readonly Option<double?> discount = Declare.Value<double?>(
        "--discount", "BETA", "The monthly discount factor. [default: 0.995]");
    private readonly Option<int?> nodes = Declare.Value<int?>("--nodes", "N", "The number of nodes for quadrature. [default: 40]");
    private readonly Option<string> objective = Declare.Choice(
        "--objective", "The wage density. as-published is the source's mistaken objective.", "closed-form", "quadrature", "as-published");

    private readonly Option<string> errors = Declare.Choice("--errors", "The standard errors.", "hessian", "outer-product", "sandwich");

    public override string Name => "search";

    public override string Summary => "Job search with a reservation wage, by maximum likelihood.";

    public override string Description => """
        Offers have log W ~ N(mu, sigma^2) and are accepted above wstar. Each month, the unemployed find work at the rate h
        and jobs end at the rate delta. Log wages are seen with normal error. The offer rate lambda and the flow value b are derived.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("employed", "1 or 0."),
        ("duration_weeks", "Weeks unemployed so far."),
        ("wage", "In levels. Empty or 0 where it is not seen."),
        ("or an IPUMS-CPS extract", "EMPSTAT, DURUNEMP, PAIDHOUR, HOURWAGE, EARNWEEK and UHRSWORKT, with IPUMS's codes."),
    ];

    public override string Example => "cps.csv.gz --month 1 --lowest-wage 5";

    public override Option[] Options => [month, lowestWage, error, discount, objective, nodes, errors];

    public override ColumnNeeds Needs(ParseResult parsed) => new(
        "employed", "duration_weeks", "wage", "EMPSTAT", "DURUNEMP", "PAIDHOUR", "HOURWAGE", "EARNWEEK", "UHRSWORKT", "MONTH", "YEAR");

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(request.Apply(new FitOptions
    {
        Covariance = request.Value(errors) switch
        {
            "outer-product" => Covariance.OuterProduct,
            "sandwich" => Covariance.Robust,
            _ => null,
        },
    }));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request) => Model(data, request).Pictures(fit);

    public override Dataset Simulate(int? size, int seed) => SearchModel.Simulate(size ?? 20_000, seed);

    private SearchModel Model(Dataset data, Request request) => new(data, new()
    {
        Month = request.Value(month),
        LowestWage = request.Value(lowestWage) ?? Defaults.LowestWage,
        ErrorDeviation = request.Value(error) ?? Defaults.ErrorDeviation,
        Discount = request.Value(discount) ?? Defaults.Discount,
        Nodes = request.Value(nodes) ?? Defaults.Nodes,
        Objective = request.Value(objective) switch
        {
            "quadrature" => SearchObjective.Quadrature,
            "as-published" => SearchObjective.AsPublished,
            _ => SearchObjective.ClosedForm,
        },
    });
}

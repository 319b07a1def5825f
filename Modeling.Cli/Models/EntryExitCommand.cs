namespace Modeling.Cli;

internal sealed class EntryExitCommand : ModelCommand
{
    private static readonly EntryExitOptions Defaults = new();
    private readonly Option<string> estimator = Declare.Choice(
        "--estimator", "distance matches each cell's frequency with the optimal weight; distance-identity weights cells equally.",
        "gmm", "distance", "distance-identity", "likelihood");

    private readonly Option<double?> discount = Declare.Value<double?>("--discount", "BETA", "The discount factor. [default: 0.95]");
    private readonly Option<bool> freeScrap = Declare.Flag("--free-phi4", "Estimate the scrap value too. All five phi are not identified.");
    private readonly GmmChoices gmm = new();

    public override string Name => "entry-exit";

    public override string Summary => "A dynamic duopoly entry game, by GMM, minimum distance or likelihood.";

    public override string Description => """
        Operating pays phi0 + phi1 x - phi2 (rival operates) - phi3 (1 - a); staying out pays phi4 a, with phi4 = 0.
        Shocks are logit, and the symmetric Markov perfect equilibrium is solved for each x. GMM uses z = (1, x, a, r, x a).
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("x", "The market's type, a number."),
        ("a, r", "Whether the firm, and its rival, operated last period: 0 or 1."),
        ("d", "Whether the firm operates now."),
        ("or a row for each market", "pop (or x), active1, active2, lactive1 and lactive2, which give two decisions."),
    ];

    public override string Example => "markets.csv --estimator likelihood --discount 0.9";

    public override Option[] Options => [estimator, discount, freeScrap, .. gmm.Options];

    public override bool CanSplitRows => true;

    public override ColumnNeeds Needs(ParseResult parsed) =>
        new("x", "a", "r", "d", "pop", "active1", "active2", "lactive1", "lactive2");

    public override Fit Fit(Dataset data, Request request)
    {
        var model = Model(data, request);
        return request.Value(estimator) switch
        {
            "distance" => model.FitDistance(request.Apply(new MinimumDistanceOptions())),
            "distance-identity" => model.FitDistance(request.Apply(new MinimumDistanceOptions { Weighting = Weighting.Identity })),
            "likelihood" => model.FitLikelihood(request.Apply(new FitOptions())),
            _ => model.Fit(gmm.Read(request)),
        };
    }

    public override Chart[] Pictures(Dataset data, Fit fit, Request request) => Model(data, request).Pictures(fit);

    public override Dataset Simulate(int? size, int seed) => EntryExitModel.Simulate(size ?? 20_000, seed);

    private EntryExitModel Model(Dataset data, Request request) =>
        new(data, new() { Discount = request.Value(discount) ?? Defaults.Discount, FreeScrapValue = request.Value(freeScrap) });
}

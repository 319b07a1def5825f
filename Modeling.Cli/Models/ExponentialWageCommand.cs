namespace Modeling.Cli;

internal sealed class ExponentialWageCommand : ModelCommand
{
    private static readonly ExponentialWageOptions Defaults = new();
    private readonly Option<string[]> regressors = Declare.Names("--regressors", "The columns in the exponent.", Defaults.Regressors);
    private readonly Option<string[]> instruments = Declare.Names("--instruments", "The instruments.", Defaults.Instruments);
    private readonly Option<bool> multiplicative = Declare.Flag("--multiplicative", "Take wage = exp(x'theta) (1 + e).");
    private readonly GmmChoices gmm = new();

    public override string Name => "exponential-wage";

    public override string Summary => "An exponential wage equation with endogenous hours, by two-step GMM.";

    public override string Description => """
        wage = exp(theta_hours * hours + theta_education * education) + e,  E[z e] = 0,
        with z = (family_size, non_labor_income, education) and no constant.
        A regressor or instrument is a column, constant, log(COLUMN) or COLUMN^2.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("wage", "The wage, in levels."),
        ("hours", "Hours of work, which may be endogenous."),
        ("education", "Years of schooling."),
        ("family_size, non_labor_income", "The instruments for hours."),
    ];

    public override string Example => "wages.csv --column wage=hourly_pay";

    public override Option[] Options => [regressors, instruments, multiplicative, .. gmm.Options];

    public override bool CanSplitRows => true;

    public override ColumnNeeds Needs(ParseResult parsed) =>
        new(["wage", .. parsed.GetValue(regressors)!, .. parsed.GetValue(instruments)!]);

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(gmm.Read(request));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request)
    {
        var expected = Model(data, request).ExpectedWage;
        var chart = new Chart("Wages and the model", "x'theta", "Wage")
        {
            Caption = "Each point is the mean of an equal share of the rows. If hours are endogenous, the points need not follow the line.",
        };
        return [chart.WithBinnedMeans(fit.Evaluate(Functions.Log(expected)), fit.Evaluate(data["wage"]), fit.Evaluate(expected))];
    }

    public override Dataset Simulate(int? size, int seed) => ExponentialWageModel.Simulate(size ?? 2000, seed);

    private ExponentialWageModel Model(Dataset data, Request request) => new(data, new()
    {
        Regressors = request.Value(regressors)!,
        Instruments = request.Value(instruments)!,
        MultiplicativeError = request.Value(multiplicative),
    });
}

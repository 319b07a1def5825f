namespace Modeling.Cli;

internal sealed class ExponentialWageCommand : ModelCommand
{
    private static readonly ExponentialWageOptions Defaults = new();
    private readonly Option<string[]> regressors = Declare.Names("--regressors", "The columns in the exponent.", Defaults.Regressors);
    private readonly Option<string[]> instruments = Declare.Names("--instruments", "The instruments.", Defaults.Instruments);

    public override string Name => "exponential-wage";

    public override string Summary => "An exponential wage equation with endogenous hours, by two-step GMM.";

    public override string Description => """
        wage = exp(theta_hours * hours + theta_education * education) + e,  E[z e] = 0,
        with z = (family_size, non_labor_income, education) and no constant.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("wage", "The wage, in levels."),
        ("hours", "Hours of work, which may be endogenous."),
        ("education", "Years of schooling."),
        ("family_size, non_labor_income", "The instruments for hours."),
    ];

    public override string Example => "wages.csv --column wage=hourly_pay";

    public override Option[] Options => [regressors, instruments];

    public override Fit Fit(Dataset data, Request request) =>
        new ExponentialWageModel(data, new() { Regressors = request.Value(regressors)!, Instruments = request.Value(instruments)! })
            .Fit(request.Apply(new GmmOptions()));

    public override Dataset Simulate(int? size, int seed) => ExponentialWageModel.Simulate(size ?? 2000, seed);
}

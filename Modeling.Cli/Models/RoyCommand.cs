namespace Modeling.Cli;

internal sealed class RoyCommand : ModelCommand
{
    private static readonly RoyOptions Defaults = new();
    private readonly Option<string> outcome = Declare.Value<string>("--outcome", "TERM", "The outcome. [default: y]");
    private readonly Option<string> choice = Declare.Value<string>("--choice", "COLUMN", "The column of choices. [default: d]");
    private readonly Option<string[]> selection = Declare.Names(
        "--selection", "w, the selection equation's regressors.", Defaults.Selection);
    private readonly Option<string[]> regressors = Declare.Names(
        "--regressors", "x, the outcome equations' regressors.", Defaults.Regressors);
    private readonly Option<string> regime = Declare.Choice(
        "--regime", "The values of d at which y is modelled. One alone gives Heckman's selection model.", "both", "1", "0");

    private readonly Option<string> errors = Declare.Choice(
        "--errors", "The standard errors. The naive ones ignore the first step.", "corrected", "heckman", "naive", "naive-robust");

    public override string Name => "roy";

    public override string Summary => "The generalised Roy model or Heckman's selection model, in two steps.";

    public override string Description => """
        d = 1 if w'gamma >= V,  y = x'beta_d + U_d,  with (V, U_0, U_1) jointly normal.
        A probit, then least squares with the inverse Mills ratio in each regime; then ATE, ATT, ATU and the MTE curve.
        w and x get a constant. The outcome and each regressor is a column, log(COLUMN) or COLUMN^2.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("y", "The outcome. It may be empty in a regime that is not modelled."),
        ("d", "The choice: 0 or 1."),
        ("x, z", "The regressors, unless --selection and --regressors name others."),
    ];

    public override string Example =>
        "women.csv --outcome \"log(wage)\" --choice works --regime 1 --selection education,age,children --regressors education,age";

    public override Option[] Options => [outcome, choice, selection, regressors, regime, errors];

    public override bool CanSplitRows => true;

    public override ColumnNeeds Needs(ParseResult parsed) => new(
    [
        parsed.GetValue(outcome) ?? Defaults.Outcome,
        parsed.GetValue(choice) ?? Defaults.Choice,
        .. parsed.GetValue(selection)!,
        .. parsed.GetValue(regressors)!,
    ]);

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(request.Apply(new FitOptions()));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request) => Model(data, request).Pictures(fit);

    public override Dataset Simulate(int? size, int seed) => RoyModel.Simulate(size ?? 5000, seed);

    private RoyModel Model(Dataset data, Request request) => new(data, new()
    {
        Outcome = request.Value(outcome) ?? Defaults.Outcome,
        Choice = request.Value(choice) ?? Defaults.Choice,
        Selection = request.Value(selection)!,
        Regressors = request.Value(regressors)!,
        OnlyRegime = request.Value(regime) switch { "0" => 0, "1" => 1, _ => null },
        Errors = request.Value(errors) switch
        {
            "heckman" => RoyErrors.Heckman,
            "naive" => RoyErrors.Naive,
            "naive-robust" => RoyErrors.NaiveRobust,
            _ => RoyErrors.Corrected,
        },
    });
}

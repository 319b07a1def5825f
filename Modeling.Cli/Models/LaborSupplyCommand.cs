namespace Modeling.Cli;

internal sealed class LaborSupplyCommand : ModelCommand
{
    private readonly Option<string[]> instruments = Declare.Names(
        "--instruments", "The instruments besides the constant. [default: z1,z2,...]");
    private readonly GmmChoices gmm = new();

    public override string Name => "labor-supply";

    public override string Summary => "The Frisch elasticity of labour supply, by two-step GMM.";

    public override string Description => """
        log hours = mu + psi * log wage - psi * sigma * log consumption + e,  E[z e] = 0,
        where z is a constant and two or more instruments, each a column, log(COLUMN) or COLUMN^2.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("hours, wage, consumption", "In levels. Rows where one is not positive are left out."),
        ("z1, z2, ...", "The instruments, unless --instruments names others."),
    ];

    public override string Example => "workers.csv --column consumption=income --instruments education,experience,experience^2";

    public override Option[] Options => [instruments, .. gmm.Options];

    public override bool CanSplitRows => true;

    public override ColumnNeeds Needs(ParseResult parsed) => parsed.GetValue(instruments) is { Length: > 0 } names
        ? new(["hours", "wage", "consumption", .. names])
        : new("hours", "wage", "consumption") { Numbered = ["z"] };

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(gmm.Read(request));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request)
    {
        var (model, logWage) = (Model(data, request), Functions.Log(data["wage"]));
        var supply = model.Mu + model.Psi * logWage;
        var chart = new Chart("Labour supply at constant consumption", "log wage", "log hours + psi sigma log consumption")
        {
            Caption =
                "Each point is the mean of an equal share of the rows. The line's slope is psi; if wages are endogenous, theirs differs.",
        };
        return [chart.WithBinnedMeans(fit.Evaluate(logWage), fit.Evaluate(supply + model.Equation.Residual), fit.Evaluate(supply))];
    }

    public override Dataset Simulate(int? size, int seed) => LaborSupplyModel.Simulate(size ?? 2000, seed);

    private LaborSupplyModel Model(Dataset data, Request request) =>
        new(data, new() { Instruments = request.Value(instruments) is { Length: > 0 } names ? names : null });
}

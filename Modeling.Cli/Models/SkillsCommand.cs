namespace Modeling.Cli;

internal sealed class SkillsCommand : ModelCommand
{
    private readonly Option<bool> noReference = Declare.Flag(
        "--no-reference-skill", "Estimate pi for skill 1 too, in place of fixing it at 0.");
    private readonly Option<bool> freeFirstTheta = Declare.Flag("--free-first-theta", "Let skill 1's theta differ by education.");
    private readonly Option<bool> unbounded = Declare.Flag("--unbounded", "Allow a negative theta.");
    private readonly Option<bool> twoEquations = Declare.Flag("--two-equations", "Leave out the employment equation, as without emp.");

    public override string Name => "skills";

    public override string Summary => "Skill use and technical change within jobs, by stacked GMM.";

    public override string Description => """
        With I = sum_k theta[k,e] * s_k * pi[k,j,t], for job j, education e and year t:
          skill:       dlns_i = I - pi[i,j,t], for each skill i
          sum:         1 = sum_k theta[k,e] * s_k
          employment:  emp = beta[j] * (I(e) - I(e-1)) + gamma[e,t]
        One step, with the weight inverse(Z'Z). Derived: sigma = 1 / (1 - beta), dlnA = beta * pi.
        """;

    public override (string Name, string Meaning)[] Columns =>
    [
        ("job, education, year", "One row for each cell; any may be absent. Education is a number."),
        ("s1, s2, ...", "The cell's mean index of each skill."),
        ("dlns1, dlns2, ...", "The change in the mean log of each index."),
        ("z1, z2, ...", "The same indexes for the job-year's other levels of education."),
        ("emp", "Log employment relative to the level below. Without it, there are two equations."),
    ];

    public override string Example => "cells.csv --save fit.json";

    public override Option[] Options => [noReference, freeFirstTheta, unbounded, twoEquations];

    public override ColumnNeeds Needs(ParseResult parsed) => new("job", "education", "year", "emp") { Numbered = ["s", "dlns", "z"] };

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(request.Apply(new FitOptions()));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request) => SkillPictures.Of(Model(data, request), fit);

    public override Dataset Simulate(int? size, int seed) => SkillsModel.Simulate(size is { } jobs ? new() { Jobs = jobs } : null, seed);

    private SkillsModel Model(Dataset data, Request request) => new(data, new()
    {
        ReferenceSkill = !request.Value(noReference),
        CommonFirstTheta = !request.Value(freeFirstTheta),
        NonNegativeTheta = !request.Value(unbounded),
        Employment = request.Value(twoEquations) ? false : null,
    });
}

namespace Modeling.Cli;

internal sealed class SkillsV2Command : ModelCommand
{
    private readonly Option<string> instruments = Declare.Choice(
        "--instruments", "The employment equation's instruments: the dummies of 2023, or the indexes of the 2022 note.",
        "2023", "as-written");

    public override string Name => "skills-v2";

    public override string Summary => "The 2022 formulation of the skill model, by stacked GMM.";

    public override string Description => """
        As skills, but every theta is free and the skill equation is dlns_i - dlns_1 = -pi[i,j,t], for i > 1.
        With its instruments as written the model is not identified, so the default takes those of 2023.
        """;

    public override (string Name, string Meaning)[] Columns => [.. new SkillsCommand().Columns.Where(column => column.Name[0] != 'z')];

    public override string Example => "cells.csv --save fit.json";

    public override Option[] Options => [instruments];

    public override ColumnNeeds Needs(ParseResult parsed) => new SkillsCommand().Needs(parsed);

    public override Fit Fit(Dataset data, Request request) => Model(data, request).Fit(request.Apply(new FitOptions()));

    public override Chart[] Pictures(Dataset data, Fit fit, Request request) => SkillPictures.Of(Model(data, request), fit);

    public override Dataset Simulate(int? size, int seed) => new SkillsCommand().Simulate(size, seed);

    private SkillsV2Model Model(Dataset data, Request request) =>
        new(data, new() { InstrumentsAsWritten = request.Value(instruments) == "as-written" });
}

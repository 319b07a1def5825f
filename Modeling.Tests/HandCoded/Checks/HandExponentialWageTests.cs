namespace Modeling.Tests.HandCoded.Checks;

public class HandExponentialWageTests
{
    [Fact]
    public void DerivativesMatchDifferences()
    {
        var columns = new Random(1).Between(1, 20, 5, 30);
        var model = new HandExponentialWage(columns[0], columns[1], columns[2], columns[3], columns[4]);
        InstrumentedChecks.MatchDifferences(model, [0.05, 0.1]);
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("original_design")]
    [InlineData("mroz")]
    public void MatchesTheReference(string name)
    {
        var expected = Reference.Case("exponential-wage", name);
        var data = new ReferenceColumns("exponential-wage", expected.At("data").GetString()!);
        var model = new HandExponentialWage(data["wage"], data["hours"], data["education"], data["family_size"], data["non_labor_income"]);
        InstrumentedChecks.MatchFirstObjective(model, model.ParameterNames, expected.At("first_weight_2sls", "step1_objective"));
        InstrumentedChecks.MatchBothSteps(model, model.ParameterNames, expected.At("first_weight_2sls"));
    }
}

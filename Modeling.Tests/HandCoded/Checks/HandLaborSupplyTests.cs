namespace Modeling.Tests.HandCoded.Checks;

public class HandLaborSupplyTests
{
    [Fact]
    public void DerivativesMatchDifferences()
    {
        var random = new Random(1);
        var columns = random.Between(1, 40, 3, 30);
        var model = new HandLaborSupply(columns[0], columns[1], columns[2], random.Between(-1, 1, 30, 4));
        InstrumentedChecks.MatchDifferences(model, [3, 0.5, 2]);
    }

    [ReferenceTheory]
    [InlineData("simulated", "consumption")]
    [InlineData("mroz_labor_supply", "fincome")]
    public void MatchesTheReference(string name, string consumption)
    {
        var expected = Reference.Case("labor-supply", name);
        var data = new ReferenceColumns("labor-supply", expected.At("data").GetString()!);
        var instruments = data.Regressors([.. expected.At("instruments").EnumerateArray().Select(column => column.GetString()!)]);
        var model = new HandLaborSupply(data["hours"], data["wage"], data[consumption], instruments);
        InstrumentedChecks.MatchFirstObjective(model, model.ParameterNames, expected.At("step1_objective"));
        InstrumentedChecks.MatchBothSteps(model, model.ParameterNames, expected);
        expected.At("step1_estimate").Matches(model.ParameterNames, model.FirstStep());
        expected.At("estimate").Matches(model.ParameterNames, model.SecondStep());
    }
}

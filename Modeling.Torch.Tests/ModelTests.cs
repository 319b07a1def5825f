using Modeling.Models;

namespace Modeling.Torch.Tests;

/// <summary>The documented models on simulated data: their expressions at the start, and whole fits.</summary>
public class ModelTests
{
    private static readonly TorchEngine Torch = new() { ChunkSize = 20_000 };
    private static readonly SkillsDesign Design = new() { Jobs = 6, Skills = 3, AbsentShare = 0.05 };

    [Fact]
    public void Skills() => AssertSkills(new SkillsModel(SkillsModel.Simulate(Design)));

    [Fact]
    public void SkillsOf2022() => AssertSkills(new SkillsV2Model(SkillsModel.Simulate(Design)));

    [Fact]
    public void ExponentialWage()
    {
        var model = new ExponentialWageModel(ExponentialWageModel.Simulate());
        AssertDerivatives(model.Residual);
        Agreement.OnFits(options => model.Fit(new(options)), Torch);
    }

    [Fact]
    public void Roy()
    {
        var model = new RoyModel(RoyModel.Simulate(rows: 1000));
        AssertDerivatives(model.LogLikelihood, model.Residual);
        Agreement.OnFits(model.Fit, Torch);
    }

    [Theory]
    [InlineData(SearchObjective.ClosedForm)]
    [InlineData(SearchObjective.Quadrature)]
    public void Search(SearchObjective objective)
    {
        var model = new SearchModel(SearchModel.Simulate(persons: 600), new() { Objective = objective });
        AssertDerivatives(Where(model.Rows, model.LogLikelihood, 0));
        Agreement.OnFits(model.Fit, Torch);
    }

    [Fact]
    public void LaborSupply()
    {
        var model = new LaborSupplyModel(LaborSupplyModel.Simulate());
        AssertDerivatives(Where(model.Equation.Rows ?? 1, model.Equation.Residual, 0));
        Agreement.OnFits(options => model.Fit(new(options)), Torch);
    }

    [Fact]
    public void IncomeProcess()
    {
        var model = new IncomeProcessModel(IncomeProcessModel.Simulate(persons: 300, periods: 6));
        AssertDerivatives(model.Implied);
        Agreement.OnFits(options => model.Fit(new() { Engine = options.Engine }), Torch);
    }

    [Fact]
    public void EntryExit()
    {
        var model = new EntryExitModel(EntryExitModel.Simulate(decisions: 3000));
        AssertDerivatives(model.LogLikelihood);
        Agreement.OnFits(options => model.Fit(new(options)), Torch);
    }

    private static void AssertSkills(SkillEquations model)
    {
        AssertDerivatives([.. model.Equations.Select(equation => equation.Residual)]);
        Agreement.OnFits(model.Fit, Torch);
    }

    // The start is moved a little, so that no derivative is zero by symmetry.
    private static void AssertDerivatives(params Tensor[] expressions)
    {
        foreach (var x in expressions.Select(x => Where(IsMissing(x), 0, x)))
        {
            var space = new ParameterSpace(ParameterSpace.ParametersOf(Lowering.Whole(x)));
            double[] point = [.. space.Start.Select((start, i) => start + 1e-3 * Math.Sin(i + 1))];
            Agreement.OnVector(x, Torch, point: point);
            Agreement.OnScalar(Examples.Total(x * x), Torch, point: point);
        }
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded.Checks;

public class HandRoyTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0)]
    [InlineData(1)]
    public void DerivativesMatchDifferences(params int[] regimes)
    {
        var random = new Random(1);
        bool[] d = [.. random.Between(0, 1, 40).Select(draw => draw < 0.5)];
        var (w, x) = (random.Between(-5, 5, 40, 3), random.Between(-1, 1, 40, 2));
        var model = new HandRoy(random.Between(-1, 1, 40), d, w, ["a", "b", "c"], x, ["a", "b"], regimes);
        var point = random.Between(-1, 1, model.ParameterNames.Length);
        var gamma = point[..3];
        CentralDifferences.MatchGradient(model.Probit.LogLikelihood, gamma, model.Probit.Gradient(gamma));
        CentralDifferences.MatchJacobian(model.Probit.Gradient, gamma, model.Probit.Hessian(gamma));
        CentralDifferences.MatchJacobian(model.MeanEquations, point, model.Jacobian(point));
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("mroz_heckman")]
    public void ProbitMatchesTheStatedPoint(string name)
    {
        var probit = ModelOf(name).Probit;
        Reference.Case("roy", name).At("mean_probit_log_likelihood")
            .MatchesDerivatives(probit.ParameterNames, at => (probit.LogLikelihood(at), probit.Gradient(at), probit.Hessian(at)));
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("mroz_heckman")]
    [InlineData("mroz_college")]
    public void StackedEquationsGiveTheEstimateAndItsErrors(string name)
    {
        var (model, expected) = (ModelOf(name), Reference.Case("roy", name));
        var point = expected.At("estimate").Values(model.ParameterNames);
        expected.At("estimate").IsRootOf(model.ParameterNames, model.MeanEquations(point), model.Jacobian(point));

        var f = CreateMatrix.DenseOfArray(model.Equations(point));
        var influence = CreateMatrix.DenseOfArray(model.Jacobian(point)).Solve(f.Transpose());
        expected.At("se").Matches(model.ParameterNames, influence.RowNorms(2) / f.RowCount);
        expected.At("probit_log_likelihood").Matches(f.RowCount * model.Probit.LogLikelihood(point));
    }

    private static HandRoy ModelOf(string name)
    {
        var data = new ReferenceColumns("roy", Reference.Case("roy", name).At("data").GetString()!);
        double[] LogWage() => Array.ConvertAll(data["wage"], Math.Log);
        string[] experience = ["experience", "experience2"];
        switch (name)
        {
            case "simulated":
                return Build(data["y"], "d", ["x", "z"], ["x"], [0, 1]);
            case "mroz_heckman":
                string[] participation = ["nwifeinc", "education", .. experience, "age", "youngkids", "oldkids"];
                return Build(LogWage(), "participation", participation, ["education", .. experience], [1]);
            default:
                data = data.Where("participation", works => works == 1);
                return Build(LogWage(), "college", [.. experience, "city", "meducation", "feducation"], [.. experience, "city"], [0, 1]);
        }

        HandRoy Build(double[] y, string choice, string[] selection, string[] outcome, int[] regimes)
        {
            string[] w = ["constant", .. selection], x = ["constant", .. outcome];
            return new HandRoy(y, [.. data[choice].Select(d => d == 1)], data.Regressors(w), w, data.Regressors(x), x, regimes);
        }
    }
}

using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace Modeling.Tests.HandCoded.Checks;

public class HandIncomeProcessTests
{
    [Theory]
    [InlineData(0.9)]
    [InlineData(0)]
    [InlineData(-0.6)]
    public void DerivativesMatchDifferences(double rho)
    {
        var model = new HandIncomeProcess([(1, 0), (1, 2), (2, 0), (2, 1), (5, 0), (5, 3), (30, 2)]);
        double[] point = [rho, 0.3, 0.1];
        CentralDifferences.MatchJacobian(model.Moments, point, model.Jacobian(point));
    }

    [Fact]
    public void EachMomentUsesThePersonsWhoHaveIt()
    {
        // Period 1 holds (0, 1, 2, 5) and period 3 holds (0, 3, 6) for the first three persons.
        var panel = new HandIncomePanel(
            [1, 2, 3, 4, 1, 2, 3, 4], [1, 1, 1, 1, 3, 3, 3, 3], [0, 1, 2, 5, 0, 3, 6, double.NaN], [(1, 0), (1, 2)]);
        Assert.Equal([4, 3], panel.Counts);
        Close.To([14.0 / 3, 3], panel.Moments, 1e-14);

        // The products are (4, 1, 0, 9) and (3, 0, 3); about their means, (0.5, -2.5, -3.5, 5.5) and (1, -2, 1).
        var cross = 2 / Math.Sqrt(12 * 6);
        Close.To(new[,] { { 49.0 / 12, cross }, { cross, 1 } }, panel.Covariance(), 1e-14);
    }

    [ReferenceFact]
    public void MatchesThePsidFigures()
    {
        var data = new ReferenceColumns("income-process", "psid_variance_by_age.csv");
        var model = new HandIncomeProcess([.. data.Integers("t").Select(t => (t, 0))]);
        MatchIdentityWeighted(model, data["var_log_income"], Reference.Case("income-process", "psid"));
    }

    [ReferenceTheory]
    [InlineData("variances")]
    [InlineData("covariances")]
    public void MatchesThePanelFigures(string set)
    {
        var identity = Reference.Case("income-process", $"simulated_{set}_identity");
        var moments = identity.At("moments_t_s").EnumerateArray()
            .Select(pair => Array.ConvertAll(pair.GetString()!.Split(','), part => int.Parse(part, CultureInfo.InvariantCulture)))
            .Select(pair => (pair[0], pair[1])).ToArray();
        var data = new ReferenceColumns("income-process", identity.At("data").GetString()!);
        var panel = new HandIncomePanel(data.Integers("person"), data.Integers("t"), data["log_income"], moments);
        var model = new HandIncomeProcess(moments);
        identity.At("sample_moments").Matches(panel.Moments);
        MatchIdentityWeighted(model, panel.Moments, identity);

        var optimal = Reference.Case("income-process", $"simulated_{set}_optimal");
        var (gap, g) = Evaluate(model, panel.Moments, optimal.At("estimate").Values(model.ParameterNames));
        var weight = CreateMatrix.DenseOfArray(panel.Covariance()).Inverse();
        var information = g.Transpose() * weight * g;
        optimal.At("estimate").IsRootOf(model.ParameterNames, [.. gap * weight * g], information.ToArray());
        optimal.At("se").Matches(model.ParameterNames, information.Inverse().Diagonal().PointwiseSqrt());
        optimal.At("j_test").Matches(["J"], [gap * weight * gap]);
    }

    private static void MatchIdentityWeighted(HandIncomeProcess model, double[] sample, JsonElement expected)
    {
        var (gap, g) = Evaluate(model, sample, expected.At("distance", "point").Named(model.ParameterNames));
        expected.At("distance", "objective").Matches(gap * gap);
        expected.At("distance", "gradient").Matches(model.ParameterNames, 2 * gap * g);

        (gap, g) = Evaluate(model, sample, expected.At("estimate").Values(model.ParameterNames));
        expected.At("estimate").IsRootOf(model.ParameterNames, [.. gap * g], (g.Transpose() * g).ToArray());
    }

    private static (Vector<double> Gap, Matrix<double> Jacobian) Evaluate(HandIncomeProcess model, double[] sample, double[] point) =>
        (CreateVector.Dense(model.Moments(point)) - CreateVector.Dense(sample), CreateMatrix.DenseOfArray(model.Jacobian(point)));
}

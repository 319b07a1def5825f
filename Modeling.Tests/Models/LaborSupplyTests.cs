using Modeling.Models;
using Modeling.Tests.HandCoded;
using static Modeling.Functions;

namespace Modeling.Tests.Models;

public class LaborSupplyTests
{
    private const string Folder = "labor-supply";

    [SeededProperty(MaxTest = 25)]
    public void MatchesTheHandCodedResidualsAndJacobian(int seed, sbyte mu, sbyte psi, sbyte sigma)
    {
        var data = LaborSupplyModel.Simulate(30, seed);
        var (hand, model) = (HandOf(data), new LaborSupplyModel(data));
        using var residual = Compile.Vector(model.Equation.Residual, model.Mu, model.Psi, model.Sigma);
        double[] point = [mu / 30.0, psi / 30.0, sigma / 30.0];

        Assert.Equal(hand.ParameterNames, residual.ParameterNames);
        Close.To(hand.Residuals(point), residual.Value(point), 1e-12, 1e-12);
        residual.CheckJacobian(point, hand.Jacobian(point)).Verify(1e-12);
    }

    [SeededProperty(MaxTest = 15)]
    public void MatchesTheClosedFormWhateverTheSigns(int seed, sbyte onWage, sbyte onConsumption)
    {
        var data = LaborSupplyModel.Simulate(200, seed);
        data = data.With("hours", data["hours"] * Pow(data["wage"], onWage / 30.0) * Pow(data["consumption"], onConsumption / 30.0));
        var fit = new LaborSupplyModel(data).Fit();
        Assert.True(fit.Converged);
        Close.To(HandOf(data).SecondStep(), [.. fit.Estimates.Select(estimate => estimate.Value)], 1e-7);
    }

    [ReferenceTheory]
    [InlineData("simulated", "consumption", "z1,z2,z3")]
    [InlineData("mroz_labor_supply", "fincome", "education,experience,experience^2,log(hwage)")]
    public void MatchesTheReference(string name, string consumption, string instruments)
    {
        var model = new LaborSupplyModel(DataOf(name).Rename(consumption, "consumption"), new() { Instruments = instruments.Split(',') });
        GmmChecks.MatchAll(Reference.Case(Folder, name), ["mu", "psi", "sigma"], model.Equation, model.Fit, new());
    }

    [ReferenceFact]
    public void TheSameEstimatorGivesThePublishedReturnToSchooling()
    {
        var data = DataOf("mroz_linear_iv");
        data = data.With("experience2", Square(data["experience"]));
        var x = data.Columns("experience", "experience2", "education").WithConstant();
        var z = data.Columns("experience", "experience2", "meducation", "feducation", "heducation").WithConstant();
        var equation = new Equation("", Log(data["wage"]) - Dot(x, new Parameter("beta", x.Axis)), z);
        string[] names = ["const", "experience", "experience2", "education"];
        GmmChecks.MatchAll(Reference.Case(Folder, "mroz_linear_iv"), names, equation, options => Gmm.Fit([equation], options), new());
    }

    [Fact]
    public void RecoversTheTruth()
    {
        var fit = new LaborSupplyModel(LaborSupplyModel.Simulate(20_000)).Fit();
        Assert.All(LaborSupplyModel.Truth, truth => Assert.True(fit[truth.Key].ConfidenceInterval(0.999).Contains(truth.Value)));
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void CountsRowsWithoutHoursApartFromMissingOnes()
    {
        var data = LaborSupplyModel.Simulate(300);
        var row = data.Rows.Values;
        var gaps = data.With("hours", Where(row <= 10, 0, data["hours"]))
            .With("wage", Where(row > 5 & row <= 13, double.NaN, data["wage"]));
        var (fit, clean) = (new LaborSupplyModel(gaps).Fit(), new LaborSupplyModel(data.Where(row > 13)).Fit());
        Assert.Equal((287, 3), (fit.Observations, fit.Dropped));
        Assert.EndsWith(": 10.", Assert.Single(fit.Warnings));
        Close.To(clean["sigma"].StandardError, fit["sigma"].StandardError, 1e-8);
    }

    [Theory]
    [InlineData("constant", "two or more instruments")]
    [InlineData("z1", "not identified")]
    public void RefusesTooFewInstruments(string instrument, string cause) => Assert.Contains(
        cause,
        Assert.Throws<ModelingException>(
            () => new LaborSupplyModel(LaborSupplyModel.Simulate(50), new() { Instruments = [instrument] }).Fit()).Message);

    private static Dataset DataOf(string name) =>
        Dataset.Load(Reference.PathOf(Folder, Reference.Case(Folder, name).At("data").GetString()!));

    private static HandLaborSupply HandOf(Dataset data) => new(
        data["hours"].ToArray(), data["wage"].ToArray(), data["consumption"].ToArray(),
        [.. data.Columns("z1", "z2", "z3").WithConstant().ToArray().Chunk(4)]);
}

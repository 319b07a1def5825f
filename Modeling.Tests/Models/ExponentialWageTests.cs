using Modeling.Models;
using Modeling.Tests.HandCoded;

namespace Modeling.Tests.Models;

public class ExponentialWageTests
{
    private const string Folder = "exponential-wage";

    [SeededProperty(MaxTest = 25)]
    public void MatchesTheHandCodedResidualsAndJacobian(int seed, byte hours, byte education)
    {
        var data = ExponentialWageModel.Simulate(30, seed);
        double[] Column(string name) => data[name].ToArray();
        var hand = new HandExponentialWage(
            Column("wage"), Column("hours"), Column("education"), Column("family_size"), Column("non_labor_income"));
        var model = new ExponentialWageModel(data);
        using var residual = Compile.Vector(model.Residual, [.. model.Theta]);
        double[] point = [hours / 2000.0 - 0.05, education / 1000.0 - 0.1];

        Assert.Equal(hand.ParameterNames, residual.ParameterNames);
        Close.To(hand.Residuals(point), residual.Value(point), 1e-12, 1e-12);
        residual.CheckJacobian(point, hand.Jacobian(point)).Verify(1e-12);
    }

    [ReferenceTheory]
    [InlineData("simulated")]
    [InlineData("original_design")]
    [InlineData("mroz")]
    public void MatchesTheReferenceUnderBothFirstWeights(string name)
    {
        var model = new ExponentialWageModel(DataOf(name));
        foreach (var (key, weighting) in new[] { ("2sls", Weighting.Instruments), ("identity", Weighting.Identity) })
        {
            GmmChecks.MatchAll(
                Reference.Case(Folder, name).At($"first_weight_{key}"),
                ["theta_hours", "theta_education"],
                new("", model.Residual, model.Instruments),
                model.Fit,
                new() { Weighting = weighting });
        }
    }

    [ReferenceTheory]
    [InlineData("doctor_visits_additive", false)]
    [InlineData("doctor_visits_multiplicative", true)]
    public void MatchesStataOnDoctorVisits(string name, bool multiplicative)
    {
        var expected = Reference.Case(Folder, name);
        string[] names = [.. expected.At("start").EnumerateObject().Select(start => start.Name)];
        static string Ours(string column) => column == "const" ? "constant" : column;
        var model = new ExponentialWageModel(DataOf(name).Rename("docvis", "wage"), new()
        {
            Regressors = [.. names.Select(Ours)],
            Instruments = [.. expected.At("instruments").EnumerateArray().Select(column => Ours(column.GetString()!))],
            MultiplicativeError = multiplicative,
        });
        GmmChecks.MatchAll(expected, names, new("", model.Residual, model.Instruments), model.Fit, new());
    }

    [Fact]
    public void RecoversTheTruthWhereLeastSquaresDoesNot()
    {
        var model = new ExponentialWageModel(ExponentialWageModel.Simulate(20_000));
        var (fit, biased) = (model.Fit(), LeastSquares.Fit(model.Residual));
        Assert.All(ExponentialWageModel.Truth, truth => Assert.True(fit[truth.Key].ConfidenceInterval(0.999).Contains(truth.Value)));
        Assert.False(biased["theta_hours"].ConfidenceInterval(0.999).Contains(0.05));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(52)]
    [InlineData(1e5)]
    public void TheDefaultStartServesHoursInAnyUnit(double scale)
    {
        var data = ExponentialWageModel.Simulate(500);
        var (plain, scaled) =
            (new ExponentialWageModel(data).Fit(), new ExponentialWageModel(data.With("hours", scale * data["hours"])).Fit());
        Close.To(plain["theta_hours"].Value, scale * scaled["theta_hours"].Value, 1e-7);
    }

    [Theory]
    [InlineData("hours,Hours", "family_size,education", "listed twice")]
    [InlineData("hours,education", "education", "not identified")]
    [InlineData("hours,log(school)", "family_size,education", "no column 'school'")]
    public void RefusesBadLists(string regressors, string instruments, string cause)
    {
        var options = new ExponentialWageOptions { Regressors = regressors.Split(','), Instruments = instruments.Split(',') };
        Assert.Contains(cause, Assert.ThrowsAny<ModelingException>(
            () => new ExponentialWageModel(ExponentialWageModel.Simulate(50), options).Fit()).Message);
    }

    private static Dataset DataOf(string name) =>
        Dataset.Load(Reference.PathOf(Folder, Reference.Case(Folder, name).At("data").GetString()!));
}

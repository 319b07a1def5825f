using Modeling.Models;
using Modeling.Tests.HandCoded;
using static Modeling.Functions;

namespace Modeling.Tests.Models;

public class SkillsTests
{
    private static readonly SkillsDesign Small = new() { Jobs = 8 };

    [SeededProperty(MaxTest = 12)]
    public void MatchesTheHandCodedModelOnAnyPanel(int seed, bool commonFirstTheta, bool referenceSkill, bool employment)
    {
        var (data, arrays) = RandomPanel(seed);
        var options = new SkillsOptions { CommonFirstTheta = commonFirstTheta, ReferenceSkill = referenceSkill, Employment = employment };
        var hand = new HandSkills(employment ? arrays : arrays with { Emp = null }, commonFirstTheta, referenceSkill);
        Match(new SkillsModel(data, options), data, hand, seed);
    }

    [SeededProperty(MaxTest = 6)]
    public void MatchesTheHandCodedModelOf2022OnAnyPanel(int seed, bool instrumentsAsWritten)
    {
        var (data, arrays) = RandomPanel(seed);
        var hand = new HandSkillsV2(arrays, instrumentsAsWritten);
        Match(new SkillsV2Model(data, new() { InstrumentsAsWritten = instrumentsAsWritten }), data, hand, seed);
    }

    [Theory]
    [InlineData(4, 3, 3, 0)]
    [InlineData(2, 2, 4, 0)]
    [InlineData(6, 5, 2, 0.15)]
    [InlineData(3, 4, 1, 0)]
    public void RecoversTheTruthWithoutNoise(int skills, int levels, int years, double absent)
    {
        var design = new SkillsDesign { Jobs = 15, Skills = skills, Levels = levels, Years = years, AbsentShare = absent, Noise = 0 };
        var (data, truth) = (SkillsModel.Simulate(design), SkillsModel.Truth(design));
        foreach (var fit in new[] { new SkillsModel(data).Fit(), new SkillsV2Model(data).Fit() })
        {
            Assert.True(fit.Converged, fit.ToString());
            Assert.All(fit.Estimates, estimate => Close.To(truth[estimate.Name], estimate.Value, 0, 1e-8, estimate.Name));
        }
    }

    [Fact]
    public void ErrorsCoverTheTruthAndFollowTheDeltaMethod()
    {
        var (fit, truth) = (new SkillsModel(SkillsModel.Simulate()).Fit(), SkillsModel.Truth());
        Assert.True(fit.IsReliable);
        Assert.Empty(fit.Warnings);
        Assert.InRange(
            fit.Estimates.Average(estimate => estimate.ConfidenceInterval().Contains(truth[estimate.Name]) ? 1.0 : 0), 0.75, 0.99);

        var (beta, sigma) = (fit["beta[job=3]"], fit["sigma[job=3]"]);
        Close.To(1 / (1 - beta.Value), sigma.Value, 1e-12);
        Close.To(sigma.Value * sigma.Value * beta.StandardError, sigma.StandardError, 1e-9);
        Close.To(beta.Value * fit["pi[skill=4,job=3,year=2]"].Value, fit["dlnA[skill=4,job=3,year=2]"].Value, 1e-12);
    }

    [Fact]
    public void WarnsOfAJobWhoseSigmaIsUnbounded()
    {
        var data = SkillsModel.Simulate(Small);
        var found = new SkillsModel(data).Fit().Estimates.ToDictionary(estimate => estimate.Name, estimate => estimate.Value);
        double[] constants = [.. data["education"].ToArray()
            .Zip(data["year"].ToArray(), (e, t) => found.GetValueOrDefault($"gamma[education={e},year={t}]"))];

        // Scaling emp, net of gamma, gives job 5 a beta of 1.
        var gamma = Tensor.From(constants, data.Rows);
        var emp = Where(data["job"] == 5, gamma + (data["emp"] - gamma) / found["beta[job=5]"], data["emp"]);
        var fit = new SkillsModel(data.With("emp", emp)).Fit();
        Assert.StartsWith("Weakly identified: beta[job=5], for 1 of 8 jobs.", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void TheInstrumentsOf2022DoNotIdentifyManyJobs()
    {
        var model = new SkillsV2Model(SkillsModel.Simulate(), new() { InstrumentsAsWritten = true });
        Assert.Contains("not identified", Assert.Throws<ModelingException>(() => model.Fit()).Message);
        var fit = Gmm.Fit(model.Equations, SkillEquations.Estimator with { Optimiser = new() { MaxIterations = 3 } });

        // Of the 12 indexes, the exact sum equation makes one at each level a combination of the constants.
        Assert.Equal(20 - (12 - 3), fit.FlatDirections.Count);
    }

    [Fact]
    public void NeedsNoParticularLabelsOrOrderOfRows()
    {
        var data = SkillsModel.Simulate(Small);
        double[] Reversed(string name) => [.. data[name].ToArray().Reverse()];
        var relabelled = Dataset.From([.. data.ColumnNames.Select(name => (name, name switch
        {
            "job" => (ColumnValues)Array.ConvertAll(Reversed(name), job => $"trade {job}"),
            "education" => Array.ConvertAll(Reversed(name), level => 7 + level * level),
            _ => Reversed(name),
        }))]);
        var (plain, fit) = (new SkillsModel(data).Fit(), new SkillsModel(relabelled).Fit());
        Close.To(plain.Objective, fit.Objective, 1e-8);
        Close.To(plain["sigma[job=2]"].StandardError, fit["sigma[job=trade 2]"].StandardError, 1e-6);
        Close.To(plain["gamma[education=3,year=1]"].Value, fit["gamma[education=16,year=1]"].Value, 1e-6);
    }

    [Fact]
    public void GivesNoParameterToAYearWithoutChangesOrAJobWithoutEmployment()
    {
        var data = SkillsModel.Simulate(Small);
        data = data.With("dlns2", Where(data["year"] == 1, double.NaN, data["dlns2"]))
            .With("emp", Where(data["job"] == 1, double.NaN, data["emp"]));
        var fit = new SkillsModel(data).Fit();
        Assert.True(fit.IsReliable);
        Assert.DoesNotContain(
            fit.Estimates.Concat(fit.Derived), estimate => estimate.Name.Contains("year=1") || estimate.Name == "beta[job=1]");
        Assert.All(fit.Derived, estimate => Assert.True(estimate.StandardError > 0, estimate.Name));
        Assert.Equal(
            [new("skill", 8 * 3 * 2 * 4, 8 * 3), new("sum", 8 * 3 * 3, 0), new("employment", 7 * 2 * 2, 8 * 2 + 2 * 2)], fit.Equations);
    }

    [Fact]
    public void RefusesFilesThatItCannotRead()
    {
        var data = SkillsModel.Simulate(Small);
        static string Refusal(Dataset bad) => Assert.ThrowsAny<ModelingException>(() => new SkillsModel(bad)).Message;
        Assert.Contains("two rows for job 1, education 1 and year 1", Refusal(data.With("year", Min(data["year"], 1))));
        Assert.Contains("no column 's4'", Refusal(data.Rename("s4", "abstract")));
        Assert.Contains("two-equation form", Refusal(data.Where(data["education"] == 2)));

        string[] levels = ["low", "middle", "high"];
        ColumnValues Column(string name) =>
            name == "education" ? Array.ConvertAll(data[name].ToArray(), e => levels[(int)e - 1]) : data[name].ToArray();
        Assert.Contains("Education must be a number", Refusal(Dataset.From([.. data.ColumnNames.Select(name => (name, Column(name)))])));
        Assert.Throws<ModelingException>(() => SkillsModel.Simulate(new() { Levels = 1 }));
    }

    private static (Dataset Data, SkillArrays Arrays) RandomPanel(int seed)
    {
        var random = new Random(seed);
        var design = new SkillsDesign
        {
            Jobs = random.Next(6, 9),
            Skills = random.Next(2, 6),
            Levels = random.Next(3, 5),
            Years = random.Next(2, 4),
            AbsentShare = 0.15,
            Noise = 0.3,
        };
        var data = SkillsModel.Simulate(design, seed);
        int[] Ids(string name) => Array.ConvertAll(data[name].ToArray(), id => (int)id);
        double[][] BySkill(string prefix) =>
            [.. data.Columns([.. Enumerable.Range(1, design.Skills).Select(k => prefix + k)]).ToArray().Chunk(design.Skills)];
        return (data, new(Ids("job"), Ids("education"), Ids("year"), BySkill("s"), BySkill("dlns"), BySkill("z"), data["emp"].ToArray()));
    }

    private static void Match(SkillEquations model, Dataset data, HandSkillEquations hand, int seed)
    {
        using var first = Compile.Vector(model.Equations[0].Residual, SkillRows.ParametersOf(model));
        Assert.Equal(hand.ParameterNames, first.ParameterNames);
        Close.To(hand.NeutralStart(), first.Start, 1e-12, 1e-14, "start");

        var random = new Random(seed);
        var values = hand.ParameterNames.ToDictionary(name => name, name => random.NextDouble() - (name.Contains("theta") ? 0 : 0.5));
        var (point, rows) = (values.Values.ToArray(), SkillRows.Of(model, data, values));
        Assert.Equal(hand.RowNames, rows.Keys);
        Close.To(hand.Residuals(point), [.. rows.Values.Select(row => row.Residual)], 1e-12, 1e-14, "residual");
        double[] xi = [.. rows.Values.SelectMany(row => hand.ParameterNames.Select(name => row.Xi.GetValueOrDefault(name)))];
        Close.To([.. hand.Jacobian(point).ToDense().Cast<double>()], xi, 1e-11, 1e-14, "Xi");

        var (objective, gradient, _) = GmmChecks.Derivatives(model.Equations, SkillEquations.Estimator, values);
        Close.To(hand.Objective(point), objective, 1e-9, 0, "Q");
        Close.To(hand.Gradient(point), gradient, 1e-8, 1e-13, "gradient");
    }
}

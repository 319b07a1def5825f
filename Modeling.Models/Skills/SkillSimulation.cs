using static System.FormattableString;

namespace Modeling.Models;

/// <summary>The shape of simulated data for the skill models.</summary>
public sealed record SkillsDesign
{
    /// <summary>The number of jobs.</summary>
    public int Jobs { get; init; } = 20;

    /// <summary>The number of skills, at least 2.</summary>
    public int Skills { get; init; } = 4;

    /// <summary>The number of levels of education, at least 2.</summary>
    public int Levels { get; init; } = 3;

    /// <summary>The number of years.</summary>
    public int Years { get; init; } = 3;

    /// <summary>The standard deviation of the errors in dlns and emp.</summary>
    public double Noise { get; init; } = 0.002;

    /// <summary>The chance that a cell is absent. Above 0, the panel is unbalanced.</summary>
    public double AbsentShare { get; init; }
}

/// <summary>Draws parameters, then cells that satisfy the sum equation exactly and the other two up to noise.</summary>
internal sealed class SkillSimulation
{
    private const double FirstTheta = 0.3;
    private readonly Dictionary<string, double> truth = new() { ["theta[skill=1]"] = FirstTheta };
    private readonly List<double[]> rows = [];
    private readonly SkillsDesign design;
    private readonly Sampler random;
    private readonly double[][] theta;

    public SkillSimulation(SkillsDesign design, int seed)
    {
        Sampler.Count(design.Jobs, "job");
        Sampler.Count(design.Years, "year");
        if (design is not { Skills: >= 2, Levels: >= 2 })
            throw new ModelingException(
                $"A simulation needs at least two skills and two levels of education, not {design.Skills} and {design.Levels}.");
        if (design is not { Noise: >= 0 and < double.PositiveInfinity, AbsentShare: >= 0 and < 1 })
            throw new ModelingException(
                Invariant($"A simulation needs Noise >= 0 and 0 <= AbsentShare < 1, not {design.Noise} and {design.AbsentShare}."));

        (this.design, random) = (design, new(seed));
        theta = Each(design.Levels, e =>
            Each(design.Skills, k => Keep($"theta[skill={k},education={e}]", k == 1 ? FirstTheta : random.Uniform(0.2, 0.7))));
        var gamma = Each(design.Years, t =>
            Each(design.Levels, e => e == 1 ? 0 : Keep($"gamma[education={e},year={t}]", random.Normal(0, 0.1))));
        for (var job = 1; job <= design.Jobs; job++)
        {
            var beta = Keep($"beta[job={job}]", random.Uniform(0.2, 0.8));
            for (var year = 1; year <= design.Years; year++)
                AddCells(job, year, beta, gamma[year - 1]);
        }
    }

    public IReadOnlyDictionary<string, double> Truth => truth;

    public Dataset Data
    {
        get
        {
            string[] BySkill(string prefix) => Each(design.Skills, k => $"{prefix}{k}");
            string[] names = ["job", "education", "year", .. BySkill("s"), .. BySkill("dlns"), .. BySkill("z"), "emp"];
            return Dataset.From([.. names.Select((name, at) => (name, rows.Select(row => row[at]).ToArray()))]);
        }
    }

    /// <summary>The values at 1, 2, ..., count.</summary>
    private static T[] Each<T>(int count, Func<int, T> value) => [.. Enumerable.Range(1, count).Select(value)];

    private double Keep(string name, double value) => truth[name] = value;

    private void AddCells(int job, int year, double beta, double[] gamma)
    {
        var pi = Each(design.Skills, k => Keep($"pi[skill={k},job={job},year={year}]", k == 1 ? 0 : random.Normal(0, 0.5)));
        var common = Sampler.Draw(design.Skills, () => random.Uniform(0.1, 0.5));
        var s = Array.ConvertAll(theta, weights =>
        {
            var raw = Array.ConvertAll(common, shared => shared + random.Uniform(0, 0.5));
            var total = raw.Zip(weights, (value, weight) => value * weight).Sum();
            return Array.ConvertAll(raw, value => value / total);
        });
        double[] index = [.. s.Select((own, e) => own.Select((value, k) => theta[e][k] * value * pi[k]).Sum())];
        for (var e = 0; e < design.Levels; e++)
        {
            var dlns = pi.Select(shift => index[e] - shift + random.Normal(0, design.Noise));
            var z = s[e].Select((own, k) => (s.Sum(level => level[k]) - own) / (design.Levels - 1));
            var emp = e == 0 ? double.NaN : beta * (index[e] - index[e - 1]) + gamma[e] + random.Normal(0, design.Noise);
            if (random.Uniform() >= design.AbsentShare)
                rows.Add([job, e + 1, year, .. s[e], .. dlns, .. z, emp]);
        }
    }
}

using Modeling.Models;
using Modeling.Tests.HandCoded;
using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Xi of the three-equation skill model on 62 simulated jobs. The figure is its number of nonzeros.</summary>
internal static class SkillJacobian
{
    public static Func<double[]> Automatic(Setting setting)
    {
        var data = Simulated();
        var (skill, education, job, unit) =
            (new Axis("skill", 4), data.Factor("education"), data.Factor("job"), data.Factor("job", "year"));
        var period = data.Factor("education", "year");
        Tensor BySkill(string stem) => Stack(skill, [.. skill.Labels.Select(k => data[stem + k])]);
        var theta = new Parameter("theta", [skill, education.Axis]).WithTied(education.Axis, "skill=1");
        Parameter pi = new("pi", [skill, unit.Axis]), beta = new("beta", job.Axis), gamma = new("gamma", period.Axis);

        var share = theta[education] * BySkill("s");
        var index = Dot(share, pi[unit]);
        var employment = data["emp"] - beta[job] * data.Difference(index, "education", unit) - gamma[period];
        Tensor[] equations = [BySkill("dlns") - index + pi[unit], 1 - Sum(share, skill), Where(IsMissing(employment), 0, employment)];
        var functions = Array.ConvertAll(equations, equation => Compile.Vector(equation, setting.Engine, theta, pi, beta, gamma));

        var point = Point(functions[0].ParameterNames);
        double? nonzeros = null;
        return () =>
        {
            var blocks = Array.ConvertAll(functions, f => f.Jacobian(point));
            return [nonzeros ??= blocks.Sum(block => block.Entries().Count(entry => entry.Value != 0))];
        };
    }

    public static Func<double[]> ByHand()
    {
        var data = Simulated();
        int[] Codes(string name) => [.. data[name].ToArray().Select(code => (int)code)];
        double[][] BySkill(string stem) => [.. data.Columns([.. Enumerable.Range(1, 4).Select(k => stem + k)]).ToArray().Chunk(4)];
        SkillArrays arrays =
            new(Codes("job"), Codes("education"), Codes("year"), BySkill("s"), BySkill("dlns"), BySkill("z"), data["emp"].ToArray());
        var model = new HandSkills(arrays, referenceSkill: false);

        var point = Point(model.ParameterNames);
        double? nonzeros = null;
        return () =>
        {
            var xi = model.Jacobian(point);
            return [nonzeros ??= xi.Entries.Count(entry => entry.Value != 0)];
        };
    }

    private static Dataset Simulated() => SkillsModel.Simulate(new() { Jobs = 62 });

    // The two models order their parameters differently, so each value comes from its name.
    private static double[] Point(IEnumerable<string> names) =>
        [.. names.Select(name => 1 + 0.5 * Math.Sin(name.Select((letter, at) => (at + 1.0) * letter).Sum()))];
}

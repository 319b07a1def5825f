using System.Text.Json;
using Modeling.Tests.HandCoded;
using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Xi of the three-equation skill model on the real data, at the author's point. The figure is its number of nonzeros.</summary>
internal static class SkillJacobian
{
    public static Func<double[]> Automatic(Setting setting)
    {
        var data = Dataset.Load(setting.Reference("skills", "cells.csv"));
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

        var point = Point(setting, functions[0].ParameterNames);
        double? nonzeros = null;
        return () =>
        {
            var blocks = Array.ConvertAll(functions, f => f.Jacobian(point));
            return [nonzeros ??= blocks.Sum(block => block.Entries().Count(entry => entry.Value != 0))];
        };
    }

    public static Func<double[]> ByHand(Setting setting)
    {
        var data = Dataset.Load(setting.Reference("skills", "cells.csv"));
        int[] Codes(string name) => [.. data[name].ToArray().Select(code => (int)code)];
        double[][] BySkill(string stem) => [.. data.Columns([.. Enumerable.Range(1, 4).Select(k => stem + k)]).ToArray().Chunk(4)];
        SkillArrays arrays =
            new(Codes("job"), Codes("education"), Codes("year"), BySkill("s"), BySkill("dlns"), BySkill("z"), data["emp"].ToArray());
        var model = new HandSkills(arrays, referenceSkill: false);

        var point = Point(setting, model.ParameterNames);
        double? nonzeros = null;
        return () =>
        {
            var xi = model.Jacobian(point);
            return [nonzeros ??= xi.Entries.Count(entry => entry.Value != 0)];
        };
    }

    // The lowest level of education has no employment equation, and so no gamma in the author's point.
    private static double[] Point(Setting setting, IEnumerable<string> names)
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(setting.Reference("skills", "expected.json")));
        var stored = expected.RootElement.GetProperty("cases").GetProperty("three_equation")
            .GetProperty("author_point").GetProperty("parameters");
        return [.. names.Select(name => stored.TryGetProperty(name, out var entry) ? entry.GetProperty("value").GetDouble() : 0)];
    }
}

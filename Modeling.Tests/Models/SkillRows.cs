using Modeling.Models;

namespace Modeling.Tests.Models;

/// <summary>A skill model's residuals and their derivatives, by names such as sum[job=1,education=2,year=2006].</summary>
internal static class SkillRows
{
    public static Parameter[] ParametersOf(SkillEquations model) =>
        [.. new[] { model.Theta, model.Pi, model.Beta, model.Gamma }.OfType<Parameter>()];

    public static Dictionary<string, (double Residual, Dictionary<string, double> Xi)> Of(
        SkillEquations model, Dataset data, IReadOnlyDictionary<string, double> values)
    {
        var cell = data.Factor("job", "education", "year");
        var rows = new Dictionary<string, (double, Dictionary<string, double>)>();
        foreach (var equation in model.Equations)
        {
            using var function = Compile.Vector(equation.Residual, ParametersOf(model));
            double[] point = [.. function.ParameterNames.Select(name => values[name])];
            var xi = function.Jacobian(point).Entries().ToLookup(entry => entry.Row);
            string[] skills = equation.Residual.Axes is [_, var skill] ? [.. skill.Labels.Select(label => $",skill={label}")] : [""];
            foreach (var (at, residual) in function.Value(point).Index().Where(pair => !double.IsNaN(pair.Item)))
            {
                rows[$"{equation.Name}[{cell.Axis.Labels[cell.Positions[at / skills.Length]]}{skills[at % skills.Length]}]"] =
                    (residual, xi[at].ToDictionary(entry => function.ParameterNames[entry.Column], entry => entry.Value));
            }
        }
        return rows;
    }
}

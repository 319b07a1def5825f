namespace Modeling.Models;

public sealed partial class IncomeProcessModel
{
    /// <summary>The data against a fit of this model: the variances by period, and any covariances by lead.</summary>
    public Chart[] Pictures(Fit fit)
    {
        var (t, s) = (Period.ToArray(), Lead.ToArray());
        var (data, model) = (fit.Evaluate(Targets.Values), fit.Evaluate(Functions.Where(sample.IsMatched, Implied, double.NaN)));
        int[] moments = [.. Enumerable.Range(0, t.Length).Where(at => double.IsFinite(data[at] + model[at]))];
        Chart Draw(Chart chart, IEnumerable<int> shown, Func<int, double> place)
        {
            var groups = shown.GroupBy(place).OrderBy(group => group.Key).ToArray();
            var x = Array.ConvertAll(groups, group => group.Key);
            return chart.WithPoints("Data", x, groups.Select(group => group.Average(at => data[at])))
                .WithLine("Model", x, groups.Select(group => group.Average(at => model[at])));
        }

        List<Chart> charts = [];
        if (Array.FindAll(moments, at => s[at] == 0) is { Length: > 0 } variances)
        {
            var (label, offset) = sample.IsByAge ? ("Age", settings.FirstAge - 1) : ("Period", 0);
            charts.Add(Draw(new("The variance of log income", label, "Variance"), variances, at => t[at] + offset));
        }
        if (Array.Exists(moments, at => s[at] > 0))
        {
            var chart = new Chart("The covariance of log income", "Lead", "Covariance") { Caption = "Each lead's mean over periods." };
            charts.Add(Draw(chart, moments, at => s[at]));
        }
        return [.. charts];
    }
}

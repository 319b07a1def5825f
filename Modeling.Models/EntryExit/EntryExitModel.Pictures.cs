namespace Modeling.Models;

public sealed partial class EntryExitModel
{
    /// <summary>The choice probabilities of a fit of this model, against the frequencies in the data.</summary>
    public Chart[] Pictures(Fit fit)
    {
        const int MostPoints = 15;
        var decisions = sample.Decisions;
        var (x, state) = (decisions["x"].ToArray(), (2 * decisions["a"] + decisions["r"]).ToArray());
        var (chosen, p, type) = (d.ToArray(), fit.Evaluate(Probability), market.Positions);
        var chart = new Chart("Choice probabilities", "Market type, x", "Probability of operating")
        {
            Caption = $"Lines are the equilibrium; points are frequencies{(market.Axis.Length > MostPoints ? " in groups of types" : "")}.",
        };
        string[] names = ["Out, rival out", "Out, rival in", "In, rival out", "In, rival in"];
        foreach (var (code, name) in names.Index())
        {
            var groups = Enumerable.Range(0, x.Length).Where(row => state[row] == code && double.IsFinite(chosen[row] + p[row]))
                .GroupBy(row => (long)type[row] * MostPoints / market.Axis.Length).OrderBy(group => group.Key).ToArray();
            double[] Means(double[] values) => Array.ConvertAll(groups, rows => rows.Average(row => values[row]));
            chart = chart.WithLine(name, Means(x), Means(p)).WithPoints(name, Means(x), Means(chosen));
        }
        return [chart];
    }
}

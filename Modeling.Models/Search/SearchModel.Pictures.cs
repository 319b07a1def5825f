using static Modeling.Functions;

namespace Modeling.Models;

public sealed partial class SearchModel
{
    /// <summary>The wages and the durations in the data, against a fit of this model.</summary>
    public Chart[] Pictures(Fit fit) => [WagePicture(fit), DurationPicture(fit)];

    private Chart WagePicture(Fit fit)
    {
        double[] y = [.. sample.SeenWages.Select(wage => Math.Log(wage))];
        var (low, bins) = (y.Min(), Math.Clamp((int)Math.Sqrt(y.Length), 4, 40));
        var width = (y.Max() - low) / bins;
        var shares = new double[bins];
        foreach (var value in y)
            shares[Math.Min((int)((value - low) / width), bins - 1)] += 1.0 / y.Length;

        double[] grid = [.. Enumerable.Range(-50, 261).Select(step => low + step * bins * width / 200)];
        var at = Tensor.From(grid, new Axis("point", grid.Length));
        return new Chart("Wages and offers", "Log wage", "Density") { Caption = "Offers below the reservation wage are never seen." }
            .WithPoints("Data", shares.Select((_, bin) => low + (bin + 0.5) * width), shares.Select(share => share / width))
            .WithLine("Accepted wages", grid, fit.Evaluate(Exp(LogDensity(at))))
            .WithLine("Offers", grid, fit.Evaluate(Normal.Pdf(at, Mu, Sigma)), dashed: true);
    }

    private Chart DurationPicture(Fit fit)
    {
        const double LongestShown = 60;
        double[] months = [.. Enumerable.Range(0, (int)Math.Min(sample.SeenMonths.Max(), LongestShown) + 1).Select(t => (double)t)];
        return new Chart("Durations of unemployment", "Months so far", "Share unemployed at least as long")
        {
            Caption = "A constant exit rate h gives (1 - h)^t. Data above the line's tail suggest that exits slow with time.",
        }
            .WithPoints("Data", months, months.Select(t => sample.SeenMonths.Average(seen => seen >= t ? 1 : 0)))
            .WithLine("Model", months, months.Select(t => Math.Pow(1 - fit["h"].Value, t)));
    }
}

namespace Modeling.Models;

// The likelihood is flat in w* far below the wages, and a few stray wages put a local maximum there.
public sealed partial class SearchModel
{
    // h and delta have closed forms. The published objective has many local maxima, so it starts where the source does.
    private (double H, double Delta, double Mu, double Sigma, double Wstar) Start()
    {
        if (settings.Objective == SearchObjective.AsPublished)
            return (0.5, 0.03, 2, 1, 5);
        double[] y = [.. sample.SeenWages.Select(wage => Math.Log(wage))];
        var (h, mean) = (Math.Min(1 / (1 + sample.SeenMonths.Average()), 0.99), y.Average());
        var deviation = Math.Sqrt(y.Average(value => Math.Pow(value - mean, 2)));
        if (deviation <= settings.ErrorDeviation)
        {
            throw new ModelingException(FormattableString.Invariant(
                $"Log wages have a standard deviation of {deviation:G3}, which their error of {settings.ErrorDeviation} alone exceeds."));
        }
        return (h, Math.Min(h * sample.Searchers / sample.Workers, 0.99), mean, deviation, sample.SeenWages.Min());
    }

    private Fit Maximise(FitOptions options)
    {
        var fit = MaximumLikelihood.Fit(LogLikelihood, options);
        if (settings.Objective == SearchObjective.AsPublished || fit.WasCutShort(options))
            return fit;
        bool Improves(Fit other) => other.LogLikelihood > fit.LogLikelihood + (other.IsReliable && !fit.IsReliable ? -1e-6 : 1e-6);

        if (options.HasStart())
        {
            var isSound = fit.IsReliable && ShowsFloor(fit);
            return !isSound && Maximise(options.WithOwnStart()) is var own && Improves(own) ? own.NotingOwnStart() : fit;
        }

        double[] wages = [.. sample.SeenWages.Order()];
        var floor = wages[wages.Length / 50];
        if (fit.Fixed.ContainsKey("wstar") || Math.Log(floor / wages[0]) < 5 * settings.ErrorDeviation)
            return fit;
        var higher = MaximumLikelihood.Fit(LogLikelihood, options with { Start = new Dictionary<string, double> { ["wstar"] = floor } });
        return Improves(higher) ? higher : fit;
    }

    /// <summary>False when a sample of this size would hardly hold an offer below w*, so that the data cannot show where it lies.</summary>
    private bool ShowsFloor(Fit fit) => fit.Fixed.ContainsKey("wstar") || sample.SeenWages.Length * fit.Evaluate(Normal.Cdf(-Margin))[0] >= 3;
}

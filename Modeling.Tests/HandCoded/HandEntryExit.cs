namespace Modeling.Tests.HandCoded;

/// <summary>
/// The entry-exit model on rows of (x, a, r, d): cell probabilities, the mean log-likelihood, and the residuals d - p with
/// instruments (1, x, a, r, x a). phi4 is zero unless it is set free.
/// </summary>
internal sealed class HandEntryExit : HandInstrumentedEquation
{
    private readonly int[] d;
    private readonly int[] cellOfRow;
    private readonly double discount;

    public HandEntryExit(double[] x, int[] a, int[] r, int[] d, bool freePhi4 = false, double discount = 0.95)
        : base([.. x.Select((_, i) => new[] { 1, x[i], a[i], r[i], x[i] * a[i] })])
    {
        (this.d, this.discount) = (d, discount);
        ParameterNames = [.. Enumerable.Range(0, freePhi4 ? 5 : 4).Select(k => $"phi{k}")];
        var groups = Enumerable.Range(0, d.Length).GroupBy(i => (X: x[i], A: a[i], R: r[i])).OrderBy(rows => rows.Key).ToArray();
        Cells = [.. groups.Select(rows => (rows.Key.X, rows.Key.A, rows.Key.R, rows.Count(), rows.Average(i => d[i])))];
        cellOfRow = new int[d.Length];
        for (var c = 0; c < groups.Length; c++)
            foreach (var row in groups[c])
                cellOfRow[row] = c;
    }

    public string[] ParameterNames { get; }

    /// <summary>The cells with at least one row, ordered by x, then a, then r. The frequency is the mean of d.</summary>
    public (double X, int A, int R, int Count, double Frequency)[] Cells { get; }

    public double[] Probabilities(double[] point) => [.. Solve(point).Select(cell => cell.Market.Probability(cell.State))];

    /// <summary>dp/dphi, indexed [cell, parameter].</summary>
    public double[,] ProbabilityJacobian(double[] point)
    {
        var jacobian = new double[Cells.Length, point.Length];
        foreach (var (c, (market, state, _, _)) in Solve(point).Index())
            for (var k = 0; k < point.Length; k++)
                jacobian[c, k] = market.ProbabilitySlope(state, k);
        return jacobian;
    }

    public override double[] Residuals(double[] point)
    {
        var probabilities = Probabilities(point);
        return [.. d.Select((choice, i) => choice - probabilities[cellOfRow[i]])];
    }

    public override double[,] Jacobian(double[] point)
    {
        var byCell = ProbabilityJacobian(point);
        var jacobian = new double[d.Length, point.Length];
        for (var i = 0; i < d.Length; i++)
            for (var k = 0; k < point.Length; k++)
                jacobian[i, k] = -byCell[cellOfRow[i], k];
        return jacobian;
    }

    /// <summary>With log odds L, a cell adds its share of the rows times f L - log(1 + exp L).</summary>
    public double LogLikelihood(double[] point)
    {
        var mean = 0.0;
        foreach (var (market, state, share, frequency) in Solve(point))
        {
            var odds = market.LogOdds(state);
            mean += share * (frequency * odds - Math.Max(odds, 0) - Math.Log(1 + Math.Exp(-Math.Abs(odds))));
        }
        return mean;
    }

    /// <summary>The mean of (f - p) dL.</summary>
    public double[] Gradient(double[] point)
    {
        var gradient = new double[point.Length];
        foreach (var (market, state, share, frequency) in Solve(point))
            for (var k = 0; k < point.Length; k++)
                gradient[k] += share * (frequency - market.Probability(state)) * market.LogOddsSlope(state, k);
        return gradient;
    }

    /// <summary>The mean of (f - p) d2L - p (1 - p) dL dL'.</summary>
    public double[,] Hessian(double[] point)
    {
        var hessian = new double[point.Length, point.Length];
        foreach (var cells in Solve(point).GroupBy(cell => cell.Market))
            for (var k = 0; k < point.Length; k++)
                for (var l = 0; l <= k; l++)
                {
                    var curvature = cells.Key.LogOddsCurvature(k, l);
                    foreach (var (market, state, share, frequency) in cells)
                    {
                        var information = market.ProbabilitySlope(state, k) * market.LogOddsSlope(state, l);
                        hessian[k, l] += share * ((frequency - market.Probability(state)) * curvature[state] - information);
                    }
                    hessian[l, k] = hessian[k, l];
                }
        return hessian;
    }

    // Each cell with its market's equilibrium, which is solved once for each x.
    private IEnumerable<(HandEquilibrium Market, int State, double Share, double Frequency)> Solve(double[] point)
    {
        double[] phi = ParameterNames.Length == 5 ? point : [.. point, 0];
        foreach (var cells in Cells.GroupBy(cell => cell.X))
        {
            var market = new HandEquilibrium(cells.Key, phi, discount);
            foreach (var cell in cells)
                yield return (market, HandEquilibrium.State(cell.A, cell.R), (double)cell.Count / d.Length, cell.Frequency);
        }
    }
}

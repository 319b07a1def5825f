namespace Modeling;

/// <summary>What a fit says about the noise of its simulation.</summary>
internal sealed partial class MomentEstimation
{
    /// <summary>With fewer degrees of freedom, an estimated variance is often wrong by more than a quarter.</summary>
    private const int FewestSimulated = 30;

    protected override bool IsSimulated(Axis rows) => simulation.Counts(rows);

    private static string NamesOf(IEnumerable<Factor> units) => Wording.List(units.Select(one => $"'{one.Name}'"));

    private Fit WithSimulationChecked(Fit fit, Estimated estimated, Diagnosis diagnosis)
    {
        var said = new List<string>();
        if (simulation.HasObservedDraws)
            said.Add("counted where each observation has its own draws");
        if (simulation.Counted.Length > 0)
        {
            var isOverstated = !Array.TrueForAll(simulation.Counted, simulation.AreIndependent);
            said.Add($"counted for {NamesOf(simulation.Counted)}{(isOverstated ? ", and overstated for Halton draws" : "")}");
        }
        if (simulation.LeftOut.Length > 0)
            said.Add($"left out for {NamesOf(simulation.LeftOut)}{CheckLeftOut(estimated, diagnosis)}");

        if (Array.FindAll(simulation.Counted, units => simulation.FreedomOf(units) < FewestSimulated) is [_, ..] few)
        {
            diagnosis.Warn(
                FindingKind.SmallSample,
                $"The noise of simulation is estimated from few units of {NamesOf(few)}, so the errors are imprecise.",
                "Simulate more.");
        }
        return said.Count == 0 ? fit : fit.WithChoice(SimulationNoise.Topic, string.Join("; ", said));
    }

    /// <summary>Measures the noise that is left out, warns if it is notable, and gives a clause on how large it is.</summary>
    private string CheckLeftOut(Estimated estimated, Diagnosis diagnosis)
    {
        // A fit on observations has checked its other datasets already.
        bool IsMeasured(Factor units) => simulation.AreIndependent(units) && simulation.FreedomOf(units) > 0
            && !(HasObservations && units.Axis.Kind == AxisKind.Rows);
        var measured = Array.FindAll(simulation.LeftOut, IsMeasured);
        if (measured.Length == 0 || Partition is not null || !diagnosis.IsReliable || estimated.Step is not { Influence: { } own } step)
            return "";

        var noise = new Influence(own.Multipliers, [], Array.ConvertAll(measured, simulation.VarianceFrom));
        var inputs = Space.Bind(estimated.Optimum.Minimum.Point);
        var added = Scaling.None.Sandwich([step with { Cross = null }], new(Workspace, Covariance.Robust, noise), inputs).Uncertainty;
        double[] growth = [.. added.Variances(SparseMatrix.Identity(Space.Count)).Zip(estimated.Variances, (a, v) => Math.Sqrt(1 + a / v))];
        var largest = growth.Where(double.IsFinite).DefaultIfEmpty(1).Max();
        if (largest > NotableGrowth)
        {
            var at = Array.IndexOf(growth, largest);
            var mayBeGiven = Array.Exists(measured, units => units.Axis.Kind == AxisKind.Rows);
            diagnosis.Warn(
                FindingKind.SimulationNoise,
                $"These errors leave out the noise of the means over {NamesOf(measured)}. With it, the error of {Space.Free[at].Name} is " +
                $"{Wording.Number(largest, 2)} times as large.",
                "Simulate more, or count it by giving the independent units as Simulated." +
                (mayBeGiven ? " If the rows are a grid or a census, put their values along an Axis, with Tensor.From." : ""),
                at);
        }
        return $", which would add up to {Wording.Number(Math.Round(100 * (largest - 1), 1))}% to an error";
    }
}

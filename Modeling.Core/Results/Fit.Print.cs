namespace Modeling;

public sealed partial record Fit
{
    /// <summary>The most estimates that are shown without being asked for.</summary>
    internal const int RowsAtAGlance = 100;

    /// <summary>The last search may converge although an earlier step, or the iteration of the weight, did not.</summary>
    internal string HowItEnded => Convergence.Reason == StopReason.Unknown ? (Converged ? "Converged." : "Not converged.")
        : Converged || !Convergence.Converged ? Convergence.Description
        : "Not converged: the last search ended at an optimum, but another step did not.";

    /// <summary>The fit as a table of text. With more than 100 estimates, the longest indexed parameters are summarised.</summary>
    public override string ToString() =>
        new FitTable(this) { MaxRows = RowsAtAGlance, HowToSeeAll = "ToString(TableFormat.Text) prints them all." }.ToString();

    /// <summary>The whole fit as a table. For more choices, or several fits side by side, see <see cref="FitTable"/>.</summary>
    public string ToString(TableFormat format) => new FitTable(this).ToString(format);
}

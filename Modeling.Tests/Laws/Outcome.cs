using static Modeling.Functions;

namespace Modeling.Tests.Laws;

/// <summary>A fit, with the index of its model and the scope in which that was built.</summary>
internal sealed record Outcome(Fit Fit, Tensor Index, Scope Scope)
{
    /// <summary>Asserts that two fits have the same numbers. If neither is reliable, there is nothing to compare.</summary>
    public Verdict Agrees(Outcome other, double tolerance = 1e-6, bool sameDropped = true)
    {
        if (!Fit.IsReliable && !other.Fit.IsReliable)
            return Verdict.Skipped;
        Assert.True(Fit.Converged && other.Fit.Converged, $"Only one of the fits converged:\n{Fit}\n{other.Fit}");
        Assert.Contains(Fit.Estimates, estimate => estimate.StandardError > 0);

        Close.To(Fit.Observations, other.Fit.Observations, 0, what: "observations");
        if (sameDropped)
            Close.To(Fit.Dropped, other.Fit.Dropped, 0, what: "dropped");
        SameByName(Fit.Estimates, other.Fit.Estimates, tolerance);
        Close.To(Fit.Objective, other.Fit.Objective, tolerance, tolerance, "objective");
        SameByName(DerivedMeans(), other.DerivedMeans(), tolerance);
        return Verdict.Held;
    }

    private List<Estimate> DerivedMeans()
    {
        var overall = Fit.Derive("mean", Mean(Index, Scope.Rows));
        Assert.True(double.IsFinite(overall.Value), "The derived mean of the index is not a number.");

        var job = Scope.Factor("job");
        var jobMean = Mean(Index, job)[job];
        return [overall, Fit.Derive("mean of squared job means", Mean(Square(jobMean), Scope.Rows))];
    }

    /// <summary>A level that one dataset lacks must have no value in the other's fit.</summary>
    private static void SameByName(IReadOnlyList<Estimate> expected, IReadOnlyList<Estimate> actual, double tolerance)
    {
        static Estimate Find(IReadOnlyList<Estimate> estimates, string name) =>
            estimates.SingleOrDefault(estimate => estimate.Name == name) ?? new(name, double.NaN, double.NaN);

        void Same(double left, double right, double absolute, string what)
        {
            if (!double.IsNaN(left) || !double.IsNaN(right))
                Close.To(left, right, tolerance, absolute, what);
        }

        foreach (var name in expected.Concat(actual).Select(estimate => estimate.Name).Distinct())
        {
            var left = Find(expected, name);
            var right = Find(actual, name);

            // Estimates are of the order of one, but any of them may happen to lie near zero.
            Same(left.Value, right.Value, absolute: tolerance / 10, name);
            Same(left.StandardError, right.StandardError, absolute: 0, $"error of {name}");
        }
    }
}

using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>What a sum or a mean by group is when its groups are clusters, targets, or out of the sample.</summary>
public class WholeGroupTests
{
    private static readonly Parameter A = new("a");
    private static readonly Parameter B = new("b");

    private readonly Dataset data = Dataset.From(
        ("g", Make(120, i => i / 4)),
        ("kind", Make(120, i => i % 3)),
        ("x", Make(120, i => 1 + U(1, i))),
        ("y", Make(120, i => 2 + 2 * U(1, i) + 0.2 * U(2, i))));

    private Factor Group => data.Factor("g");

    [Fact]
    public void AClusterThatIsDrawnTwiceIsTwoGroups()
    {
        Fit With(GroupRows rows) =>
            LeastSquares.Fit(data["y"] - A - B * Sum(data["x"], Group, rows)[Group], new() { Covariance = Covariance.Cluster(Group) });
        var (parts, observations) = (With(GroupRows.Parts), With(GroupRows.Observations));
        Close.To(parts["b"].StandardError, observations["b"].StandardError, 1e-10);

        var size = Mean(Sum(1, Group, GroupRows.Observations), Group.Axis);
        var resampled = observations.WithStatistic("size", size).Bootstrap(new() { Replications = 5 });
        Assert.All(resampled.Replicates("size"), value => Close.To(4, value, 1e-12));
    }

    [Fact]
    public void SoIsAUnitOfMoments()
    {
        double Error(GroupRows rows) =>
            Gmm.Fit(data["y"] - B * Sum(data["x"], Group, rows)[Group], data["x"], new() { Unit = Group })["b"].StandardError;
        Close.To(Error(GroupRows.Parts), Error(GroupRows.Observations), 1e-10);
    }

    [Fact]
    public void AMeanByTheTargetsGroupsIsNoRegressor()
    {
        var kind = data.Factor("kind");
        var outside = MinimumDistance.Fit(Targets.Means(data["y"], kind), B * Mean(data["x"], kind));
        var inside = MinimumDistance.Fit(Targets.Means(data["y"], kind), Mean(B * data["x"], kind));
        Close.To(inside["b"].StandardError, outside["b"].StandardError, 1e-8);
    }

    [Fact]
    public void ASumOverAGroupWithNoRowLeftIsMissing()
    {
        var total = Sum(data["x"], Group);
        var fit = LeastSquares.Fit(data["y"] - A, new() { Rows = data["g"] > 0 });
        var sums = InClustersOf(4, data["x"].ToArray());

        Assert.Equal(double.NaN, fit.DeriveEach("total", A + total)[0].Value);
        Assert.Equal(double.NaN, fit.Evaluate(total[Group])[0]);
        Close.To(sums[1], fit.Evaluate(total[Group])[4], 1e-12);
        Close.To(sums[1..].Average(), fit.Derive("mean", Mean(total, Group.Axis)).Value, 1e-12);
    }

    [Fact]
    public void TheSamplingOfGroupTotalsNeedsClusters()
    {
        var mean = Mean(Sum(data["x"], Group), Group.Axis);
        Assert.Throws<ModelingException>(() => LeastSquares.Fit(data["y"] - A).Derive("mean", mean, DataAs.Sample));

        var clustered = LeastSquares.Fit(data["y"] - A, Robust with { Covariance = Covariance.Cluster(Group) });
        var right = ErrorFrom(InfluencesOnMean(InClustersOf(4, data["x"].ToArray())));
        Close.To(right, clustered.Derive("mean", mean, DataAs.Sample).StandardError, 1e-10);
    }
}

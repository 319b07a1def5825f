using static Modeling.Functions;

namespace Modeling.Tests.Tensors;

public class MissingValueTests
{
    private const double Gap = double.NaN;

    private readonly Dataset data = Dataset.From(
        ("works", [1, 0, 1, Gap, 1]), ("wage", [4, Gap, Gap, 9, 16]), ("x", [-1, 2, 3, 4, 5]),
        ("person", [1, 1, 2, 2, Gap]), ("year", [2, 1, 1, 3, 1]));

    [Fact]
    public void ACellCountsOnlyWhereItReachesTheResult()
    {
        var b = new Parameter("b");

        Assert.Equal([0, 1, 1, 0, 0], IsMissing(b * data["wage"]).ToArray());
        Assert.Equal([0, 0, 1, 1, 0], IsMissing(Where(data["works"] > 0, b * data["wage"], 0)).ToArray());
        Assert.Equal([0, 0, 0, 0, 0], IsMissing(Where(IsMissing(data["wage"]), b, data["wage"])).ToArray());
        Assert.Equal([0, 1, 1, 1, 0], IsMissing(Dot(data.Columns("works", "wage"), data.Columns("works", "wage"))).ToArray());
        Assert.Equal([0, 0, 0, 0, 1], IsMissing(new Parameter("effect", data.Factor("person").Axis)[data.Factor("person")]).ToArray());
    }

    [Fact]
    public void AComparisonWithAMissingCellIsMissingUnlessLogicSettlesIt()
    {
        var (works, rich) = (data["works"] > 0, data["wage"] > 5);

        Assert.Equal([0, Gap, Gap, 1, 1], rich.ToArray());
        Assert.Equal([0, 0, Gap, Gap, 1], (works & rich).ToArray());
        Assert.Equal([1, Gap, 1, 1, 1], (works | rich).ToArray());
        Assert.Equal([0, 0, 1, 1, 0], IsMissing(works & rich).ToArray());
        Assert.Equal([0, 1, 0, 0, 0], IsMissing(works | rich).ToArray());
    }

    [Fact]
    public void ANaNFromArithmeticIsAnErrorThatNamesItsRow()
    {
        Assert.Equal([0, 0, 0, 0, 0], IsMissing(Log(data["x"])).ToArray());
        Assert.Matches(@"Log\(-1\) is NaN, first at row 1", Assert.Throws<ModelingException>(() => data.With("y", Log(data["x"]))).Message);
        Assert.Contains("Poisson mean", Assert.Throws<ModelingException>(() => data.With("y", Poisson.LogPdf(0, data["x"]))).Message);
        Assert.Contains("LogGamma(-1)", Assert.Throws<ModelingException>(() => data.With("y", LogGamma(data["x"]))).Message);
        Assert.Contains("Root finds no", Assert.Throws<ModelingException>(() => data.With("y", Root(r => r * r - data["x"], 1))).Message);
        Assert.Throws<ModelingException>(() => data.With("y", data["x"] * double.NaN));
    }

    [Fact]
    public void ANaNSelectedByDataIsMissing()
    {
        var root = Where(data["x"] > 0, Sqrt(data["x"]), double.NaN);

        Assert.Equal([1, 0, 0, 0, 0], IsMissing(root).ToArray());
        Close.To(data["x"].ToArray()[1..], data.With("y", root * root)["y"].ToArray()[1..], 1e-15);
        Assert.Equal([1, 0, 0, 0, 0], IsMissing(data.With("y", root)["y"]).ToArray());
        Assert.Equal([0, 0, 0, 0, 0], IsMissing(Where(new Parameter("b") > 0, data["x"], double.NaN)).ToArray());
    }

    [Fact]
    public void WhereKeepsTheRowsThatAreKnownToQualify()
    {
        Assert.Equal([-1, 3, 5], data.Where(data["works"] > 0)["x"].ToArray());
        Assert.Contains("No row", Assert.Throws<ModelingException>(() => data.Where(data["x"] > 9)).Message);
        Assert.Contains("two datasets", Assert.Throws<ModelingException>(() => data.Where(data["x"] > 0)["x"] + data["x"]).Message);
    }

    [Fact]
    public void AComputedMeanSkipsMissingCells()
    {
        var person = data.Factor("person");

        Assert.Equal([4, 4, 9, 9, Gap], data.With("mean", Mean(data["wage"], by: person)[person])["mean"].ToArray());
        Close.To(29 / 3.0, data.With("mean", Mean(data["wage"], data.Rows))["mean"].ToArray()[1], 1e-15);
        Assert.Equal([0, 0, 0, 0, 0], (data.With("x", -data["x"])["x"] + data["x"]).ToArray());
    }

    [Fact]
    public void LagsFollowTimeWithinUnits()
    {
        var person = data.Factor("person");

        Assert.Equal([2, Gap, Gap, Gap, Gap], data.Lag(data["x"], "year", person).ToArray());
        Assert.Equal([Gap, Gap, 4, Gap, Gap], data.Lead(data["x"], "year", person, by: 2).ToArray());
        Assert.Equal([0, 1, 1, 1, 1], IsMissing(data.Difference(data["x"], "year", person)).ToArray());
        Assert.Contains("two rows with year = 1", Assert.Throws<ModelingException>(() => data.Lag(data["x"], "year")).Message);
    }
}

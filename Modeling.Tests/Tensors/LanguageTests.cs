using static Modeling.Functions;

namespace Modeling.Tests.Tensors;

public class LanguageTests
{
    private static readonly Dataset Cells = Dataset.From(("y", [1, 2, 4]), ("job", [7, 9, 7]));
    private static readonly Axis Skill = new("skill", 2), Level = new("level", "low", "mid", "high"), Other = Skill.Alias("other");
    private static readonly Tensor Grid = Tensor.From([1, 2, 3, 4, 5, 6], Skill, Level), Pair = Tensor.From([1, 2, 3, 4], Skill, Other);

    private static readonly Dictionary<string, Func<object>> Mistakes = new()
    {
        ["mixes the rows of two datasets"] = () => Cells["y"] + Dataset.From(("y", [1, 2, 3]))["y"],
        ["two different axes named 'skill'"] = () => Grid + new Axis("skill", 2).Values,
        ["no column 'jbo'. The nearest names are job"] = () => Cells["jbo"],
        ["Sum needs the axis 'level'"] = () => Sum(Pair, Level),
        ["say over: data.Rows"] = () => Dot(Cells["y"], Cells["y"]),
        ["share skill x level"] = () => Dot(Grid, Grid),
        ["Factor 'job' needs the axis 'job'"] = () => Grid[Cells.Factor("job")],
        ["has no label 'top'. Its labels are low, mid and high"] = () => Level.Is("top"),
        ["The label '1' is on skill x other"] = () => Pair["1"],
        ["are not aliases"] = () => Grid.Rename(Skill, Level),
        ["needs 6 values, not 2"] = () => Tensor.From([1, 2], Skill, Level),
        ["one part for each of the 2 labels"] = () => Stack(Skill, 1, 2, 3),
        ["'sigma' cannot start at -1: it must lie in (0, Infinity)"] = () => new Parameter("sigma", -1, Constraint.Positive),
        ["No element of 'theta' matches 'skill=3'"] = () => new Parameter("theta", Skill).WithFixed(0, "skill=3"),
        ["Two different parameters are named 'a'"] = () => Compile.Scalar(new Parameter("a") + new Parameter("a")),
        ["Sum it, or use Compile.Vector"] = () => Compile.Scalar(Cells["y"]),
        ["The point has 2 values, but there are 1"] = () => Compile.Scalar(new Parameter("a")).Value([1, 2]),
        ["depends on a, so it has no value yet"] = () => new Parameter("a").ToArray(),
        ["do not depend on the unknown"] = () => Root(_ => 1, 0),
        ["read each other along skill"] = () => Root(x => x - Sum(x, Skill), Grid, over: [Level]),
        ["Solve needs a matrix over 'skill' and one alias"] = () => Solve(Grid, Grid, Skill),
        ["no derivative element by element"] = () => Derivative(Sum(Grid, Skill), Grid),
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void AMistakeIsRefusedInTheUsersNames(string message) =>
        Assert.Contains(message, Assert.ThrowsAny<ModelingException>(Mistakes[message]).Message);

    [Fact]
    public void ATensorCannotDecideABranch() => Assert.DoesNotContain(
        typeof(Tensor).GetMethods(), method =>
            method.Name.StartsWith("op_", StringComparison.Ordinal) && method.ReturnType == typeof(bool));

    [Fact]
    public void AxesLineUpByIdentityAndFlattenAsDeclared()
    {
        Assert.Equal(Grid.ToArray(), Tensor.From([1, 4, 2, 5, 3, 6], Level, Skill).ToArray());
        Assert.Equal([1, 2, 2, 4, 4, 8], (Skill.Values * Cells["y"]).ToArray());
        Assert.Equal([2, 5], Grid["mid"].ToArray());
        Assert.Equal([1, 3, 2, 4], Pair.Swap(Skill, Other).ToArray());
        Assert.Equal([1, 4], Pair.Rename(Other, Skill).ToArray());
        Assert.Equal([3, 6], Max(Grid, Level).ToArray());
    }

    [Fact]
    public void FactorsGoFromRowsToLevelsAndBack()
    {
        var job = Cells.Factor("job");

        Assert.Equal([5, 2], Sum(Cells["y"], by: job).ToArray());
        Assert.Equal([2.5, 2, 2.5], Mean(Cells["y"], by: job)[job].ToArray());
        Close.To([4000, 2000], LogSumExp(1000 * Cells["y"], by: job).ToArray(), 1e-15);
    }

    [Fact]
    public void ParametersNameThemselvesAndCanBeFixedOrTied()
    {
        var theta = new Parameter("theta", [Skill, Level]).WithTied(Level, "skill=1").WithFixed(7, "skill=2,level=low");
        using var f = Compile.Vector(theta);

        Assert.Equal(["theta[skill=1]", "theta[skill=2,level=mid]", "theta[skill=2,level=high]"], f.ParameterNames);
        Assert.Equal([1, 1, 1, 7, 2, 3], f.Value([1, 2, 3]));
        Assert.Equal(["b[constant]", "b[y]"], Compile.Vector(new Parameter("b", Cells.Columns("y").WithConstant().Axis)).ParameterNames);
    }

    [Fact]
    public void SmallMatricesAreSolvedAndFactored()
    {
        var spd = Tensor.From([4, 2, 2, 10], Skill, Other);

        Close.To([-4, 4.5], Solve(Pair, Tensor.From([5, 6], Skill), over: Other).ToArray(), 1e-14);
        Close.To([2, 0, 1, 3], Cholesky(spd, Other).ToArray(), 1e-15);
        Close.To([Math.Log(2)], LogDeterminant(Pair, Other).ToArray(), 1e-14);
        Assert.Contains(double.NaN, Cholesky(Pair, Other).ToArray());
        Assert.Equal([double.NaN, double.NaN], Solve(Skill.Values * Other.Values, Skill.Values, over: Other).ToArray());
    }

    [Fact]
    public void AllSixtyFourBitsAreKept() =>
        Assert.Equal([16777217 * 0.1], (Dataset.From(("x", [16777217]))["x"] * 0.1).ToArray());
}

using static Modeling.Functions;
using static Modeling.Tests.Meaning.Plain;

namespace Modeling.Tests.Meaning;

/// <summary>What makes two models, axes or elements the same does not depend on earlier work, or on how they print.</summary>
public sealed class IdentityTests : IDisposable
{
    private static readonly Parameter M = new("m");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private readonly Dataset data = Dataset.From(("y", Make(200, i => 3 + i * 37 % 101 / 101.0)));

    private string Checkpoint => Path.Combine(folder.FullName, "bootstrap.checkpoint");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void ACheckpointOfAnotherPowerIsRefused() => SecondIsRefused(Pow(M, 2), Pow(M, 3));

    [Fact]
    public void ACheckpointOfAnotherConstantIsRefused() => SecondIsRefused(Exp(0.5 * M), Exp(0.5000001 * M));

    [Fact]
    public void ACheckpointOfAnotherPowerWithTheSameValueIsRefused()
    {
        // Both are 1 at the estimate, and differ only in the resamples.
        var ratio = M / Mean(data["y"], data.Rows).ToArray()[0];
        SecondIsRefused(Pow(ratio, 2), Pow(ratio, 3));
    }

    [Fact]
    public void ACheckpointOfAnotherSliceIsRefused()
    {
        var power = new Axis("power", 2);
        var powers = Stack(power, M * M, M * M * M);
        SecondIsRefused(powers.At(power, 0), powers.At(power, 1));
    }

    [Fact]
    public void ACheckpointOfTheSameModelBuiltAnewIsResumed() => Assert.Equal(Error(Pow(M, 3)), Error(Pow(M, 3)));

    [Fact]
    public void ColumnsComeAfterAnOlderAxisEveryTime()
    {
        // No other test uses these names, so the first run is that of a fresh process.
        static double[] Run()
        {
            var scale = new Axis("scale", [10.0, 100]);
            var columns = Dataset.From(("early a", [1.0]), ("early b", [2.0])).Columns("early a", "early b");
            return (columns * scale.Values).ToArray();
        }

        Assert.Equal([10, 20, 100, 200], Run());
        Assert.Equal([10, 20, 100, 200], Run());
    }

    [Fact]
    public void ColumnsComeBeforeANewerAxisEveryTime()
    {
        static double[] Run()
        {
            var columns = Dataset.From(("late a", [1.0]), ("late b", [2.0])).Columns("late a", "late b");
            return (columns * new Axis("scale", [10.0, 100]).Values).ToArray();
        }

        Assert.Equal([10, 100, 20, 200], Run());
        Assert.Equal([10, 100, 20, 200], Run());
    }

    [Fact]
    public void EarlierWorkOnTheSameDatasetChangesNoOrder()
    {
        var shared = Dataset.From(("shared a", [1.0]), ("shared b", [2.0]));
        double[] Run() => (new Axis("scale", [10.0, 100]).Values * shared.Columns("shared a", "shared b")).ToArray();
        Assert.Equal([10, 20, 100, 200], Run());
        Assert.Equal([10, 20, 100, 200], Run());
    }

    [Fact]
    public void AskingAgainWhileAModelIsWrittenKeepsThePlace()
    {
        var own = Dataset.From(("twice a", [1.0]), ("twice b", [2.0]));
        var columns = own.Columns("twice a", "twice b").Axis;
        var scale = new Axis("scale", [10.0, 100]);
        Dataset.From(("twice a", [3.0]), ("twice b", [4.0])).Columns("twice a", "twice b");

        Assert.Equal([0, 0, 10, 100], (columns.Is("twice b") * scale.Values).ToArray());
        Assert.Equal([10, 100, 20, 200], (own.Columns("twice a", "twice b") * scale.Values).ToArray());
    }

    [Fact]
    public void ASpaceThatTellsTwoLabelsApartCounts()
    {
        var parameter = new Parameter("p", new Axis("j", ["a ", "a"])).WithFixed(-1, "j=a ");
        using var compiled = Compile.Scalar(Sum(parameter, parameter.Axis));
        Assert.Equal(["p[j=a]"], compiled.ParameterNames);
    }

    [Fact]
    public void AParametersNamesDoNotDependOnEarlierWork()
    {
        static IReadOnlyList<string> Names()
        {
            var outcome = new Axis("outcome", 2);
            var columns = Dataset.From(("named a", [1.0]), ("named b", [2.0])).Columns("named a", "named b").WithConstant();
            var regressor = columns.Axes[^1];
            using var compiled = Compile.Scalar(Sum(new Parameter("beta", [regressor, outcome]), regressor, outcome));
            return compiled.ParameterNames;
        }

        Assert.Equal(Names(), Names());
    }

    [Fact]
    public void TheSameColumnNamesAreOneAxis()
    {
        var first = Dataset.From(("same a", [1.0]), ("same b", [2.0]));
        var second = Dataset.From(("same a", [3.0]), ("same b", [4.0]));
        static Tensor Totals(Dataset source) => Sum(source.Columns("same a", "same b"), source.Rows);
        Assert.Equal([3, 8], (Totals(first) * Totals(second)).ToArray());
    }

    [Theory]
    [InlineData("Paris, TX", "Rome, NY")]
    [InlineData("a=1", "b=2,outcome=1")]
    [InlineData("[0, 5)", "[5, 10]")]
    public void LevelsAreTiedWhateverTheirLabels(string first, string second)
    {
        var rows = Dataset.From(("y", [1.0, 2, 3, 4, 5, 6]), ("z", [2.0, 1, 5, 3, 9, 4]));
        var city = new Factor(rows.Rows, new Axis("city", [first, second, "Oslo"]), [0, 0, 1, 1, 2, 2]);
        var outcome = new Axis("outcome", 2);
        var theta = new Parameter("theta", [city.Axis, outcome]).WithTied(city.Axis);
        var fit = LeastSquares.Fit(Stack(outcome, rows["y"], rows["z"]) - theta[city]);
        Close.To([3.5, 4], [.. fit.Estimates.Select(estimate => estimate.Value)], 1e-8);
    }

    private void SecondIsRefused(Tensor first, Tensor second)
    {
        Error(first);
        Assert.Throws<ModelingException>(() => Error(second));
    }

    private double Error(Tensor derived)
    {
        var fit = LeastSquares.Fit(data["y"] - M).WithDerived("q", derived);
        return fit.Bootstrap(new() { Replications = 50, Checkpoint = Checkpoint })["q"].StandardError;
    }
}

namespace Modeling.Torch.Tests;

public class AgreementTests
{
    private static readonly TorchEngine Torch = new();

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 60)]
    public void RandomExpressionsAgreeWithTheCpuEngine(RandomModel model) => Agreement.On(model, Torch);

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 40)]
    public void RandomExpressionsAgreeInSmallChunks(RandomModel model) =>
        Agreement.On(model, new TorchEngine { ChunkSize = 1 + model.Seed % 7 * model.Rows });

    [Fact]
    public void AVeryDeepProductDoesNotOverflowTheStack()
    {
        var (data, a) = (Examples.Panel(3), new Parameter("a"));
        using var f = Compile.Scalar(Sum(Enumerable.Range(0, 20_000).Aggregate(data["time"], (product, _) => product * a), data.Rows), Torch);

        Assert.Equal(3, f.Value([-1]));
    }

    [Theory]
    [InlineData(1 << 17)]
    [InlineData(200)]
    public void LargeFactorisationsAgree(int chunkSize)
    {
        var (data, t) = (Examples.Panel(5), new Axis("t", 10));
        var u = t.Alias("u");
        var matrix = Exp(-Abs(t.Values - u.Values) * Exp(new Parameter("a", 0.3) * data["x"]));
        var terms = LogDeterminant(matrix, u) + Sum(Square(Cholesky(matrix, u)) * u.Values, t, u);

        Agreement.OnScalar(Sum(terms, data.Rows), new TorchEngine { ChunkSize = chunkSize });
    }

    [Fact]
    public void TheAbsoluteValueOfZeroHasNoSign() =>
        Assert.Equal(double.PositiveInfinity, Compile.Scalar(1 / Abs(new Parameter("a")), Torch).Value([0]));

    [Fact]
    public void RowsLeftOutAddNothingToAMatrixProduct()
    {
        var data = Examples.Panel(50);
        var x = Columns(("root", Sqrt(data["x"])), ("z", data["z"]));

        Agreement.OnScalar(Sum(Where(data["x"] > 0, -Exp(Dot(x, new Parameter("beta", x.Axis, start: 0.2))), 0), data.Rows), Torch);
    }

    [Theory]
    [InlineData("sorted")]
    [InlineData("shuffled")]
    [InlineData("one long history")]
    [InlineData("some rows without a person")]
    public void PanelsAgreeInAnyOrder(string kind)
    {
        var data = Examples.Panel(403, kind switch
        {
            "sorted" => i => i / 4,
            "shuffled" => i => i * 37 % 101,
            "one long history" => i => i % 3 == 0 ? i / 6 : -1,
            _ => i => i % 11 == 0 || i > 350 ? double.NaN : i / 4,
        });
        var engine = new TorchEngine { ChunkSize = 2000 };

        Agreement.OnScalar(Examples.Total(Examples.RandomEffects(data)), engine);
        Agreement.OnScalar(Examples.Total(Examples.LongLogit(data)), engine);
        Agreement.OnVector(Examples.LongLogit(data), engine);
    }
}

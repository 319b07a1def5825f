using System.Runtime.InteropServices;

namespace Modeling.Torch.Tests;

public class ResourceTests
{
    private static readonly TorchEngine Torch = new();

    private static long Live => torch.Tensor.TotalCount;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TenThousandEvaluationsLeaveNoTensorBehind(bool insideScope)
    {
        var before = Live;
        var (data, b) = (Examples.Panel(4), new Parameter("b"));
        using (var f = Compile.Scalar(Sum(Exp(b * data["x"]), data.Rows), Torch))
        {
            using var scope = insideScope ? torch.NewDisposeScope() : null;
            f.Gradient([0]);
            var resident = Live;
            for (var i = 0; i < 10_000; i++)
                f.Gradient([1e-4 * i]);
            Assert.Equal(resident, Live);
        }
        Assert.Equal(before, Live);
    }

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 10)]
    public void EveryOperationFreesWhatItMakes(RandomModel model)
    {
        var before = Live;
        using (var f = Compile.Scalar(model.Scalar, new TorchEngine { ChunkSize = 5 * model.Rows }, model.Parameters))
            f.Gradient(model.Point);
        Assert.Equal(before, Live);
    }

    [Fact]
    public void AFailureHalfwayLeavesNoTensorBehind()
    {
        var (data, a, b) = (Examples.Panel(40), new Parameter("a"), new Parameter("b"));
        using var session = new TorchEngine { ChunkSize = 8 }.Open();
        var scalar = Sum(Exp(Exp(a) * data["x"]) * b, data.Rows) + Sum(Sin(data["x"] + b), data.Rows);
        var executable = (TorchExecutable)session.Compile([a.Input, b.Input], Lowering.Whole(scalar));
        var expected = executable.Run([[1], [2]]);
        var before = Live;

        using (torch.NewDisposeScope())
        {
            Assert.Throws<ExternalException>(() => executable.Run(i => new(torch.ones(1 + 2 * i, torch.float64), [])));
            Assert.Throws<ArgumentOutOfRangeException>(() => executable.Run([[1], []]));
        }
        Assert.Equal(before, Live);
        Assert.Equal(expected, executable.Run([[1], [2]]));
    }

    [Fact]
    public void AFunctionOutlivesTheCallersScopeAndItsOwnDisposal()
    {
        var before = Live;
        ScalarFunction f;
        double[] inside;
        using (torch.NewDisposeScope())
        {
            f = Compile.Scalar(Examples.Total(Examples.RandomEffects(Examples.Panel(40))), Torch);
            inside = f.Gradient(f.Start);
        }

        Assert.Equal(inside, f.Gradient(f.Start));
        f.Dispose();
        Assert.Equal(inside, f.Gradient(f.Start));
        Assert.Equal(before, Live);
    }

    [Fact]
    public void OneFunctionServesManyThreadsAtOnce()
    {
        using var f = Compile.Scalar(Examples.Total(Examples.RandomEffects(Examples.Panel(200))), new TorchEngine { ChunkSize = 4000 });
        double[] At(int i) => f.ValueGradientAndHessian([.. f.Start.Select(x => x + 0.01 * i)]).Hessian.Values;

        var together = new double[8][];
        Parallel.For(0, together.Length, i => together[i] = At(i));
        Assert.Equal(Enumerable.Range(0, together.Length).Select(At), together);
    }

    [Fact]
    public void OnlyParametersAndReducedResultsCrossAfterTheFirstEvaluation()
    {
        using var f = Compile.Scalar(Examples.Total(Examples.RandomEffects(Examples.Panel(4000))), Torch);
        f.Hessian(f.Start);
        var before = Transfer.Count;

        f.Value(f.Start);
        f.Gradient(f.Start);
        f.Hessian(f.Start);
        Assert.InRange(Transfer.Count - before, 1, 100);
    }

    [Fact]
    public void TheNumberOfOperationsDoesNotGrowWithRowsOrParameters()
    {
        static long Operations(int rows, int levels)
        {
            var data = Examples.Panel(rows, i => i % levels);
            var x = Columns([.. Enumerable.Range(0, levels).Select(k => ($"x{k}", k % 2 == 0 ? data["x"] : data["z"]))]);
            var index = Dot(x, new Parameter("beta", x.Axis)) + new Parameter("alpha", data.Factor("person").Axis)[data.Factor("person")];
            using var f = Compile.Scalar(Sum(Exp(index), data.Rows), Torch);
            f.Hessian(f.Start);
            var before = DisposeScopeManager.Statistics.TensorStatistics.CreatedInScopeCount;
            f.Hessian(f.Start);
            return DisposeScopeManager.Statistics.TensorStatistics.CreatedInScopeCount - before;
        }

        // The plan varies a little with the sizes. A loop over the 80 parameters would add far more.
        Assert.InRange(Operations(rows: 1500, levels: 40), 1, Operations(rows: 50, levels: 3) + 20);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APanelStoresNothingWiderThanItsRows(bool sorted)
    {
        var data = Examples.Panel(4000, i => sorted ? i / 4 : i % 1000);
        Tensor[] models = [Examples.RandomEffects(data, nodes: 16), Examples.LongLogit(data)];
        foreach (var scalar in models.Select(Examples.Total).Select(Lowering.Whole))
        {
            var space = new ParameterSpace(ParameterSpace.ParametersOf(scalar));
            var variables = space.Coordinates;
            using var session = new TorchEngine { ChunkSize = 10_000 }.Open();
            var hessian = variables.GradientOf(scalar).Jacobian(variables, symmetric: true).Outputs;
            var stored = ((TorchExecutable)session.Compile(space.Inputs, hessian)).Plan.Stored.Keys;

            Assert.InRange(stored.Where(node => !StoredTensor.IsResident(node)).Max(node => node.Shape.Volume()), 1, 100);
        }
    }
}

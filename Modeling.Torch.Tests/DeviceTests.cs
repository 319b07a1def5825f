namespace Modeling.Torch.Tests;

public class DeviceTests
{
    // Mixing a meta tensor with one on the CPU throws, as mixing a CUDA tensor would.
    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 30)]
    public void EveryOperationStaysOnTheDevice(RandomModel model)
    {
        LibTorch.Open(gpu: null);
        using var session = new TorchEngine(torch.META) { ChunkSize = 20 * model.Rows }.Open();
        using var scope = torch.NewDisposeScope();
        var space = new ParameterSpace(model.Parameters);
        var (variables, values) = (space.Coordinates, space.Bind(model.Point));
        var slopes = variables.GradientOf(Lowering.Whole(model.Scalar));
        Node[] outputs = [Lowering.Whole(model.Expression), .. slopes.Nodes, .. slopes.Jacobian(variables, symmetric: true).Outputs];

        var results = ((TorchExecutable)session.Compile(space.Inputs, outputs))
            .Run(i => Transfer.Upload(values[i], space.Parameters[i].Shape, torch.META));
        Assert.All(results, result => Assert.Equal((DeviceType.META, torch.float64), (result.Values.device_type, result.Values.dtype)));
    }

    [Fact]
    public void ADeviceOtherThanTheCpuTakesOneFitAtATime() =>
        Assert.Equal((Environment.ProcessorCount, 1), (new TorchEngine().Workers, new TorchEngine(torch.META).Workers));

    [Fact]
    public void TheCallersDefaultDeviceIsIgnored()
    {
        var engine = new TorchEngine { ChunkSize = 500 };
        torch.set_default_device(torch.META);
        try
        {
            Agreement.OnScalar(Examples.Total(Examples.LongLogit(Examples.Panel(40))), engine);
            Agreement.On(new RandomModel(seed: 1844044769, steps: 3, rows: 7), engine);
        }
        finally
        {
            torch.set_default_device(torch.CPU);
        }
    }

    [Theory]
    [InlineData("gpu")]
    [InlineData("")]
    [InlineData("mps")]
    [InlineData("cuda:-1")]
    [InlineData("cuda:0:1")]
    public void AnUnknownDeviceIsRefused(string name) =>
        Assert.Contains($"'{name}' is not known", Assert.Throws<ModelingException>(() => new TorchEngine(name)).Message);

    [Fact]
    public void AnEmptyChunkIsRefused() =>
        Assert.Contains("ChunkSize is 0", Assert.Throws<ModelingException>(() => new TorchEngine { ChunkSize = 0 }).Message);

    [CudaFact(needsGpu: false)]
    public void CudaIsRefusedWithItsCause()
    {
        var message = Assert.Throws<ModelingException>(() => new TorchEngine("CUDA")).Message;

        Assert.Matches(
            @"for the CPU only.*dotnet add package libtorch-cuda-12\.8-\S+ --version 2\.10\.0|finds no GPU|TorchSharp has CUDA for",
            message);
        Assert.Equal("cpu", new TorchEngine().Device);
    }

    [CudaFact]
    public void RandomExpressionsAgreeOnAGpu() => Assert.All(Enumerable.Range(0, 60), seed =>
        Agreement.On(new RandomModel(seed, steps: 1 + seed % 9, rows: 17),
            new TorchEngine("cuda") { ChunkSize = seed % 2 == 0 ? 100 : 1 << 22 }));

    [CudaFact]
    public void LargePanelsAgreeOnAGpu()
    {
        var data = Examples.Panel(400_000, i => i % 100_000);

        Agreement.OnScalar(Examples.Total(Examples.RandomEffects(data, nodes: 24)), new TorchEngine("cuda:0"));
        Agreement.OnScalar(Examples.Total(Examples.LongLogit(data)), new TorchEngine("cuda:0"));
    }

    [CudaFact]
    public void AGpuBeyondTheLastIsRefused() =>
        Assert.Contains("numbered from 0", Assert.Throws<ModelingException>(() => new TorchEngine("cuda:999")).Message);

    /// <summary>A fact that reports itself skipped without a GPU, or with one.</summary>
    private sealed class CudaFactAttribute : FactAttribute
    {
        public CudaFactAttribute(bool needsGpu = true)
        {
            NeedsGpu = needsGpu;
            try
            {
                LibTorch.Open(gpu: 0);
                Skip = needsGpu ? null : "This machine has a GPU.";
            }
            catch (ModelingException absent)
            {
                Skip = needsGpu ? absent.Message : null;
            }
        }

        public bool NeedsGpu { get; }
    }
}

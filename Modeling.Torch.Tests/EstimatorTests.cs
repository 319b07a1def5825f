namespace Modeling.Torch.Tests;

public class EstimatorTests
{
    private static readonly TorchEngine Torch = new() { ChunkSize = 4000 };

    private static readonly Dataset Complete = Examples.Panel(600);
    private static readonly Dataset Data = Complete.With("z", Where(Complete["x"] > 0.98, double.NaN, Complete["z"]));
    private static readonly Parameter A = new("a", start: 0.1), B = new("b", start: 0.2);
    private static readonly Tensor Residual = Data["y"] + 1 - Exp(A + B * Data["x"]);
    private static readonly Tensor Instruments = Data.Columns("x", "z").WithConstant();

    private static readonly Dictionary<string, Func<FitOptions, Fit>> Estimators = new()
    {
        ["likelihood"] = options => MaximumLikelihood.Fit(Examples.RandomEffects(Complete), options),
        ["likelihood, clustered and weighted"] = options => MaximumLikelihood.Fit(
            Normal.LogCdf(Where(Data["y"] > 0, 1, -1) * (A + B * Data["z"])),
            options with { Covariance = Covariance.Cluster(Data.Factor("person"), Data.Factor("job")), SamplingWeights = 2 + Data["x"] })
            .WithDerived("effect", Mean(Normal.Pdf(A + B * Data["z"]), Data.Rows) * B),
        ["least squares"] = options => LeastSquares.Fit(Residual, options),
        ["least squares, fixed effects"] = options => LeastSquares.Fit(
            Data["y"] - B * Data["z"] - new Parameter("alpha", Data.Factor("job").Axis)[Data.Factor("job")],
            options with { Covariance = Covariance.Hac() }),
        ["minimisation"] = options => Minimisation.Fit(Sqrt(1 + Square(Residual)), options),
        ["two-step GMM"] = options => Gmm.Fit(Residual, Instruments, new(options)),
        ["iterated GMM, clustered"] = options => Gmm.Fit(
            Residual, Instruments, new(options) { Method = GmmMethod.Iterated, Covariance = Covariance.Cluster(Data.Factor("person")) }),
        ["continuously updated GMM"] = options => Gmm.Fit(Residual, Instruments, new(options) { Method = GmmMethod.ContinuouslyUpdated }),
        ["minimum distance"] = options => MinimumDistance.Fit(
            Targets.Means(Data["y"] + 1, by: Data.Factor("job")), Exp(A + B * Data.Factor("job").Axis.Values),
            new() { Engine = options.Engine }),
        ["second step"] = options => LeastSquares.Fit(
            Data["z"] - new Parameter("c") * Residual, options with { After = LeastSquares.Fit(Residual, options) }),
    };

    public static TheoryData<string> Names => [.. Estimators.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void GivesTheFitOfTheCpuEngine(string name) => Agreement.OnFits(Estimators[name], Torch);

    [Fact]
    public void ABootstrapDrawsTheSameOnBothEngines()
    {
        static double[] Replicates(Engine engine) =>
            [.. Gmm.Fit(Residual, Instruments, new() { Engine = engine }).Bootstrap(new() { Replications = 4 }).Replicates("b")];
        Assert.Equal(Replicates(Engine.Default), Replicates(Torch), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void AFaultAtTheStartIsTracedAsOnTheCpuAndLeavesNoTensorBehind()
    {
        var likelihood = Normal.LogPdf(Data["y"], A, new Parameter("sigma", start: -1));
        string Message(Engine engine) =>
            Assert.Throws<ModelingException>(() => MaximumLikelihood.Fit(likelihood, new() { Engine = engine })).Message;
        var before = torch.Tensor.TotalCount;

        Assert.Equal(Message(Engine.Default), Message(Torch));
        Assert.Equal(before, torch.Tensor.TotalCount);
    }

    [Fact]
    public async Task EightFitsAtOnceGiveTheSerialAnswersAndChangeNoSetting()
    {
        static object Settings() =>
            (torch.get_default_dtype(), torch.get_default_device().type, torch.get_num_threads(), torch.is_grad_enabled());
        var (settings, likelihood) = (Settings(), Examples.RandomEffects(Examples.Panel(120)));
        Fit Fit(int i)
        {
            using var scope = torch.NewDisposeScope();
            var start = new Dictionary<string, double> { ["sigma"] = 0.5 + 0.1 * i };
            return MaximumLikelihood.Fit(likelihood, new() { Engine = Torch, Start = start });
        }
        string Summary(Fit fit) => $"{fit.ToJson()} {fit.Derive("total", Examples.Total(likelihood))}";
        string[] serial = [.. Enumerable.Range(0, 8).Select(i => Summary(Fit(i)))];
        Assert.Equal(settings, Settings());

        var together = await Task.WhenAll(Enumerable.Range(0, 8).Select(async i =>
        {
            var fit = await Task.Factory.StartNew(() => Fit(i), TaskCreationOptions.LongRunning);
            await Task.Yield();
            return Summary(fit);
        }));
        Assert.Equal(serial, together);
    }
}

namespace Modeling.Tests.Engines;

public class CpuEngineTests
{
    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 30)]
    public void AgreesWithPlainArithmetic(RandomModel model) =>
        Close.To(Everything(model, new PlainEngine()), Everything(model, Engine.Default), 1e-9, 1e-11);

    [SeededProperty(Arbitrary = [typeof(RandomModel)], MaxTest = 8)]
    public void BothExecutorsGiveTheSameBits(RandomModel model) => Assert.Equal(
        Everything(model, new CpuEngine { Executor = Executor.Interpreted }), Everything(model, new CpuEngine { Executor = Executor.Emitted }));

    private static double[] Everything(RandomModel model, Engine engine)
    {
        using var vector = Compile.Vector(model.Expression, engine, model.Parameters);
        using var scalar = Compile.Scalar(model.Scalar, engine, model.Parameters);
        var (value, gradient, hessian) = scalar.ValueGradientAndHessian(model.Point);
        return [value, .. gradient, .. hessian.Values, .. vector.Value(model.Point), .. vector.Jacobian(model.Point).Values];
    }
}

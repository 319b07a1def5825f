namespace Modeling.Torch.Tests;

/// <summary>Compares an engine with the CPU engine, to 1e-10 of each number or 1e-12 of the largest of its kind.</summary>
internal static class Agreement
{
    public static void OnScalar(Tensor scalar, Engine engine, Parameter[]? parameters = null, double[]? point = null)
    {
        using var expected = Compile.Scalar(scalar, parameters ?? []);
        using var actual = Compile.Scalar(scalar, engine, parameters ?? []);
        point ??= expected.Start;
        var (wanted, got) = (expected.ValueGradientAndHessian(point), actual.ValueGradientAndHessian(point));
        Check([wanted.Value, wanted.Value], [got.Value, actual.Value(point)], "value");
        Check(wanted.Gradient, got.Gradient, "gradient");
        Check(wanted.Hessian.Values, got.Hessian.Values, "Hessian");
    }

    public static void OnVector(Tensor vector, Engine engine, Parameter[]? parameters = null, double[]? point = null)
    {
        using var expected = Compile.Vector(vector, parameters ?? []);
        using var actual = Compile.Vector(vector, engine, parameters ?? []);
        point ??= expected.Start;
        Check(expected.Value(point), actual.Value(point), "values");
        Check(expected.Jacobian(point).Values, actual.Jacobian(point).Values, "Jacobian");
    }

    public static void On(RandomModel model, Engine engine)
    {
        OnScalar(model.Scalar, engine, model.Parameters, model.Point);
        OnVector(model.Expression, engine, model.Parameters, model.Point);
    }

    public static void Check(double[] expected, double[] actual, string what) =>
        Close.To(expected, actual, 1e-10, 1e-12 * expected.Where(double.IsFinite).Append(1e-2).Max(Math.Abs), what);
}

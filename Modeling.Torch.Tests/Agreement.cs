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

    /// <summary>
    /// Two searches stop at slightly different points, so fits are held to 1e-6, and estimates to that share of their errors.
    /// </summary>
    public static void OnFits(Func<FitOptions, Fit> estimate, Engine engine)
    {
        var (live, moved) = (torch.Tensor.TotalCount, Transfer.Count);
        var (expected, actual) = (estimate(new()), estimate(new() { Engine = engine }));

        Assert.True(Transfer.Count > moved, "The fit did not use the engine.");
        Assert.Equal(live, torch.Tensor.TotalCount);
        Assert.Equal((true, expected.IsReliable, expected.Observations), (actual.Converged, actual.IsReliable, actual.Observations));
        Close.To(expected.Objective, actual.Objective, 1e-8, 1e-20, "objective");
        Close.To([.. expected.Tests.Select(test => test.Statistic)], [.. actual.Tests.Select(test => test.Statistic)], 1e-6, 1e-12, "test");
        foreach (var (wanted, got) in expected.Estimates.Concat(expected.Derived).Zip(actual.Estimates.Concat(actual.Derived)))
        {
            var error = double.IsNaN(wanted.StandardError) ? 0 : wanted.StandardError;
            Close.To(wanted.Value, got.Value, 1e-10, 1e-6 * error, wanted.Name);
            Close.To(error, double.IsNaN(got.StandardError) ? 0 : got.StandardError, 1e-6, what: $"the error of {wanted.Name}");
        }
    }

    public static void Check(double[] expected, double[] actual, string what) =>
        Close.To(expected, actual, 1e-10, 1e-12 * expected.Where(double.IsFinite).Append(1e-2).Max(Math.Abs), what);
}

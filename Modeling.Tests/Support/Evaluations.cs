namespace Modeling.Tests.Support;

/// <summary>All the numbers that an engine gives for a model, for comparison with another engine's.</summary>
internal static class Evaluations
{
    public static double[] Everything(Tensor scalar, Engine engine)
    {
        using var f = Compile.Scalar(scalar, engine);
        var (value, gradient, hessian) = f.ValueGradientAndHessian(f.Start);
        return [value, .. gradient, .. hessian.Values];
    }

    public static double[] Everything(RandomModel model, Engine engine)
    {
        using var vector = Compile.Vector(model.Expression, engine, model.Parameters);
        using var scalar = Compile.Scalar(model.Scalar, engine, model.Parameters);
        var (value, gradient, hessian) = scalar.ValueGradientAndHessian(model.Point);
        return [value, .. gradient, .. hessian.Values, .. vector.Value(model.Point), .. vector.Jacobian(model.Point).Values];
    }

    /// <summary>The CPU engine's plan for a scalar's Hessian.</summary>
    public static Plan HessianPlan(Tensor scalar, CpuEngine? engine = null)
    {
        var core = Lowering.Whole(scalar);
        var space = new ParameterSpace(ParameterSpace.ParametersOf(core));
        using var session = (PlanningSession)(engine ?? Engine.Default).Open();
        return session.PlanOf(space.Inputs, space.Coordinates.GradientOf(core).Jacobian(space.Coordinates, symmetric: true).Outputs);
    }

    /// <summary>A dataset whose columns are functions of the row's number.</summary>
    public static Dataset Table(int rows, params (string Name, Func<int, double> Cell)[] columns) =>
        Dataset.From([.. columns.Select(column => (column.Name, Enumerable.Range(0, rows).Select(column.Cell).ToArray()))]);
}
